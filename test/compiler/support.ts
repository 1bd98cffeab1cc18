// Each pass is tested on a small program, for what it writes. test/engine and test/export check that the meaning stays.
import { compile, PASSES } from '../../src/compiler/pipeline.js';
import { loadProgram } from '../../src/embedding/regimes.js';
import { atom } from '../../src/logic/atom.js';
import { dependencyKey } from '../../src/logic/molecule.js';
import { directiveArgs } from '../../src/logic/program.js';
import { printRule } from '../../src/parser/print.js';

export const programOf = (text) => loadProgram([{ name: 'r.dl', text }]);

export function after(until, text, backEnd = PASSES.get(until)[1][0]) {
  const program = programOf(text);
  const onDemand = directiveArgs(program, 'ondemand');
  return compile(program.rules, { dependencyKey, onDemand, until, backEnd });
}

export const print = (rules) =>
  rules.map((rule) => printRule({ ...rule, label: undefined }, (text) => text).slice(0, -2));
export const rulesAfter = (...args: Parameters<typeof after>) => {
  const { drafts, steps } = after(...args);
  return print([...drafts, ...steps]);
};
export const reader = (body) => ({ head: [atom('yes')], body: programOf(`?- ${body} .`).goal });

export const ON_DEMAND = '@ondemand big . [big] r(?a, ?b) :- $term(?a), $opaque(?b) . ';

export const TRANSITIVE = 'e(?x, ?z) :- e(?x, ?y), e(?y, ?z) . ';

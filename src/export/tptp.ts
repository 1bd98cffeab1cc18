import type { Theory } from '../embedding/theory.js';
import type { Budget } from '../engine/budget.js';
import { TableBuilder } from '../engine/table.js';
import { atom, isComparison, isNegation, termsOf, variablesOf, type Condition } from '../logic/atom.js';
import { TERM } from '../logic/builtins.js';
import { inputError } from '../logic/errors.js';
import { DATA } from '../logic/molecule.js';
import { withStandardPrefixes } from '../logic/prefixes.js';
import { isExistential, type Rule } from '../logic/rule.js';
import { isConstant, variable } from '../logic/term.js';
import { ENTAILED, goalRules } from './answers.js';
import { applied, captionOf, commented } from './clauses.js';
import { RANK, rankComparisons, testsIdentity } from './comparisons.js';
import { aritiesOf, rowSpeller, type FlatProgram } from './flat-program.js';
import { isPublic, lowerIdentifier, nameGiver, predicateNames, variableNames } from './names.js';
import { factsOf } from './prepare.js';
import { refuseCases, refuseExtensional, refuseRules } from './refusals.js';
import type { Printer } from './target.js';
import { readAxioms, type Axioms } from './tptp-axioms.js';
import { literalValues, tptpConstant } from './tptp-terms.js';

const NEXT = '$next_rank';
const NOT_ABOVE = '$not_above';
const VALUE = '$value_of';

/** First-order logic has no integers, so the order of the ranks is stated too. */
function withRankOrder(program: FlatProgram): FlatProgram {
  const ranks = program.facts.find(({ predicate }) => predicate === RANK);
  if (ranks === undefined) return program;
  const table = new TableBuilder(2);
  for (let rank = 0; rank < ranks.table.size; rank++) table.push([rank, rank + 1]);
  const [r, s, t] = ['r', 's', 't'].map(variable);
  const plain = (part: Condition): Condition => (isComparison(part) ? atom(NOT_ABOVE, part.left, part.right) : part);
  return {
    ...program,
    facts: [...program.facts, { predicate: NEXT, table, integerColumns: 2, title: 'The order of the ranks.' }],
    rules: [
      { label: 'same-rank', head: [atom(NOT_ABOVE, r, r)], body: [atom(NEXT, r, s)] },
      { label: 'lower-rank', head: [atom(NOT_ABOVE, r, t)], body: [atom(NEXT, r, s), atom(NOT_ABOVE, s, t)] },
      ...program.rules.map((rule) => ({ ...rule, body: rule.body.map(plain) })),
    ],
  };
}

async function firstOrder(theory: Theory, axioms: Axioms | undefined, budget: Budget): Promise<FlatProgram> {
  const { dictionary, program, goal, tables } = theory;
  const written = [...program.rules, ...(goal === undefined ? [] : goalRules(goal))];
  refuseExtensional(theory, 'tptp');
  refuseRules(written, ({ body }) => body.some(isNegation), "first-order logic has no 'not' as failure", 'Export to clingo, souffle, flora2 or dl.');
  const invents = written.some(isExistential);
  const comparesNames = ({ body }: Rule): boolean => invents && body.filter(isComparison).some(testsIdentity);
  refuseRules(written, comparesNames, "tptp cannot tell whether a term made by 'exists' is another one", 'Export to dl.');
  // The embedding lists the terms that it knows of, and `exists` and the user's axioms speak of more.
  const everyTerm = (invents || axioms) && tables.has(TERM) ? [{ label: 'every-term', head: [atom(TERM, variable('x'))], body: [] }] : [];
  return withRankOrder(await rankComparisons({ dictionary, facts: factsOf(theory), rules: [...everyTerm, ...written] }, { identity: false, budget }));
}

/** A rule as an implication, or, if it is `asked`, its body as a question. */
function formula(rule: Rule, rename: (predicate: string) => string, asked: boolean): string {
  const names = variableNames(rule);
  const spell = (part: Condition): string =>
    applied(part.kind === 'atom' ? rename(part.predicate) : '', termsOf(part).map((term) => (isConstant(term) ? tptpConstant(term.text) : names.get(term.name)!)));
  const all = (parts: readonly Condition[], empty: string): string => (parts.length > 1 ? `(${parts.map(spell).join('\n     & ')})` : parts.length > 0 ? spell(parts[0]) : empty);
  const bind = (quantifier: string, bound: readonly string[], scope: string): string =>
    bound.length === 0 ? scope : `${quantifier} [${bound.map((name) => names.get(name)).join(', ')}] :\n    ${scope}`;
  const { head, body, existentials = [] } = rule;
  const universals = [...variablesOf([...body, ...head])].filter((name) => !existentials.includes(name));
  if (asked) return bind('?', universals, all(body, '$true'));
  const conclusion = bind('?', existentials, all(head, '$false'));
  return bind('!', universals, body.length === 0 ? conclusion : `(${all(body, '$true')}\n     => ${conclusion})`);
}

function* linesOf(program: FlatProgram, header: readonly string[], axioms: Axioms | undefined, values: readonly string[]): Iterable<string> {
  const predicates = [...aritiesOf(program).keys(), VALUE];
  // The user's axioms share the predicates of the user's rules, and no others.
  const rename = predicateNames(predicates, [...(axioms?.symbols ?? [])].filter((symbol) => !isPublic(symbol) || ![DATA, ...predicates].includes(symbol)));
  const give = nameGiver();
  yield* commented('%', header);
  const rowsOf = rowSpeller(program.dictionary, tptpConstant);
  for (const facts of program.facts) {
    const predicate = rename(facts.predicate);
    const terms = facts.table.arity - (facts.integerColumns ?? 0);
    let serial = 0;
    if (facts.table.size > 0) yield `\n% ${facts.title}`;
    for (const row of rowsOf(facts)) yield `fof(${predicate}_fact${++serial}, ${ROLE}, ${applied(predicate, row.map((cell, at) => (at < terms ? cell : `'#${cell}'`)))}).`;
  }
  const question = program.rules.find(({ head }) => head[0]?.predicate === ENTAILED);
  for (const rule of program.rules) {
    if (rule !== question) yield `\nfof(${give(lowerIdentifier(captionOf(rule), 'rule'))}, ${ROLE}, ${formula(rule, rename, false)}).`;
  }
  if (axioms) yield `\n% The axioms that were given.\n${axioms.text}`;
  if (values.length > 0) yield '\n% Different values are different things. Double quotes make a "distinct object".';
  for (const [serial, literal] of values.entries()) yield `fof(value${serial + 1}, ${ROLE}, ${rename(VALUE)}(${tptpConstant(literal)}) = "${serial + 1}").`;
  if (axioms?.conjecture === undefined) yield `\nfof(${give('question')}, conjecture, ${question ? formula(question, rename, true) : '$false'}).`;
}

const ROLE = 'axiom';

export const printTptp: Printer = async (theory, { axioms: file, budget }) => {
  const { program, goal, source } = theory;
  const values = file && literalValues(theory);
  const axioms = file && values && readAxioms(file, withStandardPrefixes(program.prefixes, source.problem.graph.prefixes), values.constantOf);
  if (goal !== undefined && axioms?.conjecture !== undefined) {
    throw inputError('there is a goal already, so the axioms may hold no conjecture', { file: file?.name, line: axioms.conjecture });
  }
  const flat = await firstOrder(theory, axioms, budget);
  const [yes, no] = goal === undefined && axioms?.conjecture === undefined ? ['inconsistent', 'consistent'] : ['entailed', 'not entailed'];
  const header = [
    'Written by psilog. Run it with: eprover --auto FILE',
    `The SZS status Theorem or ContradictoryAxioms means ${yes}, and CounterSatisfiable means ${no}.`,
    `A triple is ${DATA}(S, P, O), and a term is its N-Triples text, in ASCII.`,
    ...(await refuseCases(theory, 'tptp', budget)),
  ];
  return [{ name: 'problem.p', lines: linesOf(flat, header, axioms, axioms?.hasEquality && values ? [...values.literals] : []) }];
};

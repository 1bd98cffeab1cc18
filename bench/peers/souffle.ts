// Soufflé, compiled beforehand, reading TSV, on as many threads as psilog.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { rdf } from '../../src/logic/names.js';
import { ROOT, run, succeeds, threadCount, type Contender } from '../measure.js';
import { cached, digest, tablesIn } from '../workloads/files.js';
import { writeFiles } from '../workloads/kinds.js';

const installed = succeeds('souffle', '--version');

function command(program: string, facts: string): string[] {
  const folder = cached(`souffle-${digest(program)}`, (draft) => {
    writeFileSync(`${draft}/program.dl`, program);
    // Soufflé writes parallel loops only if it is compiled for several threads.
    run(['souffle', '-j2', '-o', `${draft}/program`, `${draft}/program.dl`]);
    if (!existsSync(`${draft}/program`)) throw new Error('Soufflé compiled no program');
  });
  return [`${folder}/program`, `-j${threadCount()}`, '-F', facts];
}

const counting = (program: string, facts: string, expect: string): Contender => ({
  name: 'Soufflé, compiled',
  command: command(program, facts),
  answer: (output) => /\t(\d+)/.exec(output)?.[1],
  expect,
});

/** A workload of plain Datalog, with `number` columns, as Soufflé's users would write it. */
export function souffleOnTables(folder: string, expect: string): Contender[] {
  if (!installed) return [];
  const rules = readFileSync(`${folder}/rules.dl`, 'utf8').replace(/%.*|\?/g, '');
  const declarations = Array.from(rules.matchAll(/(\w+)\((.*?)\)/g), ([, name, args]) => {
    const columns = args.split(',').map((_, column) => `x${column}: number`);
    return `.decl ${name}(${columns.join(', ')})`;
  });
  const inputs = tablesIn(folder).map((name) => `.input ${name}(filename="${name}.tsv")`);
  const program = [...new Set(declarations), ...inputs, rules, '.printsize result', ''].join('\n');
  return [counting(program, folder, expect)];
}

/** A workload whose rules compute, by the program that is kept for it. */
export function souffleKept(kind: string, folder: string, expect: string): Contender[] {
  if (!installed) return [];
  return [counting(readFileSync(`${ROOT}bench/peers/${kind}.souffle`, 'utf8'), folder, expect)];
}

/** The input relations of the program, for LUBM: its only literals are plain, and hold no tab. */
function writeFacts(folder: string, data: string, program: string): void {
  const triples = Array.from(
    readFileSync(data, 'utf8').matchAll(/^(\S+) (\S+) (.*) \.$/gm),
    (match) => match.slice(1),
  );
  const constants = Array.from(program.matchAll(/^#define \w+ "(.*)"/gm), ([, term]) => term);
  const terms = [...new Set([...triples.flat(), ...constants, rdf('_1')])];
  const lines = (rows: string[]): string[] => rows.map((row) => `${row}\n`);
  writeFiles(folder, {
    'data.facts': lines(triples.map((triple) => triple.join('\t'))),
    'term.facts': lines(terms),
    'plainLiteral.facts': lines(terms.filter((term) => term.startsWith('"'))),
    'membershipProperty.facts': lines([rdf('_1')]),
    'datatype.facts': lines([rdf('XMLLiteral')]),
    'wellTyped.facts': [],
    'illTyped.facts': [],
  });
}

/** The closure of a LUBM file under the kept rules of a regime. */
export function souffleOnLubm(data: string, regime: string, expect: string): Contender[] {
  if (!installed) return [];
  const program = readFileSync(`${ROOT}bench/peers/${regime}.souffle`, 'utf8');
  const facts = cached(`facts-${digest(program + data.slice(ROOT.length))}`, (draft) =>
    writeFacts(draft, data, program),
  );
  return [counting(program, facts, expect)];
}

import { DATA } from '../logic/molecule.js';
import { commented, factLines, quoted, ruleLines, type Syntax } from './clauses.js';
import { aritiesOf, rowSpeller, type Facts } from './flat-program.js';
import { prepare, withPlainNames, type Prepared } from './prepare.js';
import type { Printer } from './target.js';

const RESERVED = `as autoinc band bnot bor brie bshl bshr bshru btree btree_delete bxor cat contains count debug_delta eqrel false inline input
  land linux lnot lor lxor magic match max mean min nil no_inline no_magic ord output overridable printsize range recursive_iteration_cnt
  stateful strlen substr sum to_float to_number to_string to_unsigned true unix`.split(/\s+/);

// Soufflé's preprocessor, mcpp, gives up on a line of 64 KiB. A long term is a concatenation of pieces, each on its own line.
const PIECE_LENGTH = 2000;
const PIECES = new RegExp(`.{1,${PIECE_LENGTH}}`, 'gsu');

function constant(text: string): string {
  if (text.length <= 2 * PIECE_LENGTH) return quoted(text, '"');
  return `cat(\n    ${Array.from(text.matchAll(PIECES), ([piece]) => quoted(piece, '"')).join(',\n    ')})`;
}

function atom(predicate: string, args: readonly string[]): string {
  const line = args.join(', ');
  return `${predicate}(${line.length <= PIECE_LENGTH ? line : args.join(',\n    ')})`;
}

const SYNTAX: Syntax = {
  comment: '//',
  constant,
  variable: (name) => name,
  atom,
  negation: (predicate, args) => `!${atom(predicate, args)}`,
  operators: { '=': '=', distinct: '!=', '<=': '<=' },
};

function* declarations(program: Prepared): Iterable<string> {
  const integers = new Map(program.facts.map(({ predicate, integerColumns }) => [predicate, integerColumns]));
  for (const [predicate, arity] of new Map([[DATA, 3] as const, ...aritiesOf(program), ...program.answers.map((answer): [string, number] => [answer, 0])])) {
    const symbols = arity - (integers.get(predicate) ?? 0);
    const triples = arity === 3 && predicate.startsWith(DATA);
    const columns = Array.from({ length: arity }, (_, at) => `${triples ? 'spo'[at] : `x${at + 1}`}: ${at < symbols ? 'symbol' : 'number'}`);
    yield `.decl ${atom(predicate, columns)}`;
  }
}

function* programLines(program: Prepared, inFiles: readonly Facts[], command: string): Iterable<string> {
  const { answers, hasGoal } = program;
  yield* commented('//', [
    `Written by psilog. Run it with: ${command}`,
    hasGoal
      ? 'It prints `entailed` with 1 if the data entails the goal, and `inconsistent` with 1 if the data has no model.'
      : `It prints \`inconsistent\` with 1 if the data has no model, and writes the closure to ${DATA}.csv.`,
    `A triple is ${DATA}(S, P, O), and a term is its N-Triples text.`,
    ...program.notes,
  ]);
  yield '\n// That pass takes quadratic time on facts in the program.\n.pragma "disable-transformers" "MinimiseProgramTransformer"';
  yield '// A relation may well be empty.\n.pragma "wno" "no-rules-nor-facts"\n';
  yield* declarations(program);
  for (const { predicate, title } of inFiles) yield `\n// ${title}\n.input ${predicate}`;
  yield* factLines({ ...program, facts: program.facts.filter((facts) => !inFiles.includes(facts)) }, SYNTAX);
  yield* ruleLines(program.rules, SYNTAX);
  yield `\n.printsize ${answers.join(', ')}`;
  if (!hasGoal) yield `.printsize ${DATA}\n.output ${DATA}`;
}

function* tabSeparated(rows: Iterable<string[]>): Iterable<string> {
  for (const row of rows) yield row.join('\t');
}

export const printSouffle: Printer = async (theory, { folder, budget }) => {
  const program = withPlainNames(await prepare(theory, { target: 'souffle', budget, listsClosure: theory.goal === undefined }), RESERVED);
  const inFiles = folder ? program.facts.filter(({ table }) => table.arity > 0) : [];
  const rowsOf = rowSpeller(program.dictionary, (text) => text);
  return [
    { name: 'program.dl', lines: programLines(program, inFiles, folder ? 'souffle -F DIR DIR/program.dl' : 'souffle FILE') },
    ...inFiles.map((facts) => ({ name: `${facts.predicate}.facts`, lines: tabSeparated(rowsOf(facts)) })),
  ];
};

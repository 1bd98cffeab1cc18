import { DATA } from '../../logic/molecule.js';
import { numberColumnsOf } from '../lowering/arithmetic/number-columns.js';
import { rowSpeller, type Facts } from '../lowering/flat-program.js';
import {
  emptyPredicates,
  predicatesOf,
  prepare,
  withPlainNames,
  type Prepared,
} from '../lowering/prepare.js';
import type { Printer } from '../target.js';
import {
  commented,
  factLines,
  numeralIn,
  quoted,
  ruleLines,
  type Arithmetic,
  type Syntax,
} from './clauses.js';
import { vocabularyOf } from './vocabulary.js';

const RESERVED =
  `as autoinc band bnot bor brie bshl bshr bshru btree btree_delete bxor cat contains count debug_delta eqrel false inline input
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

// Soufflé may work out an expression before the tests that guard it, and stops at an error. So each has a value
// everywhere: a divisor of 0 counts as 1, and a text that is no numeral is clamped to one.
const TO_NUMBER = '#define NUMBER(text) to_number(min(max(text, "-0"), "999999999"))';

const ARITHMETIC: Arithmetic = {
  operations: {
    abs: (value) => `max(${value}, 0 - ${value})`,
    idiv: (left, right) => `${left} / (${right} + (lnot ${right}))`,
    mod: (left, right) => `${left} % (${right} + (lnot ${right}))`,
  },
  assignment: (result, value) => `${result} = ${value}`,
  aggregate: (name, { result, value, matches }) =>
    `${result} = ${name === 'count' ? name : `${name} ${value}`} : { ${matches} }`,
};

function syntaxOf(program: Prepared, vocabulary: ReadonlyMap<string, string>): Syntax {
  return {
    arithmetic: ARITHMETIC,
    types: program.hasNumbers
      ? {
          columns: numberColumnsOf(program),
          toNumber: (text) => `NUMBER(${text})`,
          toText: (number) => `to_string(${number})`,
        }
      : undefined,
    comment: '//',
    constant: (text) => vocabulary.get(text) ?? constant(numeralIn(program, text) ?? text),
    variable: (name) => name,
    atom,
    negation: (predicate, args) => `!${atom(predicate, args)}`,
    operators: { '=': '=', distinct: '!=', '<=': '<=' },
  };
}

function* declarations(program: Prepared, { types }: Syntax): Iterable<string> {
  const integers = new Map(
    program.facts.map(({ predicate, integerColumns }) => [predicate, integerColumns]),
  );
  for (const [predicate, arity] of predicatesOf(program)) {
    const symbols = arity - (integers.get(predicate) ?? 0);
    const triples = arity === 3 && predicate.startsWith(DATA);
    const columns = Array.from(
      { length: arity },
      (_, at) =>
        `${triples ? 'spo'[at] : `x${at + 1}`}: ${at < symbols && !types?.columns.has(predicate, at) ? 'symbol' : 'number'}`,
    );
    yield `.decl ${atom(predicate, columns)}`;
  }
}

function* programLines(
  program: Prepared,
  inFiles: readonly Facts[],
  command: string,
): Iterable<string> {
  const { answers, hasGoal } = program;
  const vocabulary = vocabularyOf(program.rules);
  const syntax = syntaxOf(program, vocabulary);
  yield* commented('//', [
    `Written by psilog. Run it with: ${command}`,
    hasGoal
      ? 'It prints `entailed` with 1 if the data entails the goal, and `inconsistent` with 1 if the data has no model.'
      : `It prints \`inconsistent\` with 1 if the data has no model, and writes the closure to ${DATA}.csv.`,
    `A triple is ${DATA}(S, P, O), and a term is its N-Triples text.`,
    ...program.notes,
  ]);
  yield '\n// That pass takes quadratic time on facts in the program.\n.pragma "disable-transformers" "MinimiseProgramTransformer"';
  const empty = [...emptyPredicates(program).keys()].filter(
    (predicate) => !inFiles.some((facts) => facts.predicate === predicate),
  );
  if (empty.length > 0)
    yield `// These have no facts here.\n.pragma "suppress-warnings" "${empty.join(',')}"`;
  if (program.hasNumbers)
    yield `\n// A numeral's value. It never fails, so it is safe in any join order.\n${TO_NUMBER}`;
  if (vocabulary.size > 0) yield '';
  for (const [text, name] of vocabulary) yield `#define ${name} ${constant(text)}`;
  yield '';
  yield* declarations(program, syntax);
  for (const { predicate, title } of inFiles) yield `\n// ${title}\n.input ${predicate}`;
  yield* factLines(
    { ...program, facts: program.facts.filter((facts) => !inFiles.includes(facts)) },
    syntax,
  );
  yield* ruleLines(program.rules, syntax);
  yield `\n.printsize ${answers.join(', ')}`;
  if (program.rows) yield `.output ${program.rows.predicate}(IO=stdout)`;
  if (!hasGoal) yield `.printsize ${DATA}\n.output ${DATA}`;
}

function* tabSeparated(rows: Iterable<string[]>): Iterable<string> {
  for (const row of rows) yield row.join('\t');
}

export const printSouffle: Printer = async (theory, { folder, budget }) => {
  const prepared = await prepare(theory, {
    target: 'souffle',
    budget,
    listsClosure: theory.goal === undefined,
  });
  const program = withPlainNames(prepared, [...RESERVED, ...vocabularyOf(prepared.rules).values()]);
  const inFiles = folder ? program.facts.filter(({ table }) => table.arity > 0) : [];
  const rowsOf = rowSpeller(program.dictionary, (text) => numeralIn(program, text) ?? text);
  return [
    {
      name: 'program.dl',
      lines: programLines(
        program,
        inFiles,
        folder ? 'souffle -F DIR DIR/program.dl' : 'souffle FILE',
      ),
    },
    ...inFiles.map((facts) => ({
      name: `${facts.predicate}.facts`,
      lines: tabSeparated(rowsOf(facts)),
    })),
  ];
};

import { DATA } from '../../logic/molecule.js';
import { RDF_TYPE, STANDARD_PREFIXES } from '../../logic/names.js';
import { termIdsOf } from '../lowering/flat-program.js';
import { prepare, withPlainNames, type Prepared } from '../lowering/prepare.js';
import type { Printer } from '../target.js';
import {
  applied,
  commented,
  factLines,
  numeralIn,
  quoted,
  ruleLines,
  type Syntax,
} from './clauses.js';
import { standardName } from './vocabulary.js';

/** Holds of every constant. FLORA-2 puts everything in classes of its own, and this keeps them out of a class variable. */
const GUARD = 'rdf_term';

const RESERVED = [
  GUARD,
  'true',
  'false',
  'fail',
  'undefined',
  'exists',
  'exist',
  'forall',
  'all',
  'some',
  'mod',
  'div',
  'rem',
  'xor',
];

/** A name of RDF, RDFS, XSD or OWL is an IRI of FLORA-2's own. Each term has one of the two spellings, so they never meet. */
const constant = (text: string): string =>
  standardName(text)?.replace(':', '#') ?? quoted(text, "'");

const TYPE = constant(RDF_TYPE);

const frame = ([subject, property, object]: readonly string[]): string =>
  `${subject}[${property} -> ${object}]`;
const hasClassVariable = (predicate: string, args: readonly string[]): boolean =>
  predicate === DATA && args[1] === TYPE && args[2].startsWith('?');

function molecule(predicate: string, args: readonly string[]): string {
  if (predicate !== DATA) return applied(predicate, args);
  return args[1] === TYPE ? `${args[0]} : ${args[2]}` : frame(args);
}

const SYNTAX: Syntax = {
  comment: '//',
  constant,
  variable: (name) => `?${name}`,
  atom: molecule,
  condition: (predicate, args) => {
    if (!hasClassVariable(predicate, args)) return molecule(predicate, args);
    return args[2] === '?_' ? frame(args) : `${molecule(predicate, args)}, ${GUARD}(${args[2]})`;
  },
  negation: (predicate, args) => {
    const named = args.map((arg, column) => (arg === '?_' ? `?_${column + 1}` : arg));
    const existentials = named.filter((_, column) => args[column] === '?_');
    const negated = hasClassVariable(predicate, args) ? frame(named) : molecule(predicate, named);
    return existentials.length === 0
      ? `\\naf ${negated}`
      : `\\naf exists(${existentials.join(', ')})^(${negated})`;
  },
  operators: { '=': '=', distinct: '!=', '<=': '=<' },
  arithmetic: {
    // `//` starts a comment. A quotient of doubles is exact enough for integers of 32 bits.
    operations: {
      abs: (value) => `abs(${value})`,
      idiv: (left, right) => `truncate(${left} / ${right})`,
      mod: (left, right) => `${left} - ${right} * truncate(${left} / ${right})`,
      '=': (left, right) => `${left} =:= ${right}`,
      '!=': (left, right) => `${left} =\\= ${right}`,
      '<=': (left, right) => `${left} =< ${right}`,
    },
    assignment: (result, value) => `${result} \\is ${value}`,
    aggregate: (name, { result, value, row, matches }) =>
      `${result} = ${name}{${name === 'count' ? row.split(', ').at(-1) : value} | ${matches}}`,
  },
};

function question({ answers, hasGoal }: Prepared): string {
  const say = (verdict: string): string => `writeln('${verdict}')@\\prolog`;
  const [yes, no] = hasGoal ? ['entailed', 'not-entailed'] : ['inconsistent', 'consistent'];
  const verdict = `\\if ${yes} \\then ${say(yes)} \\else ${say(no)}`;
  return `?- ${answers.includes('refused') ? `\\if refused \\then ${say('refused')}\n   \\else (${verdict})` : verdict}.`;
}

/** Prints each answer, by failing after it. */
function listing({ predicate, columns }: NonNullable<Prepared['rows']>): string {
  const row = applied(
    predicate,
    columns.map((_, at) => `?_X${at + 1}`),
  );
  const cells = columns
    .map((_, at) => `write(?_X${at + 1})@\\prolog`)
    .join(", write(', ')@\\prolog, ");
  return `?- (${row}, write('${predicate}(')@\\prolog, ${cells}, writeln(')')@\\prolog, \\false) ; \\true.`;
}

function* linesOf(program: Prepared): Iterable<string> {
  const syntax: Syntax = {
    ...SYNTAX,
    constant: (text) => numeralIn(program, text) ?? constant(text),
  };
  yield* commented('//', [
    `Written by psilog. Save it as program.flr, and run it with: runflora -e "load{'program.flr'}, \\halt."`,
    `It prints ${program.hasGoal ? 'entailed or not-entailed' : 'consistent or inconsistent'}. A term without a prefix is its N-Triples text.`,
    ...program.notes,
  ]);
  yield '\n:- setsemantics{inheritance=none, equality=none}.';
  for (const [prefix, iri] of Object.entries(STANDARD_PREFIXES))
    yield `:- iriprefix{${prefix} = '${iri}'}.`;
  yield* factLines(program, syntax);
  yield '\n// The two ways to state a type are one fact.';
  yield `?S[${TYPE} -> ?C] :- ?S : ?C, ${GUARD}(?C).\n?S : ?C :- ?S[${TYPE} -> ?C].`;
  yield* ruleLines(program.rules, syntax);
  yield '\n// The constants. They keep the built-in classes out of a class variable.';
  for (const id of termIdsOf(program))
    yield `${GUARD}(${syntax.constant(program.dictionary.text(id))}).`;
  yield `\n${question(program)}`;
  if (program.rows) yield listing(program.rows);
}

export const printFlora2: Printer = async (theory, { budget }) => {
  const program = await prepare(theory, { target: 'flora2', budget });
  return [{ name: 'program.flr', lines: linesOf(withPlainNames(program, RESERVED)) }];
};

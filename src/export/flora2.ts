import { atom } from '../logic/atom.js';
import { DATA } from '../logic/molecule.js';
import { RDF_TYPE } from '../logic/names.js';
import { constant } from '../logic/term.js';
import { applied, commented, factLines, quoted, ruleLines, type Syntax } from './clauses.js';
import { termIdsOf } from './flat-program.js';
import { prepare, withPlainNames, type Prepared } from './prepare.js';
import type { Printer } from './target.js';
import { vocabularyOf } from './vocabulary.js';

/** Holds of every constant. FLORA-2 puts everything in classes of its own, and this keeps them out of a class variable. */
const GUARD = 'rdf_term';

const RESERVED = [GUARD, 'true', 'false', 'fail', 'undefined', 'exists', 'exist', 'forall', 'all', 'some', 'mod', 'div', 'rem', 'xor'];

function syntaxOf(vocabulary: ReadonlyMap<string, string>): Syntax {
  const type = vocabulary.get(RDF_TYPE);
  const frame = ([subject, property, object]: readonly string[]): string => `${subject}[${property} -> ${object}]`;
  const molecule: Syntax['atom'] = (predicate, args) => (predicate !== DATA ? applied(predicate, args) : args[1] === type ? `${args[0]} : ${args[2]}` : frame(args));
  const hasClassVariable = (predicate: string, args: readonly string[]): boolean => predicate === DATA && args[1] === type && args[2].startsWith('?');
  return {
    comment: '//',
    constant: (text) => vocabulary.get(text) ?? quoted(text, "'"),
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
      return existentials.length === 0 ? `\\naf ${negated}` : `\\naf exists(${existentials.join(', ')})^(${negated})`;
    },
    operators: { '=': '=', distinct: '!=', '<=': '=<' },
  };
}

function question({ answers, hasGoal }: Prepared): string {
  const say = (verdict: string): string => `writeln('${verdict}')@\\prolog`;
  const [yes, no] = hasGoal ? ['entailed', 'not-entailed'] : ['inconsistent', 'consistent'];
  const verdict = `\\if ${yes} \\then ${say(yes)} \\else ${say(no)}`;
  return `?- ${answers.includes('refused') ? `\\if refused \\then ${say('refused')}\n   \\else (${verdict})` : verdict}.`;
}

function* linesOf(program: Prepared, vocabulary: ReadonlyMap<string, string>): Iterable<string> {
  const syntax = syntaxOf(vocabulary);
  const type = syntax.constant(RDF_TYPE);
  yield* commented('//', [
    `Written by psilog. Save it as program.flr, and run it with: runflora -e "load{'program.flr'}, \\halt."`,
    `It prints ${program.hasGoal ? 'entailed or not-entailed' : 'consistent or inconsistent'}. A term is its N-Triples text.`,
    ...program.notes,
  ]);
  yield '\n:- setsemantics{inheritance=none, equality=none}.\n';
  for (const [text, name] of vocabulary) yield `#define ${name} ${quoted(text, "'")}`;
  yield* factLines(program, syntax);
  yield '\n// The two ways to state a type are one fact.';
  yield `?S[${type} -> ?C] :- ?S : ?C, ${GUARD}(?C).\n?S : ?C :- ?S[${type} -> ?C].`;
  yield* ruleLines(program.rules, syntax);
  yield '\n// The constants. They keep the built-in classes out of a class variable.';
  for (const id of termIdsOf(program)) yield `${GUARD}(${syntax.constant(program.dictionary.text(id))}).`;
  yield `\n${question(program)}`;
}

export const printFlora2: Printer = async (theory, { budget }) => {
  const program = await prepare(theory, { target: 'flora2', budget });
  const vocabulary = vocabularyOf([{ head: [atom(GUARD, constant(RDF_TYPE))], body: [] }, ...program.rules]);
  return [{ name: 'program.flr', lines: linesOf(withPlainNames(program, [...RESERVED, ...vocabulary.values()]), vocabulary) }];
};

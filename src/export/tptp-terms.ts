import type { Theory } from '../embedding/theory.js';
import { valueComparer, Vocabulary } from '../embedding/vocabulary.js';
import { Database } from '../engine/database.js';
import { quoted } from './clauses.js';
import { termIdsOf } from './flat-program.js';
import { factsOf } from './prepare.js';

function escaped(character: string): string {
  const code = character.codePointAt(0)!.toString(16).toUpperCase();
  return code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`;
}

/**
 * A term as a TPTP constant: its N-Triples text, in ASCII. The quotes are single ones, since double quotes would make it
 * a "distinct object", which equals no other name.
 */
export function tptpConstant(text: string): string {
  return quoted(text.replace(/[^ -~]/gu, escaped), "'");
}

export interface LiteralValues {
  /** The constant that stands for a term: for a literal, the theory's spelling of its value. */
  readonly constantOf: (text: string) => string;
  /** One literal for each value that is known, those that `constantOf` has met included. */
  readonly literals: ReadonlySet<string>;
}

export function literalValues(theory: Theory): LiteralValues {
  const { dictionary, program, goal = [], source } = theory;
  const vocabulary = new Vocabulary(source.problem, new Database(dictionary, valueComparer(dictionary)));
  const literals = new Set<string>();
  const admit = (id: number): string => {
    const text = dictionary.text(vocabulary.admit(id, 'rules'));
    if (vocabulary.regionOf(id) !== undefined) literals.add(text);
    return text;
  };
  termIdsOf({ dictionary, facts: factsOf(theory), rules: [...program.rules, { head: [], body: goal }] }).forEach(admit);
  return { constantOf: (text) => admit(dictionary.intern(text)), literals };
}

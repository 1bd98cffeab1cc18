import type { Problem } from '../../../embedding/problem.js';
import { valueComparer, Vocabulary } from '../../../embedding/vocabulary.js';
import { Database } from '../../../engine/storage/database.js';
import { DATA } from '../../../logic/molecule.js';
import { RDF_TYPE } from '../../../logic/names.js';
import { applied, quoted } from '../clauses.js';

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

export const TYPE = tptpConstant(RDF_TYPE);

/** Provers take each symbol at one arity, so a constant that names a class or a property gets `/1` or `/2`. */
export const contextualName = (constant: string, arity: number): string =>
  `${constant.slice(0, -1)}/${arity}'`;

/** An atom over spelled terms, with a molecule's class or property as its predicate. */
export function contextualAtom(predicate: string, args: readonly string[]): string {
  if (predicate !== DATA) return applied(predicate, args);
  const [subject, property, object] = args;
  return property === TYPE
    ? applied(contextualName(object, 1), [subject])
    : applied(contextualName(property, 2), [subject, object]);
}

/** Those of these terms that are literals with a known value. */
export function knownValues(problem: Problem, ids: Iterable<number>): string[] {
  const { dictionary } = problem.graph;
  const vocabulary = new Vocabulary(problem, new Database(dictionary, valueComparer(dictionary)));
  return [...new Set(ids)]
    .filter((id) => vocabulary.regionOf(id) !== undefined)
    .map((id) => dictionary.text(id));
}

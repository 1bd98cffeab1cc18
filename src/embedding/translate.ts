import type { Atom } from '../logic/atom.js';
import { temporary } from '../logic/expression.js';
import { data } from '../logic/molecule.js';
import { constant, variable, type Term } from '../logic/term.js';
import { hasBlank, isBlankText, tripleOf } from '../logic/term-text.js';
import { tripleTerm } from '../logic/triple-term.js';
import type { Graph } from '../rdf/graph.js';

/**
 * tr(E) of de Bruijn and Heymans, Definition 1: one molecule a triple, with blank nodes as variables.
 * A variable is named as the goal's file spells the blank node, where that is unambiguous.
 */
export function translateGoal({ dictionary, triples, origins }: Graph): Atom[] {
  const inner: Atom[] = [];
  const terms = new Map<string, Term>();
  const termOf = (text: string): Term => {
    if (!terms.has(text)) terms.set(text, newTerm(text));
    return terms.get(text)!;
  };
  const newTerm = (text: string): Term => {
    if (!hasBlank(text)) return constant(text);
    if (isBlankText(text))
      return variable(origins.length === 1 ? text.replace(/^_:f0_/, '_:') : text);
    const own: Atom[] = [];
    const whole = tripleTerm(tripleOf(text).map(termOf), () => temporary(inner.length + 1), own);
    inner.push(...own);
    return whole;
  };
  const molecules = Array.from({ length: triples.size }, (_, row) => {
    const [subject, property, object] = [0, 1, 2].map((column) =>
      termOf(dictionary.text(triples.rows[3 * row + column])),
    );
    return data(subject, property, object);
  });
  return [...molecules, ...inner.reverse()];
}

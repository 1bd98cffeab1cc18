import type { Atom } from '../logic/atom.js';
import { inputError } from '../logic/errors.js';
import { data } from '../logic/molecule.js';
import { constant, variable, type Term } from '../logic/term.js';
import { isBlankText, isLiteralText, isTripleText, leavesOf } from '../logic/term-text.js';
import type { Graph } from '../rdf/graph.js';

/** A triple term is matched by its text, which would miss what such a part can stand for. */
const matchesOthers = (part: string): boolean =>
  isBlankText(part) || (isLiteralText(part) && part.endsWith('>'));

/**
 * tr(E) of de Bruijn and Heymans, Definition 1: one molecule a triple, with blank nodes as variables.
 * A variable is named as the goal's file spells the blank node, where that is unambiguous.
 */
export function translateGoal({ dictionary, triples, origins }: Graph): Atom[] {
  const terms = new Map<number, Term>();
  const termOf = (id: number): Term => {
    let term = terms.get(id);
    if (term === undefined) {
      const text = dictionary.text(id);
      if (isTripleText(text) && leavesOf(text).some(matchesOthers))
        throw inputError(
          `a goal cannot have a blank node or a typed literal inside a triple term: ${text.slice(0, 200)}`,
          { file: origins[0]?.name },
        );
      term = isBlankText(text)
        ? variable(origins.length === 1 ? text.replace(/^_:f0_/, '_:') : text)
        : constant(text);
      terms.set(id, term);
    }
    return term;
  };
  const { rows } = triples;
  return Array.from({ length: triples.size }, (_, row) =>
    data(termOf(rows[3 * row]), termOf(rows[3 * row + 1]), termOf(rows[3 * row + 2])),
  );
}

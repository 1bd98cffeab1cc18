// RDF lets no literal be a subject. So in the partial closure of ter Horst, "Completeness, decidability
// and complexity of entailment for RDF Schema and a semantic extension involving the OWL vocabulary",
// Definition 4.6, a blank node is allocated to each literal, and what holds of the literal is said of it.
import type { Dictionary } from '../../engine/storage/dictionary.js';
import { TableBuilder, type Table } from '../../engine/storage/table.js';
import { blankText } from '../../logic/term-text.js';

/**
 * The triples that have a surrogate, for these that are normalized, so that equal values share one.
 * As an object, a literal stands both for itself and as its surrogate.
 */
export function surrogateTriples({ rows, size }: Table, dictionary: Dictionary): Table {
  const surrogates = new Map<number, number>();
  const surrogateOf = (term: number): number => {
    if (!dictionary.isLiteral(term)) return term;
    if (!surrogates.has(term))
      surrogates.set(term, dictionary.intern(blankText(`g4_${surrogates.size + 1}`)));
    return surrogates.get(term)!;
  };
  const triples = new TableBuilder(3);
  for (let at = 0; at < 3 * size; at += 3) {
    const [subject, property, object] = rows.subarray(at, at + 3).map(surrogateOf);
    if (subject !== rows[at] || property !== rows[at + 1])
      triples.push([subject, property, rows[at + 2]]);
    if (object !== rows[at + 2]) triples.push([subject, property, object]);
  }
  return triples;
}

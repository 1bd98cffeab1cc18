import { DATA, isIsa } from '../logic/molecule.js';
import { owl } from '../logic/names.js';
import { atomsOf } from '../logic/rule.js';
import { isConstant } from '../logic/term.js';
import { classesIn } from '../rdf/vocabulary/classes.js';
import type { Scope } from '../reasoner/scope.js';

/** The IRIs that the stored facts or the rules use as classes, and those equal to one, but for `owl:Nothing`. */
export function namedClasses(scope: Scope): number[] {
  const { dictionary, program } = scope;
  const triples = scope.stored(DATA, 3);
  const classes = classesIn(triples, dictionary);
  for (const { args } of program.rules.toArray().flatMap(atomsOf).filter(isIsa))
    if (isConstant(args[2])) classes.add(dictionary.intern(args[2].text));
  const { rows, size } = triples;
  const sameAs = dictionary.find(owl('sameAs'));
  for (let at = 0; at < 3 * size; at += 3)
    if (rows[at + 1] === sameAs && (classes.has(rows[at]) || classes.has(rows[at + 2])))
      classes.add(rows[at]).add(rows[at + 2]);
  classes.delete(dictionary.find(owl('Nothing')));
  return [...classes].filter((term) => dictionary.isIri(term));
}

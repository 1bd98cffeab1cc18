import { DATA, isIsa } from '../logic/molecule.js';
import { owl, rdf, RDF_TYPE, rdfs } from '../logic/names.js';
import { atomsOf } from '../logic/rule.js';
import { isConstant } from '../logic/term.js';
import type { Scope } from '../reasoner/scope.js';

const BETWEEN_CLASSES = [
  rdfs('subClassOf'),
  ...['equivalentClass', 'disjointWith', 'complementOf'].map(owl),
];
const FROM_CLASS = [
  ...BETWEEN_CLASSES,
  ...['intersectionOf', 'unionOf', 'disjointUnionOf', 'oneOf', 'onProperty', 'hasKey'].map(owl),
];
const TO_CLASS = [
  ...BETWEEN_CLASSES,
  RDF_TYPE,
  ...['domain', 'range'].map(rdfs),
  ...['someValuesFrom', 'allValuesFrom', 'onClass'].map(owl),
];
const TO_CLASS_LIST = ['intersectionOf', 'unionOf', 'disjointUnionOf'].map(owl);

/** The IRIs that the stored facts or the rules use as classes, but for `owl:Nothing`. */
export function namedClasses(scope: Scope): number[] {
  const { dictionary, program } = scope;
  const idsOf = (...texts: string[]): Set<number> =>
    new Set(texts.map((text) => dictionary.find(text)));
  const [from, to, toList] = [FROM_CLASS, TO_CLASS, TO_CLASS_LIST].map((texts) => idsOf(...texts));
  const [type, first, rest, sameAs, members, allDisjoint] = [
    RDF_TYPE,
    ...['first', 'rest'].map(rdf),
    ...['sameAs', 'members', 'AllDisjointClasses'].map(owl),
  ].map((text) => dictionary.find(text));
  const metaclasses = idsOf(owl('Class'), rdfs('Class'));
  const triples = scope.stored(DATA, 3);
  const { rows, size } = triples;
  const objectsOf = (subject: number, property: number): number[] => {
    const objects: number[] = [];
    const next = property < 0 ? (): number => -1 : scope.lookUp(DATA, [subject, property, -1]);
    for (let row = next(); row >= 0; row = next()) objects.push(rows[3 * row + 2]);
    return objects;
  };

  const classes = new Set<number>();
  const cells = new Set<number>();
  const equalities: [number, number][] = [];
  for (let at = 0; at < 3 * size; at += 3) {
    const [subject, property, object] = [rows[at], rows[at + 1], rows[at + 2]];
    if (from.has(property) || (property === type && metaclasses.has(object))) classes.add(subject);
    if (to.has(property)) classes.add(object);
    if (toList.has(property) || (property === members && triples.find([subject, type, allDisjoint]) >= 0))
      cells.add(object);
    if (property === sameAs && subject !== object) equalities.push([subject, object]);
  }
  for (const cell of cells) {
    for (const member of objectsOf(cell, first)) classes.add(member);
    for (const next of objectsOf(cell, rest)) cells.add(next);
  }
  for (const { args } of program.rules.toArray().flatMap(atomsOf).filter(isIsa))
    if (isConstant(args[2])) classes.add(dictionary.intern(args[2].text));
  for (const pair of equalities)
    if (pair.some((term) => classes.has(term))) for (const term of pair) classes.add(term);
  classes.delete(dictionary.find(owl('Nothing')));
  return [...classes].filter((term) => dictionary.isIri(term));
}

// Which terms some triples use as classes.
import type { Dictionary } from '../../engine/storage/dictionary.js';
import type { Table } from '../../engine/storage/table.js';
import { append } from '../../logic/collections.js';
import { owl, rdf, RDF_TYPE, rdfs } from '../../logic/names.js';

const BETWEEN_CLASSES = [
  rdfs('subClassOf'),
  ...['equivalentClass', 'disjointWith', 'complementOf'].map(owl),
];
const TO_CLASS_LIST = ['intersectionOf', 'unionOf', 'disjointUnionOf'].map(owl);
const FROM_CLASS = [
  ...BETWEEN_CLASSES,
  ...TO_CLASS_LIST,
  ...['oneOf', 'onProperty', 'hasKey'].map(owl),
];
const TO_CLASS = [
  ...BETWEEN_CLASSES,
  RDF_TYPE,
  ...['domain', 'range'].map(rdfs),
  ...['someValuesFrom', 'allValuesFrom', 'onClass'].map(owl),
];
const METACLASSES = [owl('Class'), owl('Restriction'), rdfs('Class')];

/** In the order of the triples, but those in lists come last. */
export function classesIn({ rows, size }: Table, dictionary: Dictionary): Set<number> {
  const [from, to, toList, metaclasses] = [FROM_CLASS, TO_CLASS, TO_CLASS_LIST, METACLASSES].map(
    (texts) => new Set(texts.map((text) => dictionary.find(text))),
  );
  const [type, first, rest, members, allDisjoint] = [
    RDF_TYPE,
    ...['first', 'rest'].map(rdf),
    ...['members', 'AllDisjointClasses'].map(owl),
  ].map((text) => dictionary.find(text));
  const [classes, cells, disjoint] = [0, 1, 2].map(() => new Set<number>());
  const [firsts, rests, lists] = [0, 1, 2].map(() => new Map<number, number[]>());
  for (let at = 0; at < 3 * size; at += 3) {
    const [subject, property, object] = [rows[at], rows[at + 1], rows[at + 2]];
    if (from.has(property) || (property === type && metaclasses.has(object))) classes.add(subject);
    if (to.has(property)) classes.add(object);
    if (toList.has(property)) cells.add(object);
    else if (property === type && object === allDisjoint) disjoint.add(subject);
    else if (property === members) append(lists, subject, object);
    else if (property === first) append(firsts, subject, object);
    else if (property === rest) append(rests, subject, object);
  }
  for (const axiom of disjoint) for (const list of lists.get(axiom) ?? []) cells.add(list);
  for (const cell of cells) {
    for (const member of firsts.get(cell) ?? []) classes.add(member);
    for (const next of rests.get(cell) ?? []) cells.add(next);
  }
  return classes;
}

// Under `@extensional` a schema triple says that a premise implies a conclusion: de Bruijn and Heymans, Definition 3.
import { DATA } from '../logic/molecule.js';
import { rdf, RDF_TYPE, rdfs } from '../logic/names.js';
import type { Claim } from './claims.js';

const triple = (...terms: string[]): Claim => ({ predicate: DATA, terms });

/** Over the variables `?x` and `?y`: the premise, the conclusion, and what else must hold of the two names. */
export function inclusionOf({
  predicate,
  terms: [subject, property, object],
}: Claim): Claim[] | undefined {
  if (predicate !== DATA) return undefined;
  const both = (kind: string): Claim[] =>
    [subject, object].map((name) => triple(name, RDF_TYPE, kind));
  const pair = triple('?x', subject, '?y');
  return {
    [rdfs('subClassOf')]: [
      triple('?x', RDF_TYPE, subject),
      triple('?x', RDF_TYPE, object),
      ...both(rdfs('Class')),
    ],
    [rdfs('subPropertyOf')]: [pair, triple('?x', object, '?y'), ...both(rdf('Property'))],
    [rdfs('domain')]: [pair, triple('?x', RDF_TYPE, object)],
    [rdfs('range')]: [pair, triple('?y', RDF_TYPE, object)],
  }[property];
}

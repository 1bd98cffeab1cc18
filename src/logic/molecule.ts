// Both molecules are atoms of one ternary predicate, so `s : c` and `s[rdf:type -> c]` are one fact.
import { atom, type Atom } from './atom.js';
import { RDF_TYPE } from './names.js';
import { constant, isConstant, type Term } from './term.js';

export const DATA = 'data';
/** The first-order spelling of `s : c`. No relation has this name. */
export const ISA = 'isa';

const TYPE = constant(RDF_TYPE);

export function data(subject: Term, property: Term, object: Term): Atom {
  return atom(DATA, subject, property, object);
}

export function isa(subject: Term, type: Term): Atom {
  return data(subject, TYPE, type);
}

export function isMolecule(candidate: Atom): boolean {
  return candidate.predicate === DATA;
}

export function isIsa(candidate: Atom): boolean {
  return (
    isMolecule(candidate) && isConstant(candidate.args[1]) && candidate.args[1].text === RDF_TYPE
  );
}

/** What negation levels tell atoms apart by. A molecule whose property or class is a variable has no key. */
export function dependencyKey(candidate: Atom): string | undefined {
  if (!isMolecule(candidate)) return candidate.predicate;
  const classMembership = isIsa(candidate);
  const name = candidate.args[classMembership ? 2 : 1];
  return isConstant(name) ? `${classMembership ? ':' : '->'} ${name.text}` : undefined;
}

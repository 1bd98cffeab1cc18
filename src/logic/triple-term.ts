// A triple term with a variable inside is no constant. A variable of ours stands for it, and a
// `$triple` atom ties that variable to the parts.
import { atom, type Atom } from './atom.js';
import { TRIPLE } from './builtins.js';
import { isLegalTriple, TEXT_KINDS } from './legal.js';
import { tripleText } from './term-text.js';
import { constant, isConstant, type Term, type Variable } from './term.js';

export const isTripleAtom = ({ predicate }: Atom): boolean => predicate === TRIPLE;

/** The text of the triple term with these parts. Undefined where RDF does not allow it. */
export function legalTripleText(parts: readonly string[]): string | undefined {
  const [subject, property, object] = parts;
  return isLegalTriple(TEXT_KINDS, subject, property)
    ? tripleText(subject, property, object)
    : undefined;
}

/** The term with these parts. Any atom that it needs goes in front of `atoms`, so outer ones come first. */
export function tripleTerm(parts: readonly Term[], fresh: () => Variable, atoms: Atom[]): Term {
  const text = parts.every(isConstant) ? legalTripleText(parts.map(({ text }) => text)) : undefined;
  if (text !== undefined) return constant(text);
  const whole = fresh();
  atoms.unshift(atom(TRIPLE, whole, ...parts));
  return whole;
}

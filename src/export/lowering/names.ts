// Names that every target reads as plain identifiers, and that never collide.
import { computes, isAtom, occurrencesIn } from '../../logic/atom.js';
import { isBuiltin } from '../../logic/builtins.js';
import { DATA } from '../../logic/molecule.js';
import type { Rule } from '../../logic/rule.js';
import { isAnonymous } from '../../logic/term.js';
import { ANSWERS, ROW } from './answers.js';

/** Gives the wanted name where it is free, and else that name with a number. Case tells no names apart, since some name files. */
export function nameGiver(reserved: Iterable<string> = []): (wanted: string) => string {
  const taken = new Set(Array.from(reserved, (name) => name.toLowerCase()));
  const serials = new Map<string, number>();
  return (wanted) => {
    let name = wanted;
    let serial = serials.get(wanted) ?? 1;
    while (taken.has(name.toLowerCase())) name = `${wanted}_${++serial}`;
    serials.set(wanted, serial);
    taken.add(name.toLowerCase());
    return name;
  };
}

/** ASCII letters, digits and `_`, from a letter on. */
function identifier(name: string, fallback: string): string {
  const plain = name.replace(/\W+/g, '_').replace(/^_+|_+$/g, '');
  return /^[a-z]/i.test(plain) ? plain : fallback + plain;
}

export function lowerIdentifier(name: string, fallback: string): string {
  return identifier(name, fallback).replace(/^[A-Z]+/, (capitals) => capitals.toLowerCase());
}

/** Whether a user's rule file could mention the predicate. */
export const isPublic = (predicate: string): boolean =>
  !isBuiltin(predicate) && !/[#@]/.test(predicate);

/** `data` and the answers keep their names. The users' own predicates choose next, and the helpers last. */
export function predicateNames(
  predicates: Iterable<string>,
  reserved: Iterable<string>,
): (predicate: string) => string {
  const give = nameGiver(reserved);
  const all = [...predicates];
  const names = new Map<string, string>();
  const fixed = [DATA, ...ANSWERS, ...(all.includes(ROW) ? [ROW] : [])];
  for (const predicate of new Set([...fixed, ...all.filter(isPublic), ...all])) {
    names.set(predicate, give(lowerIdentifier(predicate.replace(/^(_.*)#\d+/, '$1'), 'p')));
  }
  return (predicate) => names.get(predicate) ?? predicate;
}

/** A capitalized name for each variable of a rule. None is all in capitals, as the macros of a preprocessor are. */
export function variableNames({ head, body }: Rule): Map<string, string> {
  const give = nameGiver();
  const capitalized = (name: string): string =>
    name[0].toUpperCase() +
    (/[a-z]/.test(name.slice(1)) ? name.slice(1) : name.slice(1).toLowerCase());
  return new Map(
    [...occurrencesIn([...head, ...body]).keys()].map((name) => [
      name,
      give(isAnonymous(name) ? 'Any' : capitalized(identifier(name, 'v'))),
    ]),
  );
}

/** The variables that link two places of a rule. The others, and those that only negations have, are wildcards. */
export function sharedVariables({ head, body }: Rule): Set<string> {
  const bound = new Set(
    occurrencesIn(body.filter((part) => isAtom(part) || computes(part))).keys(),
  );
  const counts = occurrencesIn([...head, ...body]);
  return new Set([...bound].filter((name) => counts.get(name)! > 1));
}

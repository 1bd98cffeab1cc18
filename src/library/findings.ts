// Clashes and witnesses as users see them, for the command line and the library alike.
import { isAtom, type Atom, type Condition } from '../logic/atom.js';
import { isBuiltin } from '../logic/builtins.js';
import { isMolecule } from '../logic/molecule.js';
import type { Abbreviate } from '../logic/prefixes.js';
import { isAnonymous, termKey } from '../logic/term.js';
import { iriText, isLiteralText, literalOf } from '../logic/term-text.js';
import { printCondition } from '../parser/print.js';
import type { Clash } from '../reasoner/results.js';

/** The built-in predicates that tell a reader something. The others are left out. */
const IN_WORDS: Readonly<Record<string, (...terms: string[]) => string>> = {
  $illTyped: (literal, datatype) => `${literal} is not a valid ${datatype}`,
  $wellTyped: (literal, datatype) => `${literal} is a value of ${datatype}`,
  $plainLiteral: (literal) => `${literal} is a string`,
  $disjoint: (first, second) => `${first} and ${second} share no value`,
  $datatype: (datatype) => `${datatype} is a recognized datatype`,
};

/** A region has no name that a reader knows, so the literal that lies in it speaks for it. */
function outsideInWords(
  { args: [region, datatype] }: Atom,
  facts: readonly Condition[],
  abbreviate: Abbreviate,
): string {
  const member = facts
    .filter(isAtom)
    .find(({ predicate, args }) => predicate === '$region' && termKey(args[1]) === termKey(region));
  const literal = member && termKey(member.args[0]);
  if (literal === undefined || !isLiteralText(literal))
    return `the value is not in ${abbreviate(termKey(datatype))}`;
  const [shown, type] = [literal, iriText(literalOf(literal).datatype)].map(abbreviate);
  return `${shown.endsWith(type) ? shown : `${shown}, of type ${type},`} is not a value of ${abbreviate(termKey(datatype))}`;
}

function inWords(
  condition: Condition,
  facts: readonly Condition[],
  abbreviate: Abbreviate,
): string | undefined {
  if (condition.kind === 'comparison' && condition.operator === 'distinct') return undefined;
  if (!isAtom(condition) || !isBuiltin(condition.predicate))
    return printCondition(condition, abbreviate);
  if (condition.predicate === '$outside') return outsideInWords(condition, facts, abbreviate);
  return IN_WORDS[condition.predicate]?.(
    ...condition.args.map((term) => abbreviate(termKey(term))),
  );
}

export function clashTriples({ facts }: Clash): string[][] {
  return facts
    .filter(isAtom)
    .filter(isMolecule)
    .map(({ args }) => args.map(termKey));
}

/** What the clash rests on beside its triples. */
export function clashConditions(
  { facts }: Clash,
  abbreviate: Abbreviate = (text) => text,
): string[] {
  return facts.flatMap((fact) =>
    isAtom(fact) && isMolecule(fact) ? [] : (inWords(fact, facts, abbreviate) ?? []),
  );
}

/** Under the names that the goal gives them: `_:b` for a blank node, `?x` for a variable. `?_` has none. */
export function namedBindings(witness: ReadonlyMap<string, string>): [string, string][] {
  return [...witness]
    .filter(([name]) => !isAnonymous(name))
    .map(([name, text]) => [name.startsWith('_:') ? name : `?${name}`, text]);
}

// Clashes and witnesses as users see them, for the command line and the library alike.
import { isAtom, type Condition } from '../logic/atom.js';
import { isBuiltin } from '../logic/builtins.js';
import { isMolecule } from '../logic/molecule.js';
import type { Abbreviate } from '../logic/prefixes.js';
import { isAnonymous, termKey } from '../logic/term.js';
import { printCondition } from '../parser/print.js';
import type { Clash } from '../reasoner/results.js';

/** The built-in predicates that tell a reader something. The others are left out. */
const IN_WORDS: Readonly<Record<string, (...terms: string[]) => string>> = {
  $illTyped: (literal, datatype) => `${literal} is not a valid ${datatype}`,
  $wellTyped: (literal, datatype) => `${literal} is a value of ${datatype}`,
  $plainLiteral: (literal) => `${literal} is a string`,
  $disjoint: (first, second) => `${first} and ${second} share no value`,
  $outside: (_region, datatype) => `the value is not in ${datatype}`,
  $datatype: (datatype) => `${datatype} is a recognized datatype`,
};

function inWords(condition: Condition, abbreviate: Abbreviate): string | undefined {
  if (condition.kind === 'comparison' && condition.operator === 'distinct') return undefined;
  if (!isAtom(condition) || !isBuiltin(condition.predicate)) return printCondition(condition, abbreviate);
  return IN_WORDS[condition.predicate]?.(...condition.args.map((term) => abbreviate(termKey(term))));
}

export function clashTriples({ facts }: Clash): string[][] {
  return facts.filter(isAtom).filter(isMolecule).map(({ args }) => args.map(termKey));
}

/** What the clash rests on beside its triples. */
export function clashConditions({ facts }: Clash, abbreviate: Abbreviate = (text) => text): string[] {
  return facts.flatMap((fact) => (isAtom(fact) && isMolecule(fact) ? [] : (inWords(fact, abbreviate) ?? [])));
}

/** Under the names that the goal gives them: `_:b` for a blank node, `?x` for a variable. `?_` has none. */
export function namedBindings(witness: ReadonlyMap<string, string>): [string, string][] {
  return [...witness].filter(([name]) => !isAnonymous(name)).map(([name, text]) => [name.startsWith('_:') ? name : `?${name}`, text]);
}

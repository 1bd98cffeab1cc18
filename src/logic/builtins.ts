export interface Builtin {
  readonly arity: number;
  readonly meaning: string;
}

/** Holds of every constant that any fact mentions. */
export const TERM = '$term';

/** The predicates that the embedding supplies as facts. No rule may derive them. */
export const BUILTINS: Readonly<Record<string, Builtin>> = {
  [TERM]: { arity: 1, meaning: 'Every term of the data, the goal and the rules.' },
  $plainLiteral: { arity: 1, meaning: 'The strings, with or without a language tag.' },
  $membershipProperty: { arity: 1, meaning: '`rdf:_1`, and each `rdf:_n` in use.' },
  $datatype: { arity: 1, meaning: 'The recognized datatypes.' },
  $wellTyped: { arity: 2, meaning: 'A well-typed literal, and the recognized datatype of one of its spellings.' },
  $illTyped: { arity: 2, meaning: 'A literal outside the lexical space of its recognized datatype, and that datatype.' },
};

export function isBuiltin(predicate: string): boolean {
  return predicate.startsWith('$');
}

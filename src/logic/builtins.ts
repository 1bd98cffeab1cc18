export interface Builtin {
  readonly arity: number;
  readonly meaning: string;
  /** The argument that is a region, and so no `$term`. */
  readonly region?: number;
}

/** Holds of every constant that a fact mentions, but for regions. */
export const TERM = '$term';

export const TRIPLE = '$triple';

/** The predicates that the embedding supplies as facts. No rule may derive them. */
export const BUILTINS: Readonly<Record<string, Builtin>> = {
  [TERM]: { arity: 1, meaning: 'Every term of the data, the goal and the rules.' },
  [TRIPLE]: { arity: 4, meaning: 'A triple term, and its subject, predicate and object.' },
  $plainLiteral: { arity: 1, meaning: 'The strings, with or without a language tag.' },
  $membershipProperty: { arity: 1, meaning: '`rdf:_1`, and each `rdf:_n` in use.' },
  $datatype: { arity: 1, meaning: 'The recognized datatypes.' },
  $wellTyped: {
    arity: 2,
    meaning: 'A well-typed literal, and the recognized datatype of one of its spellings.',
  },
  $illTyped: {
    arity: 2,
    meaning: 'A literal outside the lexical space of its recognized datatype, and that datatype.',
  },
  $opaque: {
    arity: 1,
    meaning:
      'The terms whose value is not known: IRIs, blank nodes, triple terms, and ill-typed or unrecognized literals.',
  },
  $region: {
    arity: 2,
    region: 1,
    meaning:
      'A literal that has a value, and its region: the values that lie in just the same recognized datatypes.',
  },
  $inside: {
    arity: 2,
    region: 0,
    meaning: 'A region, and a recognized datatype that holds its values.',
  },
  $outside: {
    arity: 2,
    region: 0,
    meaning: 'A region, and a recognized datatype that holds none of its values.',
  },
  $contained: {
    arity: 2,
    meaning: 'Two recognized datatypes, the second of which holds every value of the first.',
  },
  $disjoint: { arity: 2, meaning: 'Two recognized datatypes that share no value.' },
  $overlap: {
    arity: 3,
    meaning:
      'Two recognized datatypes, and a third that holds the values they share, but not all those of either.',
  },
};

export function isBuiltin(predicate: string): boolean {
  return predicate.startsWith('$');
}

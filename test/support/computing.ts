// Random programs with expressions and aggregates. They are safe and stratified, and they end.
import fc from 'fast-check';

/** A predicate's stratum is its place here. A rule negates and aggregates only lower ones. */
const STRATA = [{ e: 2, p: 2, q: 2, u: 1, t: 3 }, { r: 2, v: 1 }, { w: 2 }];
export const ARITIES: Record<string, number> = Object.assign({}, ...STRATA);
export const stratumOf = (predicate: string) => STRATA.findIndex((stratum) => predicate in stratum);
const below = (stratum: number) => STRATA.slice(0, stratum).flatMap(Object.keys);

/** What a program may be made of. A and B stand for operands. */
export interface Dialect {
  values: string[];
  /** Only facts hold these, since arithmetic on one is refused where it is written. */
  others?: string[];
  operations: string[];
  aggregates: string[];
  /** Gives one of finitely many values, so that a recursive rule ends. */
  bounded: string;
  tests: string[];
}

export const INTEGERS: Dialect = {
  values: ['0', '1', '2', '3', '4', '-3'],
  operations: ['A + B', 'A - B', 'A * B', '$idiv(A, B)', '$mod(A, B)', '-(A)', '$abs(A)'],
  aggregates: ['count', 'sum', 'min', 'max'],
  bounded: '$mod(A, 4)',
  tests: ['A < B', 'A >= B', 'A != B', 'A = B'],
};

/** Several spellings of 1 and 2, integers past 2^53, and terms that are no numbers. */
export const MIXED: Dialect = {
  values: '0 1 1 1 2 2 2 3 3 01 1.0 "2"^^xsd:byte 2.0e0 0.5 9007199254740991'.split(' '),
  others: ['"a"', ':a'],
  operations: [
    ...INTEGERS.operations,
    ...['A + B', 'A / B', '$if(A < B, A, B)', '$coalesce(A + 0, B)', '$strlen($str(A))'],
  ],
  aggregates: [...INTEGERS.aggregates, 'avg'],
  bounded: '$floor($mod(A, 4))',
  tests: [...INTEGERS.tests, '$isNumeric(A)', 'not $sameTerm(A, B)'],
};

/** The shapes that the compiler's passes look for: paths, equality, and rules about every term. */
const SHAPES = [
  'p(?x, ?z) :- p(?x, ?y), p(?y, ?z) .',
  'r(?x, ?z) :- r(?x, ?y), r(?y, ?z) .',
  't(?x, ?k, ?z) :- u(?k), t(?x, ?k, ?y), t(?y, ?k, ?z) .',
  'q(?x, ?z) :- e(?x, ?y), q(?y, ?z) .',
  'q(?x, ?y) :- p(?y, ?x) .',
  `e(?y, ?x) :- e(?x, ?y) . e(?x, ?z) :- e(?x, ?y), e(?y, ?z) . u(?y) :- u(?x), e(?x, ?y) .
   p(?y, ?k) :- p(?x, ?k), e(?x, ?y) . p(?k, ?y) :- p(?k, ?x), e(?x, ?y) .`,
  'e(?y, ?x) :- e(?x, ?y) . e(?x, ?z) :- e(?x, ?y), e(?y, ?z) . r(?y, ?k) :- r(?x, ?k), e(?x, ?y) .',
  't(?x, ?y, 1) :- p(?x, ?y) . t(?x, ?z, ?d + 1) :- t(?x, ?y, ?d), q(?y, ?z), ?d >= 0, ?d + 1 <= 4 .',
  'known(?x, ?x) :- $term(?x) .',
];

/** Writes text by a list of random numbers. */
class Writer {
  private next = 0;
  private named = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly numbers: number[],
  ) {}

  pick<T>(options: readonly T[]): T {
    return options[this.numbers[this.next++ % this.numbers.length] % options.length];
  }

  oneIn = (count: number) => this.pick([...Array(count).keys()]) === 0;

  term = (names: string[]) =>
    this.pick(names.length === 0 || this.oneIn(6) ? this.dialect.values : names);

  fill = (form: string, operand: () => string) => form.replace(/\b[AB]\b/g, operand);

  expression = (names: string[]): string =>
    this.fill(this.pick(this.dialect.operations), () =>
      this.oneIn(5) ? `(${this.expression(names)})` : this.term(names),
    );

  value = (names: string[]) => (this.oneIn(3) ? this.expression(names) : this.term(names));

  atom(predicates: string[], argument: () => string) {
    const name = this.pick(predicates);
    return `${name}(${Array.from({ length: ARITIES[name] }, argument).join(', ')})`;
  }

  /** `outer` has the variables that are bound around an aggregate's braces. */
  body(readable: string[], negatable: string[], outer: string[] = [], depth = 0) {
    const own = ['x', 'y', 'z'].map((name) => `?${name}${depth === 0 ? '' : this.named++}`);
    const shared = outer.length > 0 && !this.oneIn(4) ? [this.pick(outer)] : [];
    const parts = Array.from(
      { length: this.pick(depth > 0 ? [1, 1, 2] : [0, 1, 1, 1, 2, 2]) },
      () => this.atom(readable, () => this.term([...own, ...shared])),
    );
    const names = [...shared, ...own.filter((name) => parts.join().includes(name))];
    const bind = (right: string) => {
      const left = this.oneIn(8) ? this.term(names) : `?n${this.named++}`;
      parts.push(`${left} = ${right}`);
      if (left.startsWith('?n')) names.push(left, left);
    };
    for (let count = this.pick(depth > 0 ? [0, 0, 1] : [1, 1, 2, 3]); count > 0; count--) {
      const kind = this.pick(
        negatable.length > 0 && depth < 2 ? [0, 1, 2, 3, 4, 4, 4] : [0, 0, 1, 2],
      );
      if (kind === 0) bind(this.expression(names));
      if (kind === 1) parts.push(this.fill(this.pick(this.dialect.tests), () => this.value(names)));
      if (kind === 2) parts.push(this.atom(readable, () => this.value(names)));
      if (kind === 3) parts.push(`not ${this.atom(negatable, () => this.value(names))}`);
      if (kind !== 4) continue;
      const inner = this.body(negatable, negatable, names, depth + 1);
      const value = `${this.oneIn(3) ? 'distinct ' : ''}${this.value(inner.names)}`;
      bind(`$${this.pick(this.dialect.aggregates)}{ ${value} | ${inner.text} }`);
    }
    return { text: parts.join(', '), names };
  }

  rule() {
    const stratum = this.pick([0, 0, 1, 1, 1, 2, 2]);
    const mayRecur = stratum === 0 || this.oneIn(3);
    const { text, names } = this.body(below(stratum + (mayRecur ? 1 : 0)), below(stratum));
    const head = this.atom(Object.keys(STRATA[stratum]), () => {
      const value = this.value(names);
      return mayRecur && /^\?n|[ (]/.test(value) ? this.dialect.bounded.replace('A', value) : value;
    });
    return `${head} :- ${text} .`;
  }
}

/** Programs, each with three questions. */
export function programsIn(dialect: Dialect) {
  const numbers = fc.noShrink(
    fc.noBias(fc.array(fc.nat(1 << 20), { minLength: 151, maxLength: 151 })),
  );
  const some = (write: (writer: Writer) => string, minLength: number, maxLength: number) =>
    fc.array(
      numbers.map((list) => write(new Writer(dialect, list))),
      { minLength, maxLength, size: 'max' },
    );
  const terms = [...dialect.values, ...(dialect.others ?? [])];
  const defined = Object.entries({ ...ARITIES, known: 2 }).map(
    ([name, arity]) => `${name}(${Array(arity).fill('?x')}) :- never(?x) .`,
  );
  return fc
    .tuple(
      some((writer) => `${writer.atom(below(1), () => writer.pick(terms))} .`, 8, 22),
      some((writer) => writer.rule(), 1, 6),
      fc.subarray(SHAPES, { maxLength: 3 }),
      some((writer) => writer.body(below(3), below(3)).text, 3, 3),
    )
    .map(([facts, rules, shapes, questions]) => ({
      rules: [...facts, ...rules, ...shapes, ...defined].join('\n'),
      questions,
    }));
}

import fc from 'fast-check';
import { Database } from '../../src/engine/storage/database.js';
import { Dictionary } from '../../src/engine/storage/dictionary.js';
import {
  atom,
  comparison,
  isAtom,
  not,
  variablesOf,
  type Condition,
} from '../../src/logic/atom.js';
import { anonymous, constant, variable } from '../../src/logic/term.js';

/** A fact is a predicate and its terms. Terms compare by their texts. */
export function databaseOf(facts: Iterable<string[]>) {
  const dictionary = new Dictionary();
  const database = new Database(
    dictionary,
    (operator, left, right) => operator === '<' && dictionary.text(left) < dictionary.text(right),
  );
  for (const [predicate, ...terms] of facts)
    database.relation(predicate, terms.length).add(terms.map((text) => dictionary.intern(text)));
  return database;
}

const term = (text: string) => (text[0] === '?' ? variable(text.slice(1)) : constant(text));
export const goalOf = (atoms: string[][]) =>
  atoms.map(([predicate, ...terms]) => atom(predicate, ...terms.map(term)));

/** Every match of a goal, by plain backtracking. */
export function* backtrack(
  facts: string[][],
  goal: readonly Condition[],
  binding = new Map<string, string>(),
): Generator<Map<string, string>> {
  const extensions = ({ predicate, args }) =>
    facts.flatMap(([name, ...terms]) => {
      if (name !== predicate) return [];
      const extended = new Map(binding);
      const fits = args.every((arg, at) => {
        if (arg.kind === 'variable' && !extended.has(arg.name)) extended.set(arg.name, terms[at]);
        return terms[at] === (arg.text ?? extended.get(arg.name));
      });
      return fits ? [extended] : [];
    });
  const first = goal.findIndex(isAtom);
  if (first >= 0) {
    for (const extended of extensions(goal[first]))
      yield* backtrack(facts, goal.toSpliced(first, 1), extended);
    return;
  }
  const value = (arg) => arg.text ?? binding.get(arg.name);
  const passes = (test) => {
    if (test.kind === 'not') return extensions(test.atom).length === 0;
    return test.operator === '<'
      ? value(test.left) < value(test.right)
      : value(test.left) !== value(test.right);
  };
  if (goal.every(passes)) yield binding;
}

export const holds = (
  facts: string[][],
  goal: readonly Condition[],
  binding?: Map<string, string>,
) => !backtrack(facts, goal, binding).next().done;

const names = fc.constantFrom('a', 'b', 'c', 'd');
const terms = fc.oneof(
  { weight: 12, arbitrary: fc.nat(6).map((n) => `?v${n}`) },
  { weight: 1, arbitrary: fc.constantFrom('a', 'b', 'absent') },
);
const atomsOver = (args: fc.Arbitrary<string>) =>
  fc.oneof(
    { weight: 6, arbitrary: fc.tuple(fc.constant('edge'), args, args) },
    { weight: 1, arbitrary: fc.tuple(fc.constant('mark'), args) },
    { weight: 3, arbitrary: fc.tuple(fc.constant('triple'), args, args, args) },
  );

export const randomFacts = fc
  .array(atomsOver(names), { minLength: 8, maxLength: 45, size: 'max' })
  .map((facts) => [...new Map(facts.map((fact) => [fact.join(), fact])).values()]);

/** Safe goals with comparisons and negations. */
export const randomGoal = fc
  .tuple(
    fc.array(atomsOver(terms), { maxLength: 11, size: 'max' }),
    fc.array(fc.tuple(fc.constantFrom('<', 'distinct', 'not', 'none', 'missing'), terms, terms), {
      maxLength: 3,
    }),
  )
  .map(([atoms, tests]): Condition[] => {
    const positive = goalOf(atoms);
    const bound = variablesOf(positive);
    const safe = (text: string) =>
      text[0] !== '?' || bound.has(text.slice(1)) ? term(text) : constant('c');
    const conditions = tests.map(([kind, left, right], at) => {
      if (kind === '<' || kind === 'distinct') return comparison(kind, safe(left), safe(right));
      return not(
        kind === 'none'
          ? atom('triple', safe(left), anonymous(at), safe(right))
          : atom(kind === 'not' ? 'edge' : kind, safe(left), safe(right)),
      );
    });
    return [...conditions, ...positive];
  });

/** Seeded numbers below a bound. */
export function randomNumbers(seed: number) {
  let state = seed;
  return (bound: number) =>
    Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
}

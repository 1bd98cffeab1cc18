import { distance } from 'fastest-levenshtein';
import { anyRowOf } from '../compiler/analysis/select-relevant.js';
import type { Budget } from '../engine/budget.js';
import { termsOf, type Atom } from '../logic/atom.js';
import { isMolecule } from '../logic/molecule.js';
import { rdfs, W3C } from '../logic/names.js';
import type { Goal } from '../logic/program.js';
import { isIriText } from '../logic/term-text.js';
import { isConstant, termKey } from '../logic/term.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import type { Scope } from '../reasoner/scope.js';
import type { Claim } from '../verify/claims.js';

const SHOWN_PER_PLACE = 3;
/** So many different terms in one place are compared by their spelling, on so many of their last characters. */
const TERMS_COMPARED = 100_000;
const CHARACTERS_COMPARED = 200;
const PACE = 1 << 14;

/** The facts that differ from an atom in one place, the most alike in spelling first, and a triple's reverse. */
async function factsNear(wanted: Atom, scope: Scope, budget: Budget): Promise<Claim[]> {
  const { dictionary, vocabulary, embedding } = scope;
  const relation = scope.stored(wanted.predicate, wanted.args.length);
  const { rows, arity, size } = relation;
  const ids = wanted.args.map((term) =>
    isConstant(term) ? vocabulary.constantOf(dictionary.intern(term.text)) : undefined,
  );
  const termsAt = (row: number): number[] =>
    Array.from(rows.subarray(row * arity, (row + 1) * arity));
  const standard = new Map<number, boolean>();
  const isStandard = (term: number): boolean =>
    standard.get(term) ?? standard.set(term, dictionary.text(term).startsWith(W3C)).get(term)!;
  const resource = dictionary.find(rdfs('Resource'));
  const isClutter = (terms: number[]): boolean =>
    isMolecule(wanted) &&
    (terms[0] === terms[2] || terms[2] === resource || terms.every(isStandard));
  const reverse =
    isMolecule(wanted) && ids[0] !== undefined && ids[2] !== undefined
      ? relation.find([ids[2], ids[1] ?? -1, ids[0]])
      : -1;
  // By the place that differs: the oldest row for each term there. The last list takes the rows that fail only on a repeated variable.
  const oldest = [...ids, undefined].map(() => new Map<number, number>());
  for (let row = 0; row < size; row++) {
    if (row % PACE === 0 && budget.due) await budget.pause('matching', scope.factCount);
    let [place, differing] = [arity, 0];
    for (let column = 0; column < arity; column++)
      if (ids[column] !== undefined && ids[column] !== rows[row * arity + column] && ++differing)
        place = column;
    const term = place < arity ? rows[row * arity + place] : row;
    if (differing > 1 || oldest[place].has(term) || oldest[place].size === TERMS_COMPARED) continue;
    const terms = termsAt(row);
    if (
      !terms.some((other) => vocabulary.isHidden(other)) &&
      (row < embedding.inputSize || !isClutter(terms))
    )
      oldest[place].set(term, row);
  }
  const nearest = oldest.flatMap((candidates, place) => {
    const spelling =
      place < arity ? termKey(wanted.args[place]).slice(-CHARACTERS_COMPARED) : undefined;
    const scored = Array.from(candidates, ([term, row]) => ({
      row,
      score:
        spelling === undefined
          ? 0
          : distance(spelling, dictionary.text(term).slice(-CHARACTERS_COMPARED)),
    }));
    return scored
      .sort((left, right) => left.score - right.score)
      .slice(0, SHOWN_PER_PLACE)
      .reverse();
  });
  const ranked = nearest
    .reverse()
    .sort((left, right) => left.score - right.score)
    .map(({ row }) => row);
  return [...new Set(reverse < 0 ? ranked : [reverse, ...ranked])].map((row) => ({
    predicate: wanted.predicate,
    terms: termsAt(row).map((term) => dictionary.text(term)),
  }));
}

/** What holds that is nearly the missing atom, and the IRIs of a failing part that only the goal uses. */
export function surroundings(
  reasoner: Reasoner,
  part: Goal,
  missing: Atom | undefined,
  budget: Budget,
): Promise<{ nearest: Claim[]; strangers: string[] }> {
  const forms =
    missing === undefined
      ? []
      : [anyRowOf({ predicate: missing.predicate, arity: missing.args.length })];
  return reasoner.ask([], forms, budget, async (scope) => {
    const { vocabulary, dictionary } = scope;
    const iris = new Set(part.flatMap(termsOf).map(termKey).filter(isIriText));
    const strangers = [...iris].filter(
      (text) => vocabulary.constantOf(dictionary.intern(text)) < 0,
    );
    return {
      nearest: missing === undefined ? [] : await factsNear(missing, scope, budget),
      strangers,
    };
  });
}

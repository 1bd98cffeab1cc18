// Reasoning by cases under D entailment (de Bruijn and Heymans, Proposition 14).
import type { Budget } from '../../engine/budget.js';
import type { Goal } from '../../logic/program.js';
import { iriText } from '../../logic/term-text.js';
import { NO, YES, type Finding } from '../question.js';
import type { Case, Supposition } from '../results.js';
import type { Scope } from '../scope.js';
import { covering, type Choices, type Conflict } from './choices.js';
import { CaseSearch } from './search.js';
import { Suppositions, type Guess } from './suppositions.js';

const TERMS_NAMED = 3;

/** Leaves out the conflicts of each term that has a guess which no conflict covers: the others rule out every model by themselves. */
function essential({ conflicts, ranges }: Choices): readonly Conflict[] {
  for (let before = Infinity; conflicts.length < before;) {
    before = conflicts.length;
    const mentions = new Map<number, Guess[]>();
    for (const guess of conflicts.flat())
      if (!mentions.get(guess.term)?.push(guess)) mentions.set(guess.term, [guess]);
    const needed = new Set(
      [...mentions].flatMap(([term, guesses]) => covering(guesses, ranges.get(term)!) ?? []),
    );
    conflicts = conflicts.filter((conflict) => conflict.every((guess) => needed.has(guess)));
  }
  return conflicts;
}

function suppositionOf({ term, region, value }: Guess, { dictionary }: Scope): Supposition {
  return {
    term: dictionary.text(term),
    ...(value === undefined
      ? { datatypes: region.datatypes.map(iriText) }
      : { value: dictionary.text(value) }),
  };
}

function guessOf(supposition: Supposition, { dictionary, vocabulary }: Scope): Guess {
  const term = dictionary.intern(supposition.term);
  if ('value' in supposition) {
    const value = dictionary.intern(supposition.value);
    return { term, region: vocabulary.regionOf(value)!, value };
  }
  const key = supposition.datatypes.join();
  return {
    term,
    region:
      vocabulary.regions.find((region) => region.datatypes.map(iriText).join() === key) ??
      vocabulary.outside,
  };
}

function termsInWords(conflicts: readonly Conflict[], { vocabulary }: Scope): string {
  const terms = [...new Set(conflicts.flat().map(({ term }) => term))].sort(
    (left, right) => left - right,
  );
  const named = terms.slice(0, TERMS_NAMED).map((term) => vocabulary.show(term));
  return `the value${terms.length === 1 ? '' : 's'} of ${named.join(', ')}${terms.length > named.length ? ` and ${terms.length - named.length} more` : ''}`;
}

/** Whether a goal, or with none `false`, holds in every case. No guess has been made. */
export function searchCases(supposed: Suppositions, goal: Goal | undefined): Promise<Finding> {
  const { scope, budget } = supposed;
  const { dictionary } = scope;
  return scope.tentatively(async () => {
    // The rules that the goal wakes then run once, and not in each trial.
    if (goal !== undefined) await scope.demand(goal, [], budget);
    const search = new CaseSearch(supposed, goal);
    const countermodel = await search.find(async () => {
      const texts = new Map<string, string>();
      if (goal !== undefined)
        for (const [term, literal] of scope.standIns)
          if (term !== literal) texts.set(dictionary.text(term), dictionary.text(literal));
      return texts;
    });
    if (countermodel !== undefined)
      return { rows: NO, consistent: true, ...(goal && { countermodel }) };
    const conflicts = essential(search.choices);
    const { doubt } = search.trials;
    const terms = termsInWords(conflicts, scope);
    if (doubt !== undefined)
      return {
        rows: NO,
        consistent: null,
        incomplete: `the verdict would rest both on cases for ${terms} and on ${doubt}`,
      };
    const each = conflicts.length === 1 ? 'the only case' : `each of the ${conflicts.length} cases`;
    const reason = `${goal === undefined ? 'there is a clash' : 'the goal follows'} in ${each} for ${terms}`;
    const cases = conflicts.map((conflict) => conflict.map((guess) => suppositionOf(guess, scope)));
    return {
      rows: YES,
      consistent: goal === undefined ? false : null,
      reason,
      cases,
    };
  });
}

/**
 * Runs `work` on the scope saturated under one of a verdict's cases, and takes that back.
 * There the rules derive a clash, or the goal as `scope.reword` puts it, with `exists` rules to depth `CHASE_DEPTH_IN_CASE`.
 * A value shows as rows of `SAME_VALUE`, and datatypes as a `$region` fact about the term.
 */
export function withinCase<T>(
  scope: Scope,
  taken: Case,
  budget: Budget,
  work: (supposed: Suppositions) => Promise<T>,
): Promise<T> {
  return Suppositions.open(scope, budget, (supposed) =>
    supposed.suppose(
      taken.map((supposition) => guessOf(supposition, scope)),
      () => work(supposed),
    ),
  );
}

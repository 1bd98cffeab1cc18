// Reasoning by cases under D entailment (de Bruijn and Heymans, Proposition 14).
import type { Budget } from '../../engine/budget.js';
import { LimitError } from '../../logic/errors.js';
import type { Goal } from '../../logic/program.js';
import { iriText } from '../../logic/term-text.js';
import { covering, type Choices, type Conflict } from './choices.js';
import { openFactCount } from './open.js';
import { CaseScope, type Guess } from './scope.js';
import { CaseSearch } from './search.js';
import type { Spent } from './trials.js';
import type { Case, Entailment, Supposition } from '../results.js';
import type { Workspace } from '../workspace.js';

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

function suppositionOf(
  { term, region, value }: Guess,
  { database: { dictionary } }: Workspace,
): Supposition {
  return {
    term: dictionary.text(term),
    ...(value === undefined
      ? { datatypes: region.datatypes.map(iriText) }
      : { value: dictionary.text(value) }),
  };
}

function guessOf(
  supposition: Supposition,
  { database: { dictionary }, vocabulary }: Workspace,
): Guess {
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

function termsInWords(conflicts: readonly Conflict[], { vocabulary }: Workspace): string {
  const terms = [...new Set(conflicts.flat().map(({ term }) => term))].sort(
    (left, right) => left - right,
  );
  const named = terms.slice(0, TERMS_NAMED).map((term) => vocabulary.show(term));
  return `the value${terms.length === 1 ? '' : 's'} of ${named.join(', ')}${terms.length > named.length ? ` and ${terms.length - named.length} more` : ''}`;
}

/** What the search shows of a goal, or with none of `false`. The scope holds no guess. */
export async function searchCases(
  scope: CaseScope,
  goal: Goal | undefined,
  spent: Spent,
): Promise<Entailment> {
  const { workspace } = scope;
  const { dictionary } = workspace.database;
  return workspace.tentatively(async () => {
    // The rules that the goal wakes then run once, and not in each trial.
    if (goal !== undefined) await workspace.demand(goal, [], scope.budget);
    const search = new CaseSearch(scope, goal, spent);
    const countermodel = await search.find(async () => {
      const texts = new Map<string, string>();
      if (goal !== undefined)
        for (const [term, literal] of scope.standIns)
          if (term !== literal) texts.set(dictionary.text(term), dictionary.text(literal));
      return texts;
    });
    if (countermodel !== undefined)
      return {
        verdict: 'not-entailed',
        consistent: true,
        witness: null,
        ...(goal && { countermodel }),
      };
    const conflicts = essential(search.choices);
    const { doubt } = search.trials;
    const terms = termsInWords(conflicts, workspace);
    if (doubt !== undefined)
      return {
        verdict: 'unknown',
        consistent: null,
        witness: null,
        reason: `the verdict would rest both on cases for ${terms} and on ${doubt}`,
      };
    const each = conflicts.length === 1 ? 'the only case' : `each of the ${conflicts.length} cases`;
    const reason = `${goal === undefined ? 'there is a clash' : 'the goal follows'} in ${each} for ${terms}`;
    const cases = conflicts.map((conflict) =>
      conflict.map((guess) => suppositionOf(guess, workspace)),
    );
    return {
      verdict: 'entailed',
      consistent: goal === undefined ? false : null,
      witness: null,
      reason,
      cases,
    };
  });
}

/**
 * Settles a goal, or with none `false`, that the rules do not derive in a saturated workspace. Undefined where no term is open,
 * so that the workspace is itself the least model. `entailed` leaves open whether the data is consistent.
 */
export async function decideByCases(
  workspace: Workspace,
  goal: Goal | undefined,
  budget: Budget,
): Promise<Entailment | undefined> {
  if (openFactCount(workspace) === 0) return undefined;
  try {
    return await CaseScope.open(workspace, budget, (scope) =>
      searchCases(scope, goal, { trials: 0 }),
    );
  } catch (error) {
    if (error instanceof LimitError)
      return { verdict: 'unknown', consistent: null, witness: null, reason: error.message };
    throw error;
  }
}

/**
 * Runs `work` on the workspace saturated under one of a verdict's cases, and takes that back.
 * There the rules derive a clash, or the goal as `scope.reword` puts it, with `exists` rules to depth `CHASE_DEPTH_IN_CASE`.
 * A value shows as rows of `SAME_VALUE`, and datatypes as a `$region` fact about the term.
 */
export function withinCase<T>(
  workspace: Workspace,
  supposed: Case,
  budget: Budget,
  work: (scope: CaseScope) => Promise<T>,
): Promise<T> {
  return CaseScope.open(workspace, budget, (scope) =>
    scope.suppose(
      supposed.map((supposition) => guessOf(supposition, workspace)),
      () => work(scope),
    ),
  );
}

import type { Budget } from '../engine/budget.js';
import { isNegation } from '../logic/atom.js';
import type { Goal } from '../logic/program.js';
import { decideByCases } from './cases/cases.js';
import type { Guide } from './chase/guide.js';
import { Chase } from './chase/chase.js';
import type { Clash, Consistency, Entailment } from './results.js';
import type { Workspace } from './workspace.js';

export function unknown(reason: string): Entailment & Consistency {
  return { verdict: 'unknown', consistent: null, witness: null, reason };
}

export function entailedByClash(clash: Clash | undefined): Entailment {
  return { verdict: 'entailed', consistent: false, witness: null, clash };
}

export const NOT_ENTAILED: Entailment = {
  verdict: 'not-entailed',
  consistent: true,
  witness: null,
};

export function witnessTexts(
  { database: { dictionary } }: Workspace,
  witness: ReadonlyMap<string, number>,
): Map<string, string> {
  return new Map(Array.from(witness, ([name, id]) => [name, dictionary.text(id)]));
}

/** True if a finite model that extends an unfinished chase has no clash. Otherwise nothing is known. */
export async function foldedConsistency(
  workspace: Workspace,
  chase: Chase,
  budget: Budget,
): Promise<true | null> {
  const isModel = async (): Promise<true | undefined> =>
    (!workspace.clashed &&
      ((await decideByCases(workspace, undefined, budget)) ?? NOT_ENTAILED).consistent) ||
    undefined;
  return (await chase.anyFolded(budget, isModel)) ?? null;
}

/**
 * Decides a normalized goal on a saturated workspace, which the caller rolls back. No goal stands for `false`.
 * Without `exists` rules the first pass settles it: by the least model, or by cases where a term's value is open.
 */
export async function decide(
  workspace: Workspace,
  goal: Goal | undefined,
  budget: Budget,
): Promise<Entailment> {
  const chase = new Chase(workspace, goal?.length);
  const match = async (): Promise<Map<string, number> | undefined> =>
    goal && workspace.tentatively(() => workspace.match(goal, budget));
  const negates = goal?.some(isNegation) ?? false;
  const withConsistency = async (result: Entailment): Promise<Entailment> => {
    if (result.verdict !== 'entailed' || result.consistent === false) return result;
    if (!chase.ended)
      return { ...result, consistent: await foldedConsistency(workspace, chase, budget) };
    const data = (await decideByCases(workspace, undefined, budget)) ?? NOT_ENTAILED;
    return data.consistent === false ? data : { ...result, consistent: data.consistent };
  };
  const byCases = async (): Promise<Entailment> =>
    (await decideByCases(workspace, goal, budget)) ?? NOT_ENTAILED;
  const byRules = async (): Promise<Entailment | undefined> => {
    if (workspace.clashed) return entailedByClash(await workspace.clash(budget));
    // What is absent from an unfinished model may yet appear.
    const witness = chase.ended || !negates ? await match() : undefined;
    return (
      witness &&
      withConsistency({
        verdict: 'entailed',
        consistent: null,
        witness: witnessTexts(workspace, witness),
      })
    );
  };
  for (let depth = 1; ; depth *= 2) {
    await chase.deepen(depth, budget);
    const proved = await byRules();
    if (proved !== undefined) return proved;
    if (chase.ended) return withConsistency(await byCases());
    if (!negates) {
      const guides: Guide[] = [];
      const finite = await chase.anyFolded(budget, async (guideTo) => {
        if (workspace.clashed) return undefined;
        const folded = await match();
        return folded === undefined ? byCases() : void guides.unshift(guideTo(folded.values()));
      });
      if (finite?.verdict === 'not-entailed') return finite;
      if (guides.length > 0) await chase.follow(guides[0], budget);
      const followed = guides.length > 0 ? await byRules() : undefined;
      if (followed !== undefined) return followed;
      const unfinished = await byCases();
      if (unfinished.verdict === 'entailed') return withConsistency(unfinished);
    }
    if (chase.bound !== undefined)
      return unknown(`${chase.bound}, and no finite model settles the question`);
  }
}

/** Data is inconsistent exactly when it entails `false`. */
export function consistencyOf({
  verdict,
  consistent,
  reason,
  clash,
  cases,
}: Entailment): Consistency {
  return {
    verdict:
      verdict === 'entailed'
        ? 'inconsistent'
        : verdict === 'not-entailed'
          ? 'consistent'
          : 'unknown',
    consistent,
    reason,
    clash,
    cases,
  };
}

import type { Budget } from '../engine/budget.js';
import { isNegation } from '../logic/atom.js';
import type { Goal } from '../logic/program.js';
import { Chase } from './chase.js';
import type { Clash, Consistency, Entailment } from './results.js';
import type { Workspace } from './workspace.js';

export function unknown(reason: string): Entailment & Consistency {
  return { verdict: 'unknown', consistent: null, witness: null, reason };
}

export function entailedByClash(clash: Clash | undefined): Entailment {
  return { verdict: 'entailed', consistent: false, witness: null, clash };
}

export const NOT_ENTAILED: Entailment = { verdict: 'not-entailed', consistent: true, witness: null };

export function witnessTexts({ database: { dictionary } }: Workspace, witness: ReadonlyMap<string, number>): Map<string, string> {
  return new Map(Array.from(witness, ([name, id]) => [name, dictionary.text(id)]));
}

/**
 * Decides a normalized goal on a saturated workspace, which the caller rolls back. No goal stands for `false`.
 * Without `exists` rules the model is the least one, and the first pass settles it.
 */
export async function decide(workspace: Workspace, goal: Goal | undefined, budget: Budget): Promise<Entailment> {
  const chase = new Chase(workspace, goal?.length);
  const match = async (): Promise<Map<string, number> | undefined> => goal && workspace.tentatively(() => workspace.match(goal, budget));
  const negates = goal?.some(isNegation) ?? false;
  for (let depth = 1; ; depth *= 2) {
    await chase.deepen(depth, budget);
    if (workspace.clashed) return entailedByClash(await workspace.clash(budget));
    // What is absent from an unfinished model may yet appear.
    const witness = chase.ended || !negates ? await match() : undefined;
    if (witness !== undefined) {
      const consistent = chase.ended || (await chase.folded(budget, async () => !workspace.clashed)) || null;
      return { verdict: 'entailed', consistent, witness: witnessTexts(workspace, witness) };
    }
    if (chase.ended) return NOT_ENTAILED;
    if (!negates && (await chase.folded(budget, async () => !workspace.clashed && (await match()) === undefined))) return NOT_ENTAILED;
    if (chase.bound !== undefined) return unknown(`${chase.bound}, and no finite model settles the question`);
  }
}

/** Data is inconsistent exactly when it entails `false`. */
export function consistencyOf({ verdict, consistent, reason, clash }: Entailment): Consistency {
  return { verdict: verdict === 'entailed' ? 'inconsistent' : verdict === 'not-entailed' ? 'consistent' : 'unknown', consistent, reason, clash };
}

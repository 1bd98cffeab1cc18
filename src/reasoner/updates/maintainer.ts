import type { Problem } from '../../embedding/problem.js';
import type { Budget } from '../../engine/budget.js';
import type { InstalledRule } from '../../engine/evaluator.js';
import { Effort, StartOver } from '../../engine/updates/effort.js';
import type { Instances } from '../../engine/updates/instances.js';
import { Retraction } from '../../engine/updates/retraction.js';
import { Support, type IsGiven } from '../../engine/updates/support.js';
import type { Workspace } from '../workspace.js';
import type { PendingChanges } from './changes.js';
import { InputRows } from './input-rows.js';
import { Levels, type Doubt } from './levels.js';
import { TermsInUse } from './terms-in-use.js';
import { finishPausing, type Work } from '../../engine/work.js';

/** An update may take about half the work of deriving the model anew, and never too little. */
const EFFORT = { least: 1 << 19, perFact: 4 };
/** Each level takes a round or two of removal. Many more mean that they do not settle. */
const SPARE_ROUNDS = 8;

/** Brings one workspace up to date with changes of its input. */
export class Maintainer {
  private readonly retraction: Retraction;
  private readonly terms: TermsInUse;
  private readonly justifications = new WeakMap<InstalledRule, Instances[]>();

  constructor(private readonly workspace: Workspace) {
    this.retraction = new Retraction(workspace.evaluator, workspace.database);
    this.terms = new TermsInUse(workspace.embedding);
  }

  /**
   * The workspace must have run all its levels or none, and hold nothing of a question or a chase.
   * Its checkpoints are void afterwards. After any error, such as `StartOver`, it is of no more use.
   */
  async apply(changes: PendingChanges, problem: Problem, budget: Budget): Promise<void> {
    const { workspace, retraction, terms } = this;
    const { embedding, evaluator, vocabulary } = workspace;
    const effort = new Effort(EFFORT.least + EFFORT.perFact * workspace.factCount);
    const finish = <T>(work: Work<T>): Promise<T> =>
      finishPausing(work, budget, 'evaluating', () => workspace.factCount);
    vocabulary.commit();
    embedding.problem = problem;
    const levels = new Levels(workspace, retraction, effort);
    const input = new InputRows(embedding, terms, changes);
    const isGiven: IsGiven = (fact) =>
      terms.isGiven(fact) ??
      (input.isGiven(fact) || retraction.isStated(fact) || levels.isGiven(fact));

    const run = this.boundedRun(budget);
    await run();
    levels.noteGains();
    let doubts: Doubt[] = [...input.withdrawn, ...terms.withdrawn].map((fact) => ({
      ...fact,
      level: 0,
    }));
    doubts = doubts.concat(levels.doubts());
    let roundsLeft = SPARE_ROUNDS + 3 * workspace.level;
    do {
      if (doubts.length > 0 && roundsLeft-- === 0) throw new StartOver('the levels do not settle');
      const rules = this.rules();
      await finish(levels.suspect(doubts, rules, isGiven));
      const going = await finish(new Support(rules, isGiven, effort).unsupported(doubts));
      terms.forget(going);
      const lost = retraction.remove(going, input.demote());
      levels.resume(lost);
      retraction.makeUpFor(lost, effort);
      input.store();
      await run();
      levels.noteGains();
      input.promote(evaluator);
      doubts = levels.doubts();
    } while (doubts.length > 0 || levels.hasResults);
    await finish(levels.finish(this.rules(), isGiven));
    terms.finish();
    evaluator.freeze();
    vocabulary.warnOfIllTyped();
  }

  /** Runs the rules to their fixpoint. Where the model doubles, a fresh one may stop sooner. */
  private boundedRun(budget: Budget): () => Promise<void> {
    const { workspace } = this;
    const { evaluator } = workspace;
    const room = workspace.factCount + (1 << 16);
    const ceiling = workspace.factCount + room;
    const isTooLarge = (): boolean => workspace.factCount > ceiling;
    evaluator.allow(room);
    return async () => {
      evaluator.freeze();
      await workspace.rationing.run(budget, isTooLarge);
      if (isTooLarge() || evaluator.isCutShort) throw new StartOver('the model keeps growing');
    };
  }

  private rules(): Instances[] {
    const { justifications, terms, retraction, workspace } = this;
    const makers = workspace.evaluator.installed.filter(({ makesTerms }) => makesTerms);
    for (const maker of makers)
      if (!justifications.has(maker)) justifications.set(maker, terms.justificationsBy(maker));
    return [...retraction.rules, ...makers.flatMap((maker) => justifications.get(maker)!)];
  }
}

import type { Obligation } from '../compiler/lower.js';
import type { Budget } from '../engine/budget.js';
import type { Sizes } from '../engine/database.js';
import { ruleName } from '../logic/rule.js';
import { COARSE_FOLD, FineFold, type Fold } from './chase-folds.js';
import type { Workspace } from './workspace.js';

/** The chase stops this far below the depth that the goal's size could need, or once it has made this many terms beyond its first step's. */
export const MOST_DEPTH = 1024;
export const MOST_NEW_TERMS = 500_000;

/** A fine fold's cycles are longer than the goal, within these limits. */
const [LEAST_PERIOD, MOST_PERIOD] = [3, 64];

/** The term for one `exists` variable of one rule, given the values that the body passes to the head. */
type WitnessFor = (place: string, frontier: readonly number[]) => number;

/** The restricted chase, breadth first: each step gives new terms to every `exists` rule instance whose head does not hold yet. */
export class Chase {
  depth = 0;
  ended: boolean;
  private readonly made = new Set<number>();
  /** The first step is as large as the data makes it, and does not count towards the bound. */
  private firstStepSize = Infinity;
  private readonly start: Sizes;
  private lastFired?: Obligation;
  /** For each obligation, how many of its triggers have been seen to. */
  private seen: number[];

  /** The workspace is saturated. */
  constructor(
    private readonly workspace: Workspace,
    private readonly goalSize = 0,
  ) {
    this.start = workspace.database.sizes();
    this.seen = workspace.plan.obligations.map(() => 0);
    this.ended = this.seen.length === 0;
  }

  /** Why the chase may go no further, if so. */
  get bound(): string | undefined {
    const depth = MOST_DEPTH + this.goalSize;
    const reached = this.depth >= depth ? `depth ${depth}` : this.isFull ? `${MOST_NEW_TERMS} new terms` : undefined;
    return reached && this.lastFired && `the chase of rule ${ruleName(this.lastFired.rule)} had not ended at its bound of ${reached}`;
  }

  /** Steps until the chase ends, meets a clash, or reaches its bound or `depth`. */
  async deepen(depth: number, budget: Budget, despiteClashes = false): Promise<void> {
    while (!this.ended && this.bound === undefined && this.depth < depth && (despiteClashes || !this.workspace.clashed)) {
      this.ended = !(await this.step(budget, despiteClashes, () => this.newTerm(), () => this.isFull));
      if (this.depth++ === 0) this.firstStepSize = this.made.size;
    }
  }

  /**
   * Runs `work` on a finite model: the chase goes on, but instances that differ only in terms it made share their witnesses.
   * That model may hold more than is entailed, so it can refute a goal but not prove one.
   */
  folded<T>(budget: Budget, work: () => Promise<T>): Promise<T> {
    return this.foldedBy(() => COARSE_FOLD, budget, work);
  }

  /** The same, and if `work` gives undefined, once more on a larger model that shares less. */
  async anyFolded<T>(budget: Budget, work: () => Promise<T | undefined>): Promise<T | undefined> {
    const period = Math.min(Math.max(this.goalSize + 1, LEAST_PERIOD), MOST_PERIOD);
    return (await this.folded(budget, work)) ?? this.foldedBy((isMade) => new FineFold(this.workspace.database, this.start, isMade, period), budget, work);
  }

  private get isFull(): boolean {
    return this.made.size >= this.firstStepSize + MOST_NEW_TERMS;
  }

  private async foldedBy<T>(foldOf: (isMade: (term: number) => boolean) => Fold, budget: Budget, work: () => Promise<T>): Promise<T> {
    const seen = [...this.seen];
    const shared = new Map<string, number>();
    const reused = new Set<number>();
    const isMade = (term: number): boolean => this.made.has(term) || reused.has(term);
    const fold = foldOf(isMade);
    const share = (place: string, frontier: readonly number[]): number => {
      const key = `${place} ${frontier.map((term) => (isMade(term) ? fold.look(term, shared.size) : term)).join()}`;
      if (!shared.has(key)) shared.set(key, this.workspace.fresh());
      reused.add(shared.get(key)!);
      return shared.get(key)!;
    };
    try {
      return await this.workspace.tentatively(async () => {
        for (let fired = true; fired && !this.workspace.clashed; fired = await this.step(budget, false, share)) fold.prepare();
        return work();
      });
    } finally {
      this.seen = seen;
    }
  }

  private newTerm(): number {
    const term = this.workspace.fresh();
    this.made.add(term);
    return term;
  }

  /** Whether anything fired. It leaves instances for later once there are `enough` terms. */
  private async step(budget: Budget, despiteClashes: boolean, witnessFor: WitnessFor, enough?: () => boolean): Promise<boolean> {
    const { database, plan } = this.workspace;
    let fired = false;
    for (const [serial, obligation] of plan.obligations.entries()) {
      const [triggers, satisfied] = [obligation.trigger, obligation.satisfied].map(({ predicate, args }) => database.relation(predicate, args.length));
      const { arity } = triggers;
      for (; this.seen[serial] < triggers.size && !enough?.(); this.seen[serial]++) {
        const start = this.seen[serial] * arity;
        if (satisfied.find(triggers.rows, start) >= 0) continue;
        const frontier = Array.from(triggers.rows.subarray(start, start + arity));
        const witnesses = obligation.witness.args.slice(arity).map((_, position) => witnessFor(`${serial}.${position}`, frontier));
        this.workspace.assume(obligation.witness.predicate, [...frontier, ...witnesses]);
        this.lastFired = obligation;
        fired = true;
        if (budget.due) await budget.pause('evaluating', database.factCount);
      }
    }
    if (fired) await this.workspace.saturate(budget, despiteClashes);
    return fired;
  }
}

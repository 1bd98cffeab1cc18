/** Thrown where bringing a model up to date is unsound, or costs more than deriving it anew. */
export class StartOver extends Error {}

/** What each kind of work costs, in steps along an index's chain. */
export const COST = { lookUp: 20, fact: 40 };

/** The work that an update may still take. */
export class Effort {
  private sincePause = 0;

  constructor(private left: number) {}

  spend(work: number): void {
    this.sincePause += work;
    if ((this.left -= work) < 0) throw new StartOver('the change reaches too far');
  }

  /** True now and then, when long work should let others run. */
  isPauseDue(): boolean {
    if (this.sincePause < 1 << 14) return false;
    this.sincePause = 0;
    return true;
  }
}

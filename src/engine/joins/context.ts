import type { Workbench } from '../sets/workbench.js';
import type { LimitCheck } from '../storage/arrays.js';
import type { Compare } from '../storage/database.js';
import type { Dictionary } from '../storage/dictionary.js';
import type { Pattern } from './clause.js';
import type { Feed } from './feed.js';

/** What a join needs from the run that it is part of. */
export interface JoinContext {
  readonly feedOf: (pattern: Pattern) => Feed;
  readonly dictionary: Dictionary;
  readonly compare: Compare;
  readonly check: LimitCheck;
  /** Whether a join may read rows that no round has shown yet. */
  readonly readsAhead: boolean;
  /** Scratch memory for ids of so many words. */
  readonly workbench: (width: number) => Workbench;
}

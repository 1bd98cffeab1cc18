/**
 * When a join changes its method. Costs are in loop iterations. No answer depends on these, and
 * tests lower them to reach each method on small data.
 */
export const TUNING = {
  /**
   * Estimates miss skew, such as one node with most of the edges. So a routine that has cost
   * `patience` times what a rival should gives that rival a trial, of `trial` times its cost.
   */
  patience: 16,
  trial: 4,
  /** What loops may spend before another method is even considered. */
  headStart: 1 << 14,
  /** What it costs to start a set join on few terms, to read a row into a matrix, and to index one. */
  setUp: 2000,
  groupRow: 1,
  indexRow: 2,
  /** Scanning so many rows costs as much as adding one to a large hash table. */
  scannedForOneRow: 32,
  /** For less work, waking another thread costs more than it saves. */
  leastShared: 1 << 13,
};

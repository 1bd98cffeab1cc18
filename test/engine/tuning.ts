// Settings under which a few facts take the ways that otherwise only millions do.

import { Worker } from 'node:worker_threads';
import { SharedTeam } from '../../src/engine/sets/shared-team.js';
import { TUNING } from '../../src/engine/tuning.js';
import { QUOTA } from '../../src/reasoner/rationing.js';

/** `npm test` builds the helpers' script first. */
export const TEAM = new SharedTeam(2, (board, thread) => {
  const script = new URL('../../dist/join-worker.js', import.meta.url);
  const worker = new Worker(script, { workerData: { board, thread }, execArgv: [] });
  const helper = { hasEnded: false, post: (posting) => worker.postMessage(posting) };
  worker.on('exit', () => (helper.hasEnded = true)).unref();
  return helper;
});

const AT_ONCE = {
  headStart: 0,
  setUp: 0,
  groupRow: 0,
  indexRow: 0,
  leastShared: 0,
  scannedForOneRow: 1e6,
};

export const TUNINGS = {
  'as shipped': {},
  'with set joins, intersections and threads at once': { tuning: AT_ONCE, team: TEAM },
  'with demand for any rule that derives a fact': { quota: { facts: 0, perInputFact: 0 } },
  'with demand after a few facts, and set joins': {
    tuning: AT_ONCE,
    quota: { facts: 4, perInputFact: 0 },
  },
};

const SHIPPED = { tuning: { ...TUNING }, quota: { ...QUOTA } };

/** The settings are global, so the tests that use this must be serial. */
export async function tuned<T>(settings, work: () => Promise<T>): Promise<T> {
  Object.assign(TUNING, settings.tuning);
  Object.assign(QUOTA, settings.quota);
  try {
    return await work();
  } finally {
    Object.assign(TUNING, SHIPPED.tuning);
    Object.assign(QUOTA, SHIPPED.quota);
  }
}

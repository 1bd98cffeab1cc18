// The conformance cases, exported and run: each gives its verdict, or is refused with the reason.
import test from 'ava';
import { execFileSync } from 'node:child_process';
import { createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadProgram } from '../../src/embedding/regimes.js';
import { InputError } from '../../src/logic/errors.js';
import { Graph } from '../../src/rdf/graph.js';
import { readBytes } from '../../src/rdf/read.js';
import { CASES, HAS_SUITES, loadCase, SHARED } from '../support/suites.js';
import {
  eprover,
  exported,
  FORWARD,
  isInstalled,
  runAll,
  RUNNABLE,
  THOROUGH,
  verdictOf,
} from './engines.js';

const SUITES = new Set(CASES.map(({ suite }) => suite));

/** Only these may be refused: a chase, reasoning by cases, and extensional RDFS beyond the direct embedding. */
const EXCUSE = /has no 'exists'|may not be enough here|@extensional/;

/** How many cases of a suite run by default. All of `horn` do, but on FLORA-2. */
const SAMPLE = { clingo: 4, dl: 3, souffle: 1, tptp: 1, flora2: 0 };

function sample(target: string, suite: string) {
  // A finite domain is no part of a program, and `export` takes none.
  const cases = CASES.filter((each) => each.suite === suite && each.domain === undefined);
  const size = THOROUGH
    ? Infinity
    : suite !== 'horn'
      ? SAMPLE[target]
      : target === 'flora2'
        ? 2
        : Infinity;
  const count = Math.min(size, cases.length);
  return Array.from(
    { length: count },
    (_, at) => cases[Math.floor(((at + 0.5) * cases.length) / count)],
  );
}

if (!HAS_SUITES) test.skip('the conformance cases', () => {});

for (const target of RUNNABLE) {
  for (const suite of SUITES) {
    const cases = sample(target, suite);
    if (cases.length === 0) continue;
    // FLORA-2 works from the goal down, which takes too long with the rules of OWL 2 RL.
    const feasible = target !== 'flora2' || cases.every(({ regime }) => regime !== 'owl2rl');
    (isInstalled(target) && feasible ? test.serial : test.serial.skip)(
      `${suite} on ${target}`,
      async (t) => {
        t.timeout(1_800_000);
        const runs = [];
        for (const each of cases) {
          const { problem, goal } = await loadCase(each);
          // The OWL 2 RL rules derive only some of these conclusions.
          const expected =
            suite === 'owl2-rl-positive' ? await verdictOf(problem, goal) : each.expect;
          try {
            runs.push({ ...each, expected, program: await exported(target, problem, goal) });
          } catch (error) {
            if (!(error instanceof InputError) || target === 'dl' || suite === 'horn') throw error;
            t.regex(error.message, EXCUSE, each.name);
          }
        }
        // Beyond `horn`, E chains forward, and need not finish.
        const mayGiveUp = target === 'tptp' && suite !== 'horn';
        const programs = runs.map(({ program }) => program);
        const outcomes = mayGiveUp
          ? programs.map((program) => eprover(program, 3, FORWARD))
          : await runAll(target, programs);
        const open = runs.filter(
          (each, at) => outcomes[at].verdict === 'unknown' && (each.unknownAllowed || mayGiveUp),
        );
        runs.forEach((each, at) =>
          t.is(outcomes[at].verdict, open.includes(each) ? 'unknown' : each.expected, each.name),
        );
        if (THOROUGH)
          t.log(
            `${runs.length - open.length} verdicts, ${cases.length - runs.length} refused, ${open.length} unfinished`,
          );
      },
    );
  }
}

(HAS_SUITES && isInstalled('souffle') ? test.serial : test.serial.skip)(
  'Soufflé derives the RDFS closure of LUBM(1) from a folder',
  async (t) => {
    const folder = mkdtempSync(join(tmpdir(), 'psilog-lubm-'));
    t.teardown(() => rmSync(folder, { recursive: true }));
    execFileSync(`${SHARED}workloads/make`, ['lubm', '1', folder]);
    const graph = new Graph();
    await readBytes(graph, 'data.nt', createReadStream(join(folder, 'data.nt')));
    const [{ closure }] = await runAll('souffle', [
      await exported('souffle', { graph, program: loadProgram(['rdfs']) }, undefined, {
        folder: true,
      }),
    ]);
    t.is(closure.length, 163043);
  },
);

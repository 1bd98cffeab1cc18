// Hands a problem to the proof checker, which knows no dictionary or table.
import type { Problem } from '../embedding/problem.js';
import type { Budget } from '../engine/budget.js';
import { DATA } from '../logic/molecule.js';
import type { Goal } from '../logic/program.js';
import type { Verification } from '../verify/proof.js';
import type { Given } from '../verify/theory.js';
import { verify } from '../verify/verify.js';

const CALLS_BETWEEN_CHECKS = 1024;

function* inputOf({
  graph: { dictionary, triples, origins },
  tables = new Map(),
}: Problem): Generator<Given> {
  const texts = new Array<string>(dictionary.size);
  const textOf = (id: number): string => (texts[id] ??= dictionary.text(id));
  let origin = -1;
  for (let row = 0; row < triples.size; row++) {
    while (origins[origin + 1]?.start <= row) origin++;
    const { rows } = triples;
    yield {
      predicate: DATA,
      terms: [textOf(rows[3 * row]), textOf(rows[3 * row + 1]), textOf(rows[3 * row + 2])],
      file: origins[origin]?.name,
    };
  }
  for (const [predicate, { rows, size, arity }] of tables) {
    for (let row = 0; row < size; row++)
      yield {
        predicate,
        terms: Array.from<number, string>(rows.subarray(row * arity, (row + 1) * arity), textOf),
      };
  }
}

/** `proof` is parsed JSON. Without a goal, it is checked against the one that it states. */
export async function verifyProof(
  problem: Problem,
  proof: unknown,
  goal: Goal | undefined,
  budget: Budget,
): Promise<Verification> {
  const { program, datatypes, customDatatypes } = problem;
  let calls = 0;
  const pause = (): Promise<void> | undefined =>
    ++calls % CALLS_BETWEEN_CHECKS === 0 && budget.due
      ? budget.pause('matching', problem.graph.triples.size)
      : undefined;
  await problem.graph.read(() => Promise.resolve());
  return verify(proof, {
    program,
    datatypes,
    customDatatypes,
    goal,
    input: { [Symbol.iterator]: () => inputOf(problem) },
    pause,
  });
}

// Running out of memory kills a process with no verdict, so the command stops itself a little earlier.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { totalmem } from 'node:os';
import type * as V8 from 'node:v8';
import { DEFAULT_MAX_FACTS, LimitError } from '../library/internal.js';

const MEBIBYTE = 1 << 20;
/** A row, its hash slot and its indexes, with room for a table to double. */
const BYTES_PER_FACT = 64;
/** Rules and goals are objects on the heap. */
const BYTES_PER_TOKEN = 200;
const BYTES_PER_GOAL_TRIPLE = 600;
/** Small inputs run however little room seems to be left. */
const FEWEST_FACTS = 100_000;
/** What Node needs to go on until the next check, and to say why it stops. */
const RESERVE = 32 * MEBIBYTE;
/** The part of V8's heap limit that is for new objects. */
const YOUNG_GENERATION = 48 * MEBIBYTE;
/** V8 collects garbage before the heap is this full, unless most of it is live. */
const FULL_HEAP = 0.8;

/** Each `ulimit` on memory as Linux lists it, and the figure of the process that counts against it. */
const ULIMITS = [
  [/^Max address space +(\d+)/m, /^VmSize:\s+(\d+) kB/m],
  [/^Max data size +(\d+)/m, /^VmData:\s+(\d+) kB/m],
];

/** Empty on a system without /proc. */
function aboutProcess(file: string): string {
  try {
    return readFileSync(`/proc/self/${file}`, 'latin1');
  } catch {
    return '';
  }
}

/** The bytes that are left in the machine, the control group and the ulimits. */
function room(): number {
  const limits = aboutProcess('limits');
  const underUlimits = ULIMITS.flatMap(([limit, usage]) => {
    const bytes = limit.exec(limits)?.[1];
    return bytes === undefined
      ? []
      : Number(bytes) - 1024 * Number(usage.exec(aboutProcess('status'))?.[1] ?? 0);
  });
  return Math.min(
    Math.min(totalmem(), process.constrainedMemory() || Infinity) - process.memoryUsage.rss(),
    ...underUlimits,
  );
}

/** The default of `--max-facts`. */
export function factsThatFit(): number {
  return Math.min(
    DEFAULT_MAX_FACTS,
    Math.max(1, Math.floor(room() / BYTES_PER_FACT / FEWEST_FACTS)) * FEWEST_FACTS,
  );
}

function checkRoom(needed: number, purpose: string): void {
  if (room() - needed < RESERVE)
    throw new LimitError(
      `the memory limit was reached${purpose}: the system allows this process no more`,
    );
  const v8 = createRequire(import.meta.url)('node:v8') as typeof V8;
  const limit = v8.getHeapStatistics().heap_size_limit - YOUNG_GENERATION;
  const old = v8
    .getHeapSpaceStatistics()
    .filter(({ space_name: name }) => !name.startsWith('new_'));
  if (
    limit > 0 &&
    old.reduce((sum, space) => sum + space.space_used_size, needed) > FULL_HEAP * limit
  ) {
    throw new LimitError(
      `the memory limit was reached${purpose}: Node's heap of ${Math.round(limit / MEBIBYTE)} MB is too small (--max-old-space-size in NODE_OPTIONS)`,
    );
  }
}

/** For the pauses of a long run. A short one never loads `node:v8`. */
export function checkMemory(): void {
  checkRoom(0, '');
}

/** Rules are parsed without a pause, so their need is judged beforehand. */
export function checkRoomForRules<Source extends { readonly name: string; readonly text: string }>(
  source: Source,
): Source {
  if (source.text.length * BYTES_PER_TOKEN < RESERVE) return source;
  let tokens = 0;
  for (const token = /<[^<>\s]*>|"[^"\n]*"|%.*|[\w:?]+|->|\S/g; token.test(source.text);) tokens++;
  checkRoom(
    tokens * BYTES_PER_TOKEN,
    ` by ${source.name}, whose facts would take far less as data or --facts`,
  );
  return source;
}

/** The same for turning a goal into a query. */
export function checkRoomForGoal(triples: number): void {
  if (triples * BYTES_PER_GOAL_TRIPLE > RESERVE / 4)
    checkRoom(triples * BYTES_PER_GOAL_TRIPLE, ' by the goal');
}

/** The runtime's own ways of saying that it is out of room are limits too. Any other error is returned as it is. */
export function exhaustionAsLimit(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof LimitError) return error;
  if (/^Maximum call stack size/.test(error.message))
    return new LimitError('the limit on nesting depth was reached: the stack is full');
  const exhausted =
    /allocation failed|^Failed to allocate|^Invalid string length|^Cannot create a string longer|maximum size exceeded/;
  return exhausted.test(error.message)
    ? new LimitError(`the memory limit was reached: ${error.message}`)
    : error;
}

import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { DEFAULT_MAX_FACTS } from '../engine/budget.js';

/** A row, its hash slot and its indexes, with room for a table to double. */
const BYTES_PER_FACT = 64;
/** Small inputs run however little room seems to be left. */
const FEWEST_FACTS = 100_000;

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

function roomUnderUlimits(): number[] {
  const limits = aboutProcess('limits');
  return ULIMITS.flatMap(([limit, usage]) => {
    const bytes = limit.exec(limits)?.[1];
    return bytes === undefined ? [] : Number(bytes) - 1024 * Number(usage.exec(aboutProcess('status'))?.[1] ?? 0);
  });
}

/** The default of `--max-facts`: what fits in the machine, the control group and the ulimits. */
export function factsThatFit(): number {
  const physical = Math.min(totalmem(), process.constrainedMemory() || Infinity) - process.memoryUsage.rss();
  const facts = Math.min(physical, ...roomUnderUlimits()) / BYTES_PER_FACT;
  return Math.min(DEFAULT_MAX_FACTS, Math.max(1, Math.floor(facts / FEWEST_FACTS)) * FEWEST_FACTS);
}

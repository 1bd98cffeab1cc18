// A thread that scans blocks of lines for scan-threads.ts, in the order given.
import { parentPort, workerData } from 'node:worker_threads';
import { Block } from '../rdf/lines/block.js';
import { scanBlock } from '../rdf/lines/scan.js';

/** The number of blocks done, or -1 until the thread runs. */
const done = workerData as Int32Array;

parentPort?.on('message', ({ buffer, capacity }: Pick<Block, 'buffer' | 'capacity'>) => {
  scanBlock(new Block(buffer, capacity));
  Atomics.add(done, 0, 1);
  parentPort?.postMessage(null);
});
Atomics.store(done, 0, 0);

// One process of the section `updates`: updating.ts LIBRARY DATA REGIME UPDATES. It prints its figures as JSON.
import { deepEqual } from 'node:assert/strict';
import { createReadStream, readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import type * as Psilog from '../src/index.js';
import { median } from './measure.js';
import { LUBM } from './workloads/lubm.js';

export interface UpdateFigures {
  /** Seconds, each with the questions after it. */
  readonly fresh: number;
  readonly first: number;
  readonly adding: number;
  readonly removing: number;
  /** Before any update, after the timed ones, and after those that cancel out. */
  readonly loaded: Memory;
  readonly updated: Memory;
  readonly churned: Memory;
}

/** In bytes. The first has what the allocator keeps for reuse, and the second room that arrays never use. */
export interface Memory {
  readonly resident: number;
  readonly allocated: number;
}

const [library, path, regime, churn] = process.argv.slice(2);
const { load } = (await import(pathToFileURL(library).href)) as typeof Psilog;

const BATCH = 100;
const ROUNDS = 5;
const UPDATES_BETWEEN_QUESTIONS = 1000;
const QUERY = readFileSync(`${LUBM}/queries/q5.rq`, 'utf8');
const UB = 'http://swat.cse.lehigh.edu/onto/univ-bench.owl#';
const DEPARTMENT = 'http://www.Department0.University0.edu';

const nTriples = (lines: readonly string[]): Psilog.Document => ({
  text: lines.join('\n'),
  format: 'ntriples',
});

/** Five triples about a student whom the data lacks, and whom the query finds. */
const newStudent = (name: string): string[] =>
  [
    `<http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <${UB}GraduateStudent>`,
    `<${UB}name> "${name}"`,
    `<${UB}memberOf> <${DEPARTMENT}>`,
    `<${UB}takesCourse> <${DEPARTMENT}/GraduateCourse0>`,
    `<${UB}advisor> <${DEPARTMENT}/FullProfessor0>`,
  ].map((rest) => `<${DEPARTMENT}/${name}> ${rest} .`);

/** For each round, instance triples from all over the data, and those of new students. */
function batches(): { old: string[]; novel: string[] }[] {
  const lines = readFileSync(path, 'utf8')
    .split('\n')
    .filter((line) => line.startsWith('<http://www.Department'));
  const step = Math.floor(lines.length / BATCH);
  return Array.from({ length: ROUNDS + 1 }, (_, round) => ({
    // A copy, since a part of a string keeps the whole in memory.
    old: structuredClone(Array.from({ length: BATCH }, (_, nth) => lines[nth * step + round])),
    novel: Array.from({ length: BATCH / 5 }, (_, nth) => newStudent(`New${round}-${nth}`)).flat(),
  }));
}

async function ask(model: Psilog.Model): Promise<number[]> {
  let answers = 0;
  for await (const answer of (await model.sparql(QUERY)) as Psilog.Bindings) answers += answer.size;
  return [answers, (await model.closure()).size];
}

async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Array buffers are freed a little after their collection. */
async function memoryInUse(): Promise<Memory> {
  for (let turn = 0; turn < 3; turn++) {
    gc!();
    await delay(50);
  }
  const { rss, heapUsed, arrayBuffers } = process.memoryUsage();
  return { resident: rss, allocated: heapUsed + arrayBuffers };
}

const [opening, ...rounds] = batches();
let model!: Psilog.Model;
let answers: number[] = [];
const fresh = await seconds(async () => {
  model = await load({ text: createReadStream(path), name: path }, { regime });
  answers = await ask(model);
});
const loaded = await memoryInUse();

const timed = (update: Psilog.Update): Promise<number> =>
  seconds(async () => {
    await model.update(update);
    answers = await ask(model);
  });
const first = await timed({ add: nTriples(opening.novel) });
const [adding, removing]: number[][] = [[], []];
for (const { old, novel } of rounds) {
  adding.push(await timed({ add: nTriples(novel) }));
  removing.push(await timed({ remove: nTriples(old) }));
}
const updated = await memoryInUse();

for (let count = 0; count < Number(churn); count += 2) {
  const student = nTriples(newStudent(`Passing${count}`));
  await model.update({ add: student });
  if (count % UPDATES_BETWEEN_QUESTIONS === 0) await ask(model);
  await model.update({ remove: student });
}
deepEqual(await ask(model), answers, 'the updates did not cancel out');
const churned = await memoryInUse();

const gone = new Set(rounds.flatMap(({ old }) => old));
const kept = readFileSync(path, 'utf8')
  .split('\n')
  .filter((line) => !gone.has(line));
const added = [opening, ...rounds].flatMap(({ novel }) => novel);
const expected = await ask(await load(nTriples(kept.concat(added)), { regime }));
deepEqual(await ask(model), expected, 'a fresh model gives other answers');

const figures: UpdateFigures = {
  fresh,
  first,
  adding: median(adding),
  removing: median(removing),
  loaded,
  updated,
  churned,
};
console.log(JSON.stringify(figures));

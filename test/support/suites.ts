import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { loadProgram } from '../../src/embedding/regimes.js';
import { translateGoal } from '../../src/embedding/translate.js';
import { Graph } from '../../src/rdf/graph.js';
import { readBytes } from '../../src/rdf/read.js';
import { expand, graphOf } from './problems.js';

export const SHARED = fileURLToPath(new URL('../../../shared/', import.meta.url));
export const SUITES = `${SHARED}suites/`;
export const HAS_SUITES = existsSync(SUITES);

export interface Case {
  suite: string;
  name: string;
  regime: string;
  expect: string;
  unknownAllowed?: boolean;
  data?: string[];
  goal?: string;
  dataText?: string;
  goalText?: string;
  datatypes?: string[];
  domain?: string[];
  goalDomain?: string[];
}

export const readSuite = (file: string) => JSON.parse(readFileSync(SUITES + file, 'utf8'));

export const readLines = (file: string) =>
  readFileSync(SUITES + file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Every entailment and consistency case. Empty where the suites are missing. */
export const CASES: Case[] = HAS_SUITES
  ? [
      ...readSuite('papers.json').cases,
      ...readSuite('w3c.json'),
      ...readLines('w3c-rdf12-semantics.jsonl'),
    ]
  : [];

async function graphOfFiles(files: string[]) {
  const graph = new Graph();
  for (const file of files) {
    const chunks = (async function* () {
      yield readFileSync(SUITES + file);
    })();
    await readBytes(graph, file, chunks, { base: pathToFileURL(SUITES + file).href });
  }
  return graph;
}

const programs = new Map();

/** The case's problem, and its goal if it has one. */
export async function loadCase({ suite, regime, data, goal, dataText, goalText, datatypes }: Case) {
  const syntax = suite?.startsWith('rdf12') ? 'ttl' : 'n3';
  if (!programs.has(regime)) programs.set(regime, loadProgram([regime]));
  const graph =
    dataText === undefined ? await graphOfFiles(data) : await graphOf(dataText, `data.${syntax}`);
  const goalGraph =
    goalText !== undefined
      ? await graphOf(goalText, `goal.${syntax}`)
      : goal && (await graphOfFiles([goal]));
  return {
    problem: { graph, program: programs.get(regime), datatypes: datatypes?.map(expand) },
    goal: goalGraph ? translateGoal(goalGraph) : undefined,
  };
}

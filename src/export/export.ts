import type { Theory } from '../embedding/theory.js';
import { Budget } from '../engine/budget.js';
import { inputError } from '../logic/errors.js';
import type { ExportOptions, Printer } from './target.js';

export type { ExportOptions };

export interface Target {
  readonly summary: string;
  /** Whether it writes several files when it is given a folder. */
  readonly folder?: boolean;
  /** Whether it takes the user's first-order axioms. */
  readonly axioms?: boolean;
  /** Whether it can list the answers to a query. */
  readonly answers?: boolean;
  /** Whether the exported program reads the data itself, so that none need be given. */
  readonly readsData?: boolean;
  readonly load: () => Promise<Printer>;
}

export interface ExportedFile {
  readonly name: string;
  readonly chunks: AsyncIterable<string | Uint8Array>;
}

export const TARGETS: Readonly<Record<string, Target>> = {
  flora2: {
    summary: 'F-Logic, for FLORA-2 and ErgoAI',
    answers: true,
    load: async () => (await import('./targets/flora2.js')).printFlora2,
  },
  souffle: {
    summary: 'Datalog, for Soufflé',
    answers: true,
    folder: true,
    load: async () => (await import('./targets/souffle.js')).printSouffle,
  },
  clingo: {
    summary: 'an answer set program, for clingo',
    answers: true,
    load: async () => (await import('./targets/clingo.js')).printClingo,
  },
  tptp: {
    summary: 'first-order logic, for E and other provers',
    answers: true,
    axioms: true,
    load: async () => (await import('./targets/tptp/tptp.js')).printTptp,
  },
  owl: {
    summary: 'the DL-Lite knowledge base of -r erdfs, for OWL 2 QL tools',
    load: async () => (await import('./targets/owl/owl.js')).printOwl,
  },
  dl: {
    summary: 'one rule file, for psilog itself',
    answers: true,
    load: async () => (await import('./targets/dl.js')).printDl,
  },
  spark: {
    summary: 'a PySpark job, for data beyond one machine',
    folder: true,
    readsData: true,
    load: async () => (await import('./targets/spark/spark.js')).printSpark,
  },
};

const CHUNK_LENGTH = 1 << 16;

async function* chunksOf(lines: Iterable<string>, budget: Budget): AsyncIterable<string> {
  let chunk = '';
  let count = 0;
  for (const line of lines) {
    chunk += `${line}\n`;
    count++;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
    if (budget.due) await budget.pause('writing', count);
  }
  if (chunk !== '') yield chunk;
}

/** One file, unless `options.folder` is set. What the target cannot express is an InputError, thrown before any chunk. */
export async function exportTheory(
  theory: Theory,
  target: string,
  options: ExportOptions = {},
): Promise<ExportedFile[]> {
  if (!Object.hasOwn(TARGETS, target))
    throw inputError(`there is no target ${target}`, {
      hint: `The targets are ${Object.keys(TARGETS).join(', ')}.`,
    });
  if (options.axioms !== undefined && !TARGETS[target].axioms) {
    throw inputError(`${target} cannot express first-order axioms`, {
      file: options.axioms.name,
      hint: 'Export to tptp.',
    });
  }
  if (theory.columns !== undefined && !TARGETS[target].answers) {
    const able = Object.keys(TARGETS).filter((name) => TARGETS[name].answers);
    throw inputError(`${target} cannot list the answers to a query`, {
      hint: `The targets that can are ${able.join(', ')}.`,
    });
  }
  const { budget = new Budget() } = options;
  budget.check();
  const print = await TARGETS[target].load();
  return (await print(theory, { ...options, budget })).map(({ name, lines }) => ({
    name,
    chunks: chunksOf(lines, budget),
  }));
}

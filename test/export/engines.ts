// Runs exports on the real engines, as their headers say to.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { loadProgram } from '../../src/embedding/regimes.js';
import { exportTheory, type ExportOptions } from '../../src/export/export.js';
import { Graph } from '../../src/rdf/graph.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { linesOf } from '../support/problems.js';

/** `PSILOG_EXPORTS=all` runs every case on every engine, and more random ones. */
export const THOROUGH = process.env.PSILOG_EXPORTS === 'all';

export const SEED = 2024;

export interface Exported {
  /** By name, the program first. */
  files: Map<string, string>;
  hasGoal: boolean;
}

export interface Outcome {
  /** One of psilog's verdicts, or `refused`. A prover that gives up says `unknown`. */
  verdict: string;
  /** Sorted lines of terms, from the engines that list the closure where there is no goal. */
  closure?: string[];
}

export async function exported(
  target: string,
  problem,
  goal?,
  options?: ExportOptions,
): Promise<Exported> {
  const files = new Map();
  for (const { name, chunks } of await exportTheory(
    await new Reasoner(problem).theory(goal),
    target,
    options,
  )) {
    let text = '';
    for await (const chunk of chunks) text += chunk;
    files.set(name, text);
  }
  return { files, hasGoal: goal !== undefined };
}

export const textOf = ({ files }: Exported): string => [...files.values()][0];

/** The generalized closure, with one spelling for each value. */
export async function closureOf(problem): Promise<string[]> {
  return linesOf(
    (await new Reasoner(problem).closure({ relation: 'data', despiteClashes: true })).table,
    problem.graph.dictionary,
  );
}

export async function verdictOf(problem, goal?): Promise<string> {
  const reasoner = new Reasoner(problem);
  return (await (goal === undefined ? reasoner.check() : reasoner.entails(goal))).verdict;
}

export function inFolder<T>(files: Iterable<[string, string]>, work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'psilog-export-'));
  try {
    for (const [name, text] of files) writeFileSync(join(folder, name), text);
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A warning fails too: an export should draw none. */
export function run(cwd: string, command: string, args: string[], complaint = /\S/): string {
  const { stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    input: '',
    maxBuffer: 1 << 30,
    timeout: 900_000,
  });
  if (error || complaint.test(stderr))
    throw new Error(
      `${command}: ${error?.message ?? stderr.slice(stderr.search(complaint)).slice(0, 2000)}`,
    );
  return stdout;
}

function verdictFrom(holds: (answer: string) => boolean, hasGoal: boolean): string {
  if (holds('refused')) return 'refused';
  return hasGoal
    ? holds('entailed')
      ? 'entailed'
      : 'not-entailed'
    : holds('inconsistent')
      ? 'inconsistent'
      : 'consistent';
}

export const fromNumeral = (term: string) =>
  /^-?\d+$/.test(term) ? `"${term}"^^<http://www.w3.org/2001/XMLSchema#integer>` : term;

function clingo({ files, hasGoal }: Exported): Outcome {
  const output = inFolder(files, (folder) => run(folder, 'clingo', ['--models=0', 'program.lp']));
  const models = [...output.matchAll(/Answer: \d+[^\n]*\n([^\n]*)/g)];
  if (models.length !== 1) throw new Error(`clingo found ${models.length} answer sets`);
  const atoms = models[0][1].match(/(?:"(?:[^"\\]+|\\[^])*"|[^ "])+/g) ?? ([] as string[]);
  const termsIn = (atom: string) =>
    atom
      .match(/"(?:[^"\\]+|\\[^])*"|-?\d+/g)
      .map((term) =>
        term[0] === '"' ? term.slice(1, -1).replace(/\\(.)/g, '$1') : fromNumeral(term),
      );
  const closure = atoms
    .filter((atom) => atom.startsWith('data('))
    .map((atom) => termsIn(atom).join(' '));
  return {
    verdict: verdictFrom((answer) => atoms.includes(answer), hasGoal),
    closure: closure.sort(),
  };
}

function souffle({ files, hasGoal }: Exported): Outcome {
  return inFolder(files, (folder) => {
    const sizes = run(folder, 'souffle', ['-F', '.', 'program.dl']).split('\n');
    if (!sizes.some((line) => line.startsWith('inconsistent\t')))
      throw new Error('souffle printed no answer');
    const rows = hasGoal
      ? []
      : readFileSync(join(folder, 'data.csv'), 'utf8').split('\n').slice(0, -1);
    return {
      verdict: verdictFrom((answer) => sizes.includes(`${answer}\t1`), hasGoal),
      closure: rows.map((row) => row.split('\t').map(fromNumeral).join(' ')).sort(),
    };
  });
}

export const FORWARD = ['-W', 'SelectComplex'];

export function eprover(
  { files, hasGoal }: Exported,
  seconds = 20,
  strategy = ['--auto'],
): Outcome {
  const output = inFolder(files, (folder) =>
    run(
      folder,
      'eprover',
      [...strategy, '--silent', `--cpu-limit=${seconds}`, 'problem.p'],
      /^(?!.*time limit exceeded).+/m,
    ),
  );
  const status = /SZS status (\w+)/.exec(output)?.[1];
  if (status === 'ResourceOut' || status === 'GaveUp') return { verdict: 'unknown' };
  if (!['Theorem', 'ContradictoryAxioms', 'CounterSatisfiable'].includes(status))
    throw new Error(`eprover: ${output.slice(-2000)}`);
  return {
    verdict: verdictFrom(
      (answer) => answer !== 'refused' && status !== 'CounterSatisfiable',
      hasGoal,
    ),
  };
}

/** One process for all, since it is slow to start. Each file replaces the one before. */
function flora2(all: Exported[]): Outcome[] {
  const files = all.map((each, at): [string, string] => [`program${at}.flr`, textOf(each)]);
  const script = `${files.map(([name]) => `load{'${name}'}`).join(', ')}, \\halt.`;
  const output = inFolder(files, (folder) =>
    run(folder, 'runflora', ['-e', script], /\+\+(Error|Warning|Abort)/),
  );
  const verdicts =
    output.match(/^(entailed|not-entailed|consistent|inconsistent|refused)$/gm) ?? [];
  if (verdicts.length !== all.length)
    throw new Error(`runflora gave ${verdicts.length} verdicts for ${all.length} programs`);
  return verdicts.map((verdict) => ({ verdict }));
}

async function psilog(each: Exported): Promise<Outcome> {
  const problem = {
    graph: new Graph(),
    program: loadProgram([{ name: 'program.dl', text: textOf(each) }]),
  };
  const closure = each.hasGoal ? [] : await closureOf(problem);
  return {
    verdict: await verdictOf(problem, problem.program.goal),
    closure: closure.map((line) => line.replace(/(^| )_:d\d+_/g, '$1_:')).sort(),
  };
}

const BATCH = 10;
const batches = <T>(all: T[]) =>
  Array.from({ length: Math.ceil(all.length / BATCH) }, (_, at) =>
    all.slice(at * BATCH, (at + 1) * BATCH),
  );

const ENGINES: Record<
  string,
  { command?: string; run: (all: Exported[]) => Outcome[] | Promise<Outcome[]> }
> = {
  clingo: { command: 'clingo', run: (all) => all.map(clingo) },
  souffle: { command: 'souffle', run: (all) => all.map(souffle) },
  flora2: { command: 'runflora', run: (all) => batches(all).flatMap(flora2) },
  tptp: { command: 'eprover', run: (all) => all.map((each) => eprover(each)) },
  dl: { run: (all) => Promise.all(all.map(psilog)) },
};

export const RUNNABLE = Object.keys(ENGINES);

/** FLORA-2 takes a second or more for each program, so most tests leave it out by default. */
export const affordable = (targets: string[]) =>
  targets.filter((target) => THOROUGH || target !== 'flora2');

export const runAll = async (target: string, all: Exported[]): Promise<Outcome[]> =>
  ENGINES[target].run(all);

export function isInstalled(target: string): boolean {
  const { command } = ENGINES[target];
  return (
    command === undefined ||
    (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, command)))
  );
}

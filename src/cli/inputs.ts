// From the files that the command line names to problems for the reasoner. Small files are read first, so that their errors come at once.
import { existsSync } from 'node:fs';
import type { Problem } from '../embedding/problem.js';
import { listRegimes, loadProgram, regimeTexts } from '../embedding/regimes.js';
import { translateGoal } from '../embedding/translate.js';
import { TableBuilder, type Table } from '../engine/table.js';
import { DEFAULT_REGIME } from '../library/defaults.js';
import { aritiesOf, datatypeIris } from '../library/settings.js';
import { inputError } from '../logic/errors.js';
import { abbreviator, withStandardPrefixes, type Abbreviate } from '../logic/prefixes.js';
import type { Goal } from '../logic/program.js';
import { readFactsFile, readGraphFile, readRuleFile, readTextFile, resolveImport } from '../node/read-files.js';
import { harmless } from '../parser/diagnostic-text.js';
import { Graph } from '../rdf/graph.js';
import type { ReadOptions } from '../rdf/read.js';
import { warnAboutVocabulary } from '../rdf/vocabulary-warnings.js';
import { Reasoner } from '../reasoner/reasoner.js';
import type { InputOptions, RegimeOptions } from './options.js';
import type { Run } from './run.js';

export interface Inputs {
  readonly graph: Graph;
  /** One for each regime. */
  readonly problems: readonly Problem[];
  /** That of `--goal`. */
  readonly goal?: Goal;
  readonly prefixes: ReadonlyMap<string, string>;
  /** A term in the user's prefixes, fit for the terminal. */
  readonly show: Abbreviate;
}

export interface Loaded extends Inputs {
  readonly problem: Problem;
  readonly reasoner: Reasoner;
}

/** A built-in name wins over a file of that name. What is neither counts as a mistyped name. */
export function isRuleFile(regime: string): boolean {
  return /[/\\]|\.dl$/i.test(regime) || (existsSync(regime) && !listRegimes().some(({ name }) => name === regime));
}

async function readTables(graph: Graph, facts: InputOptions['facts'] = [], options: ReadOptions): Promise<Map<string, Table>> {
  const tables = new Map<string, Table>();
  for (const [name, path] of facts) {
    const table = await readFactsFile(graph.dictionary, path, options);
    const earlier = tables.get(name);
    tables.set(name, earlier === undefined || earlier.size === 0 ? table : appended(earlier, table, name, path));
  }
  return tables;
}

function appended(earlier: Table, later: Table, name: string, file: string): Table {
  if (later.size > 0 && later.arity !== earlier.arity) {
    throw inputError(`${name} has ${later.arity} columns here, but ${earlier.arity} in an earlier file`, { file, line: 1 });
  }
  const both = new TableBuilder(earlier.arity);
  for (const { rows, size, arity } of [earlier, later]) for (let row = 0; row < size; row++) both.push(rows, row * arity);
  return both;
}

export function checkStandardInput(paths: readonly (string | undefined)[]): void {
  if (paths.filter((path) => path === '-').length > 1) throw inputError('standard input (-) can be read only once');
}

function checkSomethingGiven(run: Run, data: readonly string[], { rules, facts, dataComesLater }: InputOptions, regimes?: readonly string[]): void {
  if (dataComesLater || data.length > 0 || rules !== undefined || facts !== undefined || regimes?.some(isRuleFile)) return;
  const hint = 'Name one or more RDF files, or - for standard input.';
  if (regimes === undefined) throw inputError('no data was given', { hint });
  run.report({ severity: 'note', message: 'no data was given, so the graph is empty', hint });
}

/** `named` are the regimes that the user named, if any. */
export function loadInputs(run: Run, data: readonly string[], options: InputOptions, named: readonly string[] | undefined, defaults: readonly string[]): Promise<Inputs> {
  const { report, budget } = run;
  checkStandardInput([...data, options.goal, ...(options.rules ?? []), ...(options.facts ?? []).map(([, path]) => path)]);
  checkSomethingGiven(run, data, options, named);
  return run.loading(async () => {
    const graph = new Graph();
    const contexts = new Map(options.context?.map(([url, path]) => [url, readTextFile(path)]));
    const reading = { base: options.base, contexts, report, budget };

    const tables = await readTables(graph, options.facts, reading);
    const rules = (options.rules ?? []).map(readRuleFile);
    const programs = (named ?? defaults).map((regime) =>
      loadProgram([isRuleFile(regime) ? readRuleFile(regime) : regime, ...rules], { resolve: resolveImport, report, tables: aritiesOf(tables), prefixes: options.prefix }),
    );

    const goalGraph = new Graph();
    if (options.goal !== undefined) await readGraphFile(goalGraph, options.goal, { ...reading, format: options.goal === '-' ? options.from : undefined });
    for (const path of data) await readGraphFile(graph, path, { ...reading, format: options.from, graph: options.graph });
    run.triplesRead = graph.triples.size;
    warnAboutVocabulary(graph, report, programs.length === 1 ? { program: programs[0], alternatives: regimeTexts } : undefined);
    warnAboutVocabulary(goalGraph, report);

    const prefixes = withStandardPrefixes(...programs.map((program) => program.prefixes), goalGraph.prefixes, graph.prefixes, options.prefix ?? []);
    const abbreviate = abbreviator(prefixes);
    const datatypes = datatypeIris(options.datatypes, prefixes);
    return {
      graph,
      problems: programs.map((program) => ({ graph, program, tables, datatypes })),
      goal: options.goal === undefined ? undefined : translateGoal(goalGraph),
      prefixes,
      show: (text) => harmless(abbreviate(text)),
    };
  });
}

export function regimeOf(options: RegimeOptions): string {
  return options.regime ?? DEFAULT_REGIME;
}

/** For the commands that take one regime. The goal is that of `--goal`, or else the `?-` line. */
export async function load(run: Run, data: readonly string[], options: RegimeOptions): Promise<Loaded> {
  const inputs = await loadInputs(run, data, options, options.regime === undefined ? undefined : [options.regime], [DEFAULT_REGIME]);
  const [problem] = inputs.problems;
  const reasoner = new Reasoner(problem, run.report);
  run.reasoners.push({
    regime: regimeOf(options),
    get statistics() {
      return reasoner.statistics;
    },
  });
  return { ...inputs, problem, reasoner, goal: inputs.goal ?? problem.program.goal };
}

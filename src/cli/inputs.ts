// From the files that the command line names to problems for the reasoner. Small files are read first, so that their errors come at once.
import { existsSync } from 'node:fs';
import type { Problem } from '../embedding/problem.js';
import { listRegimes, loadProgram, regimeTexts, type RuleSource } from '../embedding/regimes.js';
import { translateGoal } from '../embedding/translate.js';
import type { Table } from '../engine/storage/table.js';
import { DEFAULT_REGIME } from '../library/defaults.js';
import { aritiesOf, datatypeIris } from '../library/settings.js';
import { addTable } from '../library/tables.js';
import { inputError, InputError } from '../logic/errors.js';
import { abbreviator, withStandardPrefixes, type Abbreviate } from '../logic/prefixes.js';
import type { Goal } from '../logic/program.js';
import {
  readFactsFile,
  readGraphFile,
  readRuleFile,
  readTextFile,
  resolveImport,
} from '../node/read-files.js';
import { harmless } from '../parser/diagnostic-text.js';
import { formatOfPath } from '../rdf/formats.js';
import { Graph } from '../rdf/graph.js';
import type { ReadOptions } from '../rdf/read.js';
import { warnAboutVocabulary } from '../rdf/vocabulary-warnings.js';
import { Reasoner } from '../reasoner/reasoner.js';
import { checkRoomForGoal, checkRoomForRules } from './memory.js';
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

const isBuiltIn = (regime: string): boolean => listRegimes().some(({ name }) => name === regime);

/** A built-in name wins over a file of that name. What is neither counts as a mistyped name. */
export function isRuleFile(regime: string): boolean {
  return /[/\\]|\.dl$/i.test(regime) || (existsSync(regime) && !isBuiltIn(regime));
}

function readRegime(regime: string): string | RuleSource {
  const name = regime.replace(/\.dl$/, '');
  if (name !== regime && isBuiltIn(name) && !existsSync(regime))
    throw inputError('there is no such file', {
      file: regime,
      hint: `The built-in regime is -r ${name}.`,
    });
  return isRuleFile(regime) ? checkRoomForRules(readRuleFile(regime)) : regime;
}

function resolve(specifier: string, importer: string): RuleSource | undefined {
  const source = resolveImport(specifier, importer);
  return source && checkRoomForRules(source);
}

async function readGraph(graph: Graph, path: string, options: ReadOptions): Promise<void> {
  try {
    await readGraphFile(graph, path, options);
  } catch (error) {
    if (!(error instanceof InputError && /\.dl$/i.test(path) && existsSync(path))) throw error;
    throw inputError('this is a rule file, not RDF', {
      file: path,
      hint: 'Give it with --rules or -r. Its ?- line is then the goal.',
    });
  }
}

export function checkStandardInput(paths: readonly (string | undefined)[]): void {
  if (paths.filter((path) => path === '-').length > 1)
    throw inputError('standard input (-) can be read only once');
}

function checkSomethingGiven(
  run: Run,
  data: readonly string[],
  { rules, facts, dataComesLater }: InputOptions,
  regimes?: readonly string[],
): void {
  if (
    dataComesLater ||
    data.length > 0 ||
    rules !== undefined ||
    facts !== undefined ||
    regimes?.some(isRuleFile)
  )
    return;
  const hint = 'Name one or more RDF files, or - for standard input.';
  if (regimes === undefined) throw inputError('no data was given', { hint });
  run.report({ severity: 'note', message: 'no data was given, so the graph is empty', hint });
}

/** `named` are the regimes that the user named, if any. */
export function loadInputs(
  run: Run,
  data: readonly string[],
  options: InputOptions,
  named: readonly string[] | undefined,
  defaults: readonly string[],
): Promise<Inputs> {
  const { report, budget } = run;
  checkStandardInput([
    ...data,
    options.goal,
    ...(options.rules ?? []),
    ...(options.facts ?? []).map(([, path]) => path),
  ]);
  checkSomethingGiven(run, data, options, named);
  return run.loading(async () => {
    const graph = new Graph();
    const contexts = new Map(options.context?.map(([url, path]) => [url, readTextFile(path)]));
    const reading = { base: options.base, contexts, report, budget };

    const tables = new Map<string, Table>();
    for (const [name, path] of options.facts ?? [])
      addTable(
        tables,
        name,
        await readFactsFile(graph.dictionary, path, reading),
        graph.dictionary,
        path,
      );
    const rules = (options.rules ?? []).map(readRuleFile).map(checkRoomForRules);
    const programs = (named ?? defaults).map((regime) =>
      loadProgram([readRegime(regime), ...rules], {
        resolve,
        report,
        tables: aritiesOf(tables),
        prefixes: options.prefix,
      }),
    );

    // --from is meant for the data, or for the pipe if there is one. Other files follow it only where their extension names no format.
    const piped = [...data, options.goal].includes('-');
    const unlessNamed = (path: string): string | undefined =>
      formatOfPath(path) === undefined ? options.from : undefined;
    const goalGraph = new Graph();
    if (options.goal !== undefined)
      await readGraph(goalGraph, options.goal, { ...reading, format: unlessNamed(options.goal) });
    checkRoomForGoal(goalGraph.triples.size);
    for (const path of data)
      await readGraph(graph, path, {
        ...reading,
        format: piped ? unlessNamed(path) : options.from,
        graph: options.graph,
      });
    run.triplesRead = graph.triples.size;
    warnAboutVocabulary(
      graph,
      report,
      programs.length === 1 ? { program: programs[0], alternatives: regimeTexts } : undefined,
    );
    warnAboutVocabulary(goalGraph, report);

    const prefixes = withStandardPrefixes(
      ...programs.map((program) => program.prefixes),
      goalGraph.prefixes,
      graph.prefixes,
      options.prefix ?? [],
    );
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
export async function load(
  run: Run,
  data: readonly string[],
  options: RegimeOptions,
): Promise<Loaded> {
  const inputs = await loadInputs(
    run,
    data,
    options,
    options.regime === undefined ? undefined : [options.regime],
    [DEFAULT_REGIME],
  );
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

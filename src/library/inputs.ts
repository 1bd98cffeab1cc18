// From what a caller hands over to graphs, goals and problems. Nothing of the caller's is kept or changed.
import type { Problem } from '../embedding/problem.js';
import { loadProgram, regimeTexts, type RuleSource } from '../embedding/regimes.js';
import { translateGoal } from '../embedding/translate.js';
import { Budget } from '../engine/budget.js';
import type { Table } from '../engine/storage/table.js';
import { inputError } from '../logic/errors.js';
import { withStandardPrefixes } from '../logic/prefixes.js';
import type { Goal } from '../logic/program.js';
import { Graph } from '../rdf/graph.js';
import type { ReadOptions } from '../rdf/read.js';
import { warnAboutVocabulary } from '../rdf/vocabulary-warnings.js';
import { readData, readRows } from './data.js';
import { aritiesOf, datatypeIris } from './settings.js';
import { addTable } from './tables.js';
import type { CallOptions, Data, InputOptions, RuleFile } from './types.js';

export function budgetOf({ signal, timeout, maxFacts, onProgress }: CallOptions): Budget {
  for (const [name, limit] of Object.entries({ timeout, maxFacts })) {
    if (limit !== undefined && !(limit > 0)) throw inputError(`${name} must be a number above 0`);
  }
  signal?.throwIfAborted();
  return new Budget({ signal, timeout, maxFacts, onProgress });
}

function readOptions({ contexts = {}, onWarning }: InputOptions, budget: Budget): ReadOptions {
  return { contexts: new Map(Object.entries(contexts)), report: onWarning, budget };
}

export async function readGoal(
  goal: Data | undefined,
  options: InputOptions,
  budget: Budget,
): Promise<Goal | undefined> {
  if (goal === undefined) return undefined;
  const graph = new Graph();
  await readData(graph, goal, 'goal', readOptions(options, budget));
  if (options.onWarning) warnAboutVocabulary(graph, options.onWarning);
  return translateGoal(graph);
}

function ruleSource(file: string | RuleFile, stem: string, nth: number): RuleSource {
  const { text, name = nth === 0 ? `${stem}.dl` : `${stem}-${nth + 1}.dl` } =
    typeof file === 'string' ? { text: file } : file;
  return { name, text };
}

export interface Inputs {
  /** One for each regime, over one graph. */
  readonly problems: Problem[];
  readonly names: string[];
  readonly prefixes: ReadonlyMap<string, string>;
}

export async function readInputs(
  data: Data,
  regimes: readonly (string | RuleFile)[],
  options: InputOptions,
  budget: Budget,
): Promise<Inputs> {
  const { customDatatypes, resolveImport: resolve, onWarning: report } = options;
  const given = Object.entries(options.prefixes ?? {});
  const graph = new Graph();
  const tables = new Map<string, Table>();
  for (const [name, rows] of Object.entries(options.facts ?? {}))
    addTable(tables, name, await readRows(name, rows, graph.dictionary, budget), graph.dictionary);
  const rules = [options.rules ?? []].flat().map((file, nth) => ruleSource(file, 'rules', nth));
  const sources = regimes.map((regime, nth) =>
    typeof regime === 'string' ? regime : ruleSource(regime, 'regime', nth),
  );
  const programs = sources.map((source) =>
    loadProgram([source, ...rules], {
      resolve,
      report,
      tables: aritiesOf(tables),
      prefixes: given,
    }),
  );

  await readData(graph, data, 'data', { ...readOptions(options, budget), graph: options.graph });
  if (report)
    warnAboutVocabulary(
      graph,
      report,
      programs.length === 1 ? { program: programs[0], alternatives: regimeTexts } : undefined,
    );
  const prefixes = withStandardPrefixes(
    ...programs.map((program) => program.prefixes),
    graph.prefixes,
    given,
  );
  const datatypes = datatypeIris(options.datatypes, prefixes);
  return {
    problems: programs.map((program) => ({ graph, program, tables, datatypes, customDatatypes })),
    names: sources.map((source) => (typeof source === 'string' ? source : source.name)),
    prefixes,
  };
}

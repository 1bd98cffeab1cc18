// From what a caller hands over to graphs, goals and problems. Nothing of the caller's is kept or changed.
import type * as RDF from '@rdfjs/types';
import type { Problem } from '../embedding/problem.js';
import { loadProgram, type RuleSource } from '../embedding/regimes.js';
import { translateGoal } from '../embedding/translate.js';
import { Budget } from '../engine/budget.js';
import type { Dictionary } from '../engine/dictionary.js';
import { TableBuilder, type Table } from '../engine/table.js';
import { inputError } from '../logic/errors.js';
import { withStandardPrefixes } from '../logic/prefixes.js';
import type { Goal } from '../logic/program.js';
import { Graph } from '../rdf/graph.js';
import { readQuads, termText } from '../rdf/rdfjs.js';
import { readBytes, readText, type ReadOptions } from '../rdf/read.js';
import { aritiesOf, datatypeIris } from './settings.js';
import type { CallOptions, Data, Input, InputOptions, RuleFile } from './types.js';

export function budgetOf({ signal, timeout, maxFacts, onProgress }: CallOptions): Budget {
  for (const [name, limit] of Object.entries({ timeout, maxFacts })) {
    if (limit !== undefined && !(limit > 0)) throw inputError(`${name} must be a number above 0`);
  }
  signal?.throwIfAborted();
  return new Budget({ signal, timeout, maxFacts, onProgress });
}

/** An array holds either quads or inputs. */
function inputsOf(data: Data): readonly Input[] {
  return Array.isArray(data) && data.length > 0 && data[0]?.predicate === undefined ? data : [data as Input];
}

async function read(graph: Graph, data: Data, name: string, options: ReadOptions): Promise<void> {
  for (const given of inputsOf(data)) {
    const input = typeof given === 'string' ? { text: given } : given;
    const has = (key: PropertyKey): boolean => key in Object(input);
    if ([Symbol.iterator, Symbol.asyncIterator, 'on'].some(has)) {
      await readQuads(graph, input as Iterable<RDF.BaseQuad>, { ...options, name });
    } else if (has('text') && 'text' in input && typeof input.text !== 'function') {
      const settings = { ...options, format: input.format, base: input.base };
      await (typeof input.text === 'string' ? readText(graph, input.name ?? name, input.text, settings) : readBytes(graph, input.name ?? name, input.text, settings));
    } else {
      throw inputError(`the ${name} must be a text, a document such as { text, format }, or an iterable or stream of RDF/JS quads`);
    }
  }
}

function readOptions({ contexts = {}, onWarning }: InputOptions, budget: Budget): ReadOptions {
  return { contexts: new Map(Object.entries(contexts)), report: onWarning, budget };
}

export async function readGoal(goal: Data | undefined, options: InputOptions, budget: Budget): Promise<Goal | undefined> {
  if (goal === undefined) return undefined;
  const graph = new Graph();
  await read(graph, goal, 'goal', readOptions(options, budget));
  return translateGoal(graph);
}

function tableOf(name: string, rows: Iterable<readonly RDF.Term[]>, dictionary: Dictionary): Table {
  let table: TableBuilder | undefined;
  for (const row of rows) {
    table ??= new TableBuilder(row.length);
    if (row.length !== table.arity) throw inputError(`row ${table.size + 1} of ${name} has ${row.length} terms, but the first has ${table.arity}`);
    table.push(row.map((term) => dictionary.intern(termText(term))));
  }
  return table ?? new TableBuilder(0);
}

function ruleSource(file: string | RuleFile, stem: string, nth: number): RuleSource {
  const { text, name = nth === 0 ? `${stem}.dl` : `${stem}-${nth + 1}.dl` } = typeof file === 'string' ? { text: file } : file;
  return { name, text };
}

export interface Inputs {
  /** One for each regime, over one graph. */
  readonly problems: Problem[];
  readonly names: string[];
  readonly prefixes: ReadonlyMap<string, string>;
}

export async function readInputs(data: Data, regimes: readonly (string | RuleFile)[], options: InputOptions, budget: Budget): Promise<Inputs> {
  const { customDatatypes, resolveImport: resolve, onWarning: report } = options;
  const given = Object.entries(options.prefixes ?? {});
  const graph = new Graph();
  const tables = new Map(Object.entries(options.facts ?? {}).map(([name, rows]) => [name, tableOf(name, rows, graph.dictionary)]));
  const rules = [options.rules ?? []].flat().map((file, nth) => ruleSource(file, 'rules', nth));
  const sources = regimes.map((regime, nth) => (typeof regime === 'string' ? regime : ruleSource(regime, 'regime', nth)));
  const programs = sources.map((source) => loadProgram([source, ...rules], { resolve, report, tables: aritiesOf(tables), prefixes: given }));

  await read(graph, data, 'data', { ...readOptions(options, budget), graph: options.graph });
  const prefixes = withStandardPrefixes(...programs.map((program) => program.prefixes), graph.prefixes, given);
  const datatypes = datatypeIris(options.datatypes, prefixes);
  return {
    problems: programs.map((program) => ({ graph, program, tables, datatypes, customDatatypes })),
    names: sources.map((source) => (typeof source === 'string' ? source : source.name)),
    prefixes,
  };
}

import { createReadStream, existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Dictionary } from '../engine/dictionary.js';
import { TableBuilder, type Table } from '../engine/table.js';
import { XSD } from '../logic/names.js';
import { literalText } from '../logic/term-text.js';
import type { Graph } from '../rdf/graph.js';
import { readBytes, type ReadOptions } from '../rdf/read.js';

export async function readGraphFile(graph: Graph, path: string, options: ReadOptions = {}): Promise<void> {
  await readBytes(graph, path, path === '-' ? process.stdin : createReadStream(path), { ...options, base: options.base ?? pathToFileURL(path).href });
}

export async function readFactsFile(dictionary: Dictionary, path: string, options: ReadOptions = {}): Promise<Table> {
  const rows = readTextFile(path).split('\n').filter(Boolean).map((line) => line.split('\t'));
  const table = new TableBuilder(rows[0]?.length ?? 0);
  for (const row of rows) table.push(row.map((cell) => dictionary.intern(/^[<"]/.test(cell) ? cell : literalText(cell, /^-?\d+$/.test(cell) ? `${XSD}integer` : undefined))));
  options.budget?.checkFacts(table.size);
  return table;
}

export function readTextFile(path: string): string {
  return readFileSync(path, 'utf8');
}

export function readRuleFile(path: string): { name: string; text: string } {
  return { name: path, text: readTextFile(path) };
}

export function resolveImport(specifier: string, importer: string): { name: string; text: string } | undefined {
  const path = resolve(dirname(importer), specifier);
  return existsSync(path) ? readRuleFile(path) : undefined;
}

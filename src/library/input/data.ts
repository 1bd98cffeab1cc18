// The many shapes in which a caller hands over triples and rows.
import type * as RDF from '@rdfjs/types';
import { Budget } from '../../engine/budget.js';
import type { Dictionary } from '../../engine/storage/dictionary.js';
import { TableBuilder, type Table } from '../../engine/storage/table.js';
import { inputError } from '../../logic/errors.js';
import { XSD } from '../../logic/names.js';
import { literalText } from '../../logic/term-text.js';
import type { RuleSource } from '../../parser/source-file.js';
import { ByteStream } from '../../rdf/byte-stream.js';
import { formatOfPath } from '../../rdf/formats.js';
import type { Graph } from '../../rdf/graph.js';
import { located } from '../../rdf/located.js';
import { readQuads, termText, type Quads } from '../../rdf/rdfjs.js';
import { encoded, readBytes, readText, withUtf8, type ReadOptions } from '../../rdf/read.js';
import type { TableOptions } from '../../tables/options.js';
import type { GraphSource, InputSources, TableSource } from './inputs.js';
import type {
  CallOptions,
  Cell,
  Data,
  Document,
  Input,
  InputOptions,
  RuleFile,
  TableDocument,
} from '../types.js';
import { isStream, readItems, watch } from './streams.js';
import { teamOf } from '../threads.js';

type Chunks = AsyncIterable<Uint8Array | string>;

const LONGEST_PATH = 4096;
const CHUNK_BYTES = 1 << 16;
const ROWS_BETWEEN_PAUSES = 1024;

/** An array holds either quads or inputs. */
export function inputsOf(data: Data): readonly Input[] {
  return Array.isArray(data) && data.length > 0 && data[0]?.predicate === undefined
    ? data
    : [data as Input];
}

function documentOf(text: string, name: string): Document {
  if (text.length < LONGEST_PATH && !/[\n<>#"]/.test(text) && formatOfPath(text) !== undefined) {
    throw inputError(`the ${name} "${text}" looks like a path, but a string is read as RDF`, {
      hint: 'Pass { text: createReadStream(path), name: path }.',
    });
  }
  return { text };
}

async function* chunksOf(bytes: Uint8Array): AsyncIterable<Uint8Array> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
    yield bytes.subarray(start, start + CHUNK_BYTES);
}

async function readDocument(
  graph: Graph,
  document: Document,
  fallback: string,
  options: ReadOptions,
): Promise<void> {
  const { text, name = fallback, format, base } = document;
  const settings = { ...options, format, base };
  if (typeof text === 'string') await readText(graph, name, text, settings);
  else if (text instanceof Uint8Array) await readBytes(graph, name, chunksOf(text), settings);
  else
    await readItems(text, options.budget!, (_first, items) =>
      readBytes(graph, name, items as Chunks, settings),
    );
  graph.describeOrigin({
    file: document.name,
    readAgain: isStream(text)
      ? undefined
      : (other, again) =>
          readDocument(other, document, fallback, { ...options, report: undefined, ...again }),
  });
}

/** Of quads, or of one document's bytes or text. */
async function readStream(
  graph: Graph,
  stream: object,
  name: string,
  options: ReadOptions,
): Promise<void> {
  const { path } = stream as { path?: unknown };
  const file = typeof path === 'string' ? path : undefined;
  await readItems(stream, options.budget!, async (first, items) => {
    if (typeof first !== 'string' && !ArrayBuffer.isView(first))
      return readQuads(graph, items as Quads, { ...options, name });
    await readBytes(graph, file ?? name, items as Chunks, options);
    graph.describeOrigin({ file });
  });
}

/** `name` says in messages what the data is for. */
async function readData(
  graph: Graph,
  data: Data,
  name: string,
  options: ReadOptions,
): Promise<void> {
  for (const given of inputsOf(data)) {
    const input: unknown =
      typeof given === 'string'
        ? documentOf(given, name)
        : given instanceof Uint8Array
          ? { text: given }
          : given;
    const { text, match } = Object(input);
    if (Symbol.iterator in Object(input))
      await readQuads(graph, input as Quads, { ...options, name });
    else if (isStream(input)) await readStream(graph, input, name, options);
    else if (typeof text === 'string' || text instanceof Uint8Array || isStream(text))
      await readDocument(graph, input as Document, name, options);
    else if (typeof match === 'function')
      await readData(graph, (input as RDF.Source<RDF.BaseQuad>).match(), name, options);
    else
      throw inputError(
        `the ${name} must be a text, a document such as { text, format }, or an iterable, stream or source of RDF/JS quads`,
      );
  }
}

function cellText(cell: Cell, dictionary: Dictionary): string {
  if (typeof cell === 'string') return literalText(cell);
  if (typeof cell === 'boolean') return literalText(`${cell}`, `${XSD}boolean`);
  if (typeof cell === 'bigint' || Number.isSafeInteger(cell))
    return literalText(`${cell}`, `${XSD}integer`);
  if (typeof cell === 'number')
    return literalText(
      `${cell}`.replace('Infinity', 'INF'),
      /^-?\d+\.\d+$/.test(`${cell}`) ? `${XSD}decimal` : `${XSD}double`,
    );
  return termText(cell, dictionary);
}

async function readRows(
  name: string,
  rows: Iterable<readonly Cell[]>,
  dictionary: Dictionary,
  budget: Budget,
): Promise<Table> {
  let table: TableBuilder | undefined;
  for (const row of rows) {
    const place = `row ${(table?.size ?? 0) + 1} of ${name}`;
    if (!Array.isArray(row) || row.some((cell) => cell === null || cell === undefined))
      throw inputError(`${place} is not an array of terms`);
    table ??= new TableBuilder(row.length);
    if (row.length !== table.arity)
      throw inputError(`${place} has ${row.length} terms, but the first has ${table.arity}`);
    table.push(row.map((cell) => dictionary.intern(cellText(cell, dictionary))));
    budget.checkFacts(table.size);
    if (table.size % ROWS_BETWEEN_PAUSES === 0 && budget.due)
      await budget.pause('loading', table.size);
  }
  return table ?? new TableBuilder(0);
}

async function readTableText(
  text: TableDocument['text'],
  file: string,
  dictionary: Dictionary,
  options: TableOptions,
): Promise<Table> {
  const { readTable } = await import('../../tables/read.js');
  let table: Table = new TableBuilder(0);
  const read = async (chunks: Chunks | Iterable<Uint8Array | string>): Promise<void> => {
    async function* bytes(): AsyncGenerator<Uint8Array> {
      for await (const chunk of chunks)
        yield typeof chunk === 'string' ? encoded(chunk, chunk === text) : chunk;
    }
    table = await withUtf8(ByteStream.of(bytes()), (utf8) =>
      readTable(dictionary, file, utf8, options),
    );
  };
  try {
    if (typeof text === 'string' || text instanceof Uint8Array) await read([text]);
    else await readItems(text, options.budget!, (_first, items) => read(items as Chunks));
  } catch (error) {
    throw located(error, { file });
  }
  return table;
}

function tableSource(name: string, given: NonNullable<InputOptions['facts']>[string]): TableSource {
  if (typeof given === 'string' && /^[^\n\t,;]*\.(csv|tsv|facts)(\.gz)?$/i.test(given))
    throw inputError(`the facts "${given}" look like a path, but a string is read as a table`, {
      hint: 'Pass { text: createReadStream(path), name: path }.',
    });
  const isText = typeof given === 'string' || given instanceof Uint8Array;
  if (!isText && Symbol.iterator in Object(given)) {
    const rows = given as Iterable<readonly Cell[]>;
    return { name, read: (dictionary, { budget }) => readRows(name, rows, dictionary, budget!) };
  }
  const isBare = isText || Symbol.asyncIterator in Object(given);
  const { text, name: file = `${name}.csv` } = (
    isBare ? { text: given } : Object(given)
  ) as TableDocument;
  if (isStream(text)) watch(text);
  else if (typeof text !== 'string' && !(text instanceof Uint8Array))
    throw inputError(`the facts of ${name} must be an iterable of rows, or a table's text`);
  return {
    name,
    file,
    isNameless: isBare || Object(given).name === undefined,
    isRereadable: () => !isStream(text),
    read: (dictionary, options) => readTableText(text, file, dictionary, options),
  };
}

export function tableSources(facts: InputOptions['facts']): TableSource[] {
  return Object.entries(facts ?? {}).map(([name, given]) => tableSource(name, given));
}

/** Call it before anything that may throw or wait: from then on, a stream that fails is heard. */
function watchedSource(data: Data, name: string): GraphSource {
  for (const input of inputsOf(data)) [input, Object(input).text].filter(isStream).forEach(watch);
  return (graph, options) => readData(graph, data, name, options);
}

export function graphSource(data: Data | undefined, name: string): GraphSource | undefined {
  return data === undefined ? undefined : watchedSource(data, name);
}

function ruleSource(file: string | RuleFile, stem: string, nth: number): RuleSource {
  const { text, name = nth === 0 ? `${stem}.dl` : `${stem}-${nth + 1}.dl` } =
    typeof file === 'string' ? { text: file } : file;
  return { name, text };
}

/** What a caller hands over, as sources. Nothing of the caller's is changed. */
export function sourcesOf(
  data: Data,
  regimes: readonly (string | RuleFile)[],
  options: InputOptions,
  goal?: Data,
): InputSources {
  return {
    ...options,
    data: watchedSource(data, 'data'),
    goal: graphSource(goal, 'goal'),
    regimes: regimes.map((regime, nth) =>
      typeof regime === 'string' ? regime : ruleSource(regime, 'regime', nth),
    ),
    rules: [options.rules ?? []].flat().map((file, nth) => ruleSource(file, 'rules', nth)),
    facts: tableSources(options.facts),
  };
}

export function budgetOf({ signal, timeout, maxFacts, threads, onProgress }: CallOptions): Budget {
  for (const [name, limit] of Object.entries({ timeout, maxFacts })) {
    if (limit !== undefined && !(limit > 0)) throw inputError(`${name} must be a number above 0`);
  }
  if (threads !== undefined && !(Number.isInteger(threads) && threads > 0))
    throw inputError('threads must be a whole number above 0');
  signal?.throwIfAborted();
  return new Budget({ signal, timeout, maxFacts, team: teamOf(threads), onProgress });
}

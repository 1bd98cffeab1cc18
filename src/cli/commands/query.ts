import { pathToFileURL } from 'node:url';
import {
  inputError,
  outputFormatOf,
  RESULT_WRITERS,
  type ResultFormat,
  textStatus,
  type Abbreviate,
  type Batches,
} from '../../library/internal.js';
import { writeOutput } from '../../node/output.js';
import { readTextFile } from '../../node/read-files.js';
import type { Definition } from '../command.js';
import { load } from '../inputs.js';
import {
  LISTING_EXITS,
  option,
  outputFile,
  outputPath,
  REGIME,
  type RegimeOptions,
} from '../options.js';
import { grouped } from '../progress.js';
import type { Run } from '../run.js';
import { emit, outputColours } from '../terminal.js';
import { reportListing } from '../verdicts.js';

interface Options extends RegimeOptions {
  readonly ground?: boolean;
  readonly despiteClashes?: boolean;
  readonly sparql?: string;
  readonly where?: string;
  readonly output?: string;
  readonly to?: string;
}

/** A longer term pushes the rest of its own row to the right. */
const WIDEST_COLUMN = 80;

/** The first rows set the columns' widths, so that the rest can stream. */
async function* table(
  variables: readonly string[],
  batches: Batches,
  show: Abbreviate,
): AsyncIterable<string> {
  const head = variables.map((name) => `?${name}`);
  const widths = head.map(({ length }) => length);
  const lineOf = (cells: readonly string[]): string =>
    cells
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd();
  const heading = (): string => `${outputColours.bold(lineOf(head))}\n`;
  let count = 0;
  for await (const batch of batches) {
    const rows = batch.map((row) => row.map((text) => (text === undefined ? '' : show(text))));
    if (count === 0 && rows.length > 0) {
      for (const row of rows)
        row.forEach(
          ({ length }, column) =>
            (widths[column] = Math.max(widths[column], Math.min(length, WIDEST_COLUMN))),
        );
      yield heading();
    }
    count += rows.length;
    yield rows.map((row) => `${lineOf(row)}\n`).join('');
  }
  yield `${count === 0 ? heading() : ''}${outputColours.dim(`${grouped(count)} ${count === 1 ? 'answer' : 'answers'}`)}\n`;
}

function noQuery(): Error {
  return inputError('there is no query', {
    hint: "Give one with --sparql FILE, with --where 'BODY', or as a ?- line in a rule file.",
  });
}

function readQuery(run: Run, path: string): Promise<string> {
  if (/^[^{]*\b(select|ask|construct)\b[^]*\{[^]*\}/i.test(path))
    throw inputError('--sparql takes the name of a file', {
      hint: 'Save the query, or pipe it to --sparql -.',
    });
  return readTextFile(path, run.budget);
}

const EXTENSIONS: Readonly<Record<string, ResultFormat | undefined>> = {
  csv: 'csv',
  json: 'json',
  srj: 'json',
  xml: 'xml',
  srx: 'xml',
  tsv: 'tsv',
};

/** Those that `--to` takes for the triples of a CONSTRUCT or a DESCRIBE. */
const RDF_FORMATS = ['turtle', 'ntriples', 'nquads', 'trig', 'rdfxml', 'jsonld', 'n3'];

/** The result format that a flag or the file's name asks for, unless that is one of RDF. */
function formatOf({ to, json, output = '' }: Options): ResultFormat | undefined {
  const extension = /\.([a-z]+)(?:\.gz)?$/.exec(output.toLowerCase())?.[1] ?? '';
  return json ? 'json' : EXTENSIONS[to ?? extension];
}

async function perform(run: Run, data: string[], options: Options): Promise<number> {
  const { sparql, where, rules, regime } = options;
  const [path, format] = [outputPath(options.output), formatOf(options)];
  if ([sparql, where, rules, regime].every((option) => option === undefined)) throw noQuery();
  const source =
    sparql === undefined ? undefined : { name: sparql, text: await readQuery(run, sparql) };
  const session = await load(run, data, options);
  const { show } = session.inputs;
  const body = where === undefined ? session.goal : { name: '--where', text: where };
  let result;
  if (source) {
    const { base = pathToFileURL(source.name).href } = options;
    result = await session.sparql(source, { ...options, base }, run.budget);
  } else if (body) result = await session.where(body, options, run.budget);
  else throw noQuery();

  if (options.to !== undefined && format === undefined && result.form !== 'triples')
    throw inputError(`--to ${options.to} needs a CONSTRUCT or a DESCRIBE`, {
      hint: `Other results are written as ${Object.keys(RESULT_WRITERS).join(', ')}.`,
    });
  if (path === undefined) run.beforeOutput();
  else run.beforeFile();
  const withheld = result.status.consistent === false && !options.despiteClashes;
  if (!withheld) {
    if ((path ?? format) === undefined && process.stdout.isTTY && result.form === 'bindings')
      await writeOutput(undefined, table(result.variables, result.batches, show));
    else if (
      format === undefined &&
      (options.to ?? path) !== undefined &&
      result.form === 'triples'
    ) {
      const syntax = options.to ?? outputFormatOf(path);
      const chunks = session.writeTriples(result.batches, syntax, run.budget);
      await emit(path, chunks, run.budget);
    } else await emit(path, RESULT_WRITERS[format ?? 'tsv'](result), run.budget);
  }
  run.beforeOutput();
  const status = { ...textStatus(result.status), ...result.findings };
  const hint = '--despite-clashes answers from what the rules derive.';
  return reportListing(run, status, session.style, withheld ? hint : undefined);
}

export const query: Definition<Options> = {
  summary: 'list the answers that the data entails',
  options: [
    REGIME,
    option('--sparql <file>', 'a SPARQL query: SELECT, ASK, CONSTRUCT or DESCRIBE'),
    option(
      '--where <body>',
      "a rule body, whose named variables are the columns (default: the rules' ?- line)",
    ).conflicts('sparql'),
    option('-o, --output <file>', 'write this file, in the format of its extension', outputFile),
    option('--to <format>', 'the format of the results')
      .choices([...Object.keys(RESULT_WRITERS), ...RDF_FORMATS])
      .conflicts('json'),
    option('--ground', 'drop the answers that hold a blank node'),
    option('--despite-clashes', 'answer from what the rules derive, even from inconsistent data'),
    option('--json', 'print SPARQL JSON results (default: TSV, or a table on a terminal)'),
  ],
  examples: [
    "query data.ttl --where '?x : ex:Person, ?x[ex:age -> ?age], ?age >= 18'",
    'query ontology.owl data.nt -r owl2rl --sparql students.rq --json',
  ],
  closing: LISTING_EXITS,
  perform,
};

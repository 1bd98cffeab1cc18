// The options that several commands share.
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_REGIME, type GraphSource } from '../library/internal.js';
import type { RunOptions } from './run.js';

type Pair = readonly [name: string, value: string];

export interface InputOptions extends RunOptions {
  /** No flag: an export may read its data when it runs. */
  readonly dataComesLater?: boolean;
  /** No flag: how a server replays the journal that it holds open. */
  readonly replay?: GraphSource;
  readonly journal?: string;
  readonly rules?: readonly string[];
  readonly facts?: readonly Pair[];
  readonly header?: boolean;
  readonly datatypes?: readonly string[];
  readonly from?: string;
  readonly base?: string;
  readonly graph?: readonly string[];
  readonly prefix?: readonly Pair[];
  readonly context?: readonly Pair[];
  readonly goal?: string;
  readonly json?: boolean;
  readonly show?: string;
}

export interface RegimeOptions extends InputOptions {
  readonly regime?: string;
}

export interface ExplainOptions {
  readonly explain?: boolean;
  readonly dot?: string;
}

export const LISTING_EXITS =
  'Exit status: 0 done, 1 the data is inconsistent, 2 bad input, 3 a limit was reached or the output may be incomplete.';

/** Left without a parser, an option that takes a value takes it once. */
export function option<Value>(
  flags: string,
  help: string,
  parse?: (value: string, previous: Value) => Value,
): Option {
  const made = new Option(flags, help);
  return parse ? made.argParser(parse) : made.required ? made.argParser(once) : made;
}

export const GOAL = option(
  '--goal <file>',
  "the goal graph, whose blank nodes are existential (default: the rules' ?- line)",
);
export const REGIME = option(
  '-r, --regime <name|file.dl>',
  `the axiom set; "psilog regimes" lists them (default: ${DEFAULT_REGIME})`,
);
export const AS_JSON = option('--json', 'print one JSON document');

/** A second value would replace the first in silence. */
export function once(value: string, previous: string | undefined): string {
  if (previous !== undefined)
    throw new InvalidArgumentError('This option takes one value, and was given twice.');
  return value;
}

export function each(value: string, previous: readonly string[] = []): string[] {
  return [...previous, value];
}

function pairs(
  pattern: RegExp,
  expected: string,
): (value: string, previous?: readonly Pair[]) => Pair[] {
  return (value, previous = []) => {
    const match = pattern.exec(value);
    if (match === null) throw new InvalidArgumentError(`Expected ${expected}.`);
    return [...previous, [match[1], match[2]]];
  };
}

function datatypeList(value: string, previous: readonly string[] = []): string[] {
  const names = value.split(',').map((name) => name.trim());
  if (names.includes(''))
    throw new InvalidArgumentError(
      'Expected names between commas, such as xsd:integer,xsd:string, or none.',
    );
  return [...previous, ...(value === 'none' ? [] : names)];
}

function seconds(value: string): number {
  if (!(Number(value) > 0)) throw new InvalidArgumentError('Expected a number of seconds above 0.');
  return Number(value);
}

function count(value: string): number {
  const number = Number(value.replace(/[_,](?=\d{3})/g, ''));
  if (!Number.isSafeInteger(number) || number < 1)
    throw new InvalidArgumentError('Expected a whole number above 0.');
  return number;
}

function absoluteIri(value: string): string {
  if (!/^[a-z][a-z0-9+.-]*:[^\s<>]*$/i.test(value))
    throw new InvalidArgumentError('Expected an absolute IRI, such as http://example.org/.');
  return value;
}

function fileOnly(value: string): string {
  if (value === '-')
    throw new InvalidArgumentError('Expected a file, since standard output holds the verdict.');
  return value;
}

function journalFile(value: string, previous: string | undefined): string {
  if (value === '-') throw new InvalidArgumentError('Expected a file.');
  return once(value, previous);
}

export const explaining = (help: string): Option[] => [
  option('--explain', help),
  option('--dot <file>', 'also draw the explanation, for Graphviz', fileOnly).implies({
    explain: true,
  }),
];

/** The options of every command that reads data. */
export function withInputOptions(command: Command): Command {
  return command
    .optionsGroup('Rules:')
    .option('--rules <file.dl>', 'more rules and facts on top of the regime; repeatable', each)
    .option(
      '--facts <name=file>',
      'the rows of a predicate, with tabs, commas or semicolons; repeatable',
      pairs(/^([^=]+)=(.+)$/s, 'NAME=FILE, such as edge=edges.tsv'),
    )
    .option('--header', 'the first row of every table is a header')
    .option('--no-header', 'the first row of every table is data')
    .option(
      '--datatypes <list>',
      'the recognized datatypes, between commas, or none (default: all)',
      datatypeList,
    )
    .optionsGroup('Reading:')
    .option(
      '--from <format>',
      'turtle, ntriples, nquads, trig, rdfxml, jsonld or n3 (default: detected)',
    )
    .option('--base <iri>', "the base for relative IRIs (default: the file's URL)", absoluteIri)
    .option(
      '--graph <iri>',
      'reason on this graph: an IRI, a prefixed name or default; repeatable (default: all)',
      each,
    )
    .option(
      '--prefix <name=iri>',
      'a prefix for --where and for display; repeatable',
      pairs(/^([^=:\s]*):?=<?([^<>\s]+)>?$/, 'NAME=IRI, such as ex=http://example.org/'),
    )
    .option(
      '--context <url=file>',
      'a local copy of a JSON-LD context; repeatable',
      pairs(/^(.+)=(.+)$/s, 'URL=FILE'),
    )
    .option(
      '--journal <file>',
      'apply the updates that "psilog serve" kept in this file',
      journalFile,
    )
    .optionsGroup('Limits:')
    .option('--timeout <seconds>', 'give up after this long, loading included', seconds)
    .option(
      '--max-facts <n>',
      'give up at this many facts (default: 100 million, or what fits in memory)',
      count,
    )
    .option('--threads <n>', 'the most threads to use (default: the cores)', count)
    .option('--stats', 'print times, facts per rule and peak memory on standard error')
    .option(
      '--show <pass>',
      'only print the program after this pass of the compiler, or its "plan"',
      once,
    );
}

/** For a file to write: a mistyped folder is told before the work, not after it. */
export function outputFile(value: string, previous: string | undefined): string {
  if (!existsSync(dirname(value))) throw new InvalidArgumentError('Its folder does not exist.');
  return once(value, previous);
}

/** Undefined for standard output. */
export function outputPath(option: string | undefined): string | undefined {
  return option === '-' ? undefined : option;
}

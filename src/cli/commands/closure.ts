import {
  formatNamed,
  inputError,
  outputFormatOf,
  relationsOf,
  type ClosureOptions,
} from '../../library/internal.js';
import type { Definition } from '../command.js';
import { load, regimeOf } from '../inputs.js';
import { printJson } from '../json.js';
import {
  AS_JSON,
  LISTING_EXITS,
  option,
  outputFile,
  outputPath,
  REGIME,
  type RegimeOptions,
} from '../options.js';
import type { Run } from '../run.js';
import { batched, emit, printLines } from '../terminal.js';
import { reportListing } from '../verdicts.js';

interface Options extends RegimeOptions, ClosureOptions {
  readonly output?: string;
  readonly intoGraph?: string;
  readonly explain?: boolean;
  readonly to?: string;
}

function formatOf({ relation, to, intoGraph }: Options, path: string | undefined): string {
  if (relation === undefined) {
    if (to !== undefined) return formatNamed(to);
    const named = outputFormatOf(path);
    const isDefault = named === 'ntriples' && !/\.nt(\.gz)?$/i.test(path ?? '');
    return intoGraph !== undefined && isDefault ? 'nquads' : named;
  }
  if (to === undefined || /^(tsv|csv)$/i.test(to)) return to?.toLowerCase() ?? 'tsv';
  throw inputError(`--relation cannot write "${to}"`, { hint: 'Its formats are tsv and csv.' });
}

async function perform(run: Run, data: string[], options: Options): Promise<number> {
  const { despiteClashes, relation, count, json } = options;
  const path = outputPath(options.output);
  const format = formatOf(options, path);
  if (relation !== undefined && options.to === undefined && /\.csv$/i.test(path ?? ''))
    run.report({
      severity: 'note',
      message: '--relation writes tabs, whatever the extension',
      hint: 'For CSV, give --to csv.',
    });
  const session = await load(run, data, options);
  if (relation === undefined && data.length === 0 && !json && !count) {
    const [example] = relationsOf(session);
    if (example !== undefined)
      run.report({
        severity: 'note',
        message: 'closure writes triples, and not the rows of predicates',
        hint: `For those, name one: --relation ${example.name}`,
      });
  }
  const listing = await session.closure({ ...options, isLast: !options.explain }, run.budget);
  const { status, explanation } = listing;
  const withheld = status.consistent === false && !despiteClashes;

  if (path === undefined) run.beforeOutput();
  else run.beforeFile();
  if (!withheld && !count && (path !== undefined || !(json || explanation)))
    await emit(path, listing.write(format, run.budget), run.budget);
  run.beforeOutput();
  if (json) {
    const { consistent, incomplete, reason = incomplete, ...rest } = status;
    const proof = explanation?.proof;
    await printJson(
      {
        regime: regimeOf(options),
        consistent,
        reason,
        ...rest,
        count: listing.size,
        ...(!proof && explanation),
      },
      count || path !== undefined
        ? undefined
        : { key: relation === undefined ? 'triples' : 'rows', items: listing.rows() },
      proof ? { key: 'proof', items: proof } : undefined,
    );
  } else if (explanation) {
    await emit(undefined, batched([explanation.text()]));
  } else if (count && !withheld) {
    await printLines([`${listing.size}`]);
  }
  const hint = 'Nothing was written. --despite-clashes writes what the rules derive.';
  return reportListing(run, status, session.style, withheld ? hint : undefined);
}

export const closure: Definition<Options> = {
  summary: 'write what follows from the data',
  options: [
    REGIME,
    option(
      '-o, --output <file>',
      'write this file, in the format of its extension (default: N-Triples on standard output)',
      outputFile,
    ),
    option('--inferred', 'leave out the input'),
    option(
      '--trim',
      'leave out axiomatic triples, rdfs:Resource typing, and reflexive subClassOf, subPropertyOf and sameAs',
    ),
    option(
      '--brief',
      'as --trim, and leave out what holds of any class or property, or is about an anonymous class',
    ),
    option('--generalized', 'add the triples that RDF syntax forbids'),
    option(
      '--surrogates',
      'write what holds of a literal of a blank node that stands for it',
    ).conflicts('relation'),
    option('--explain', 'print each derived triple with its rule and premises').conflicts([
      'relation',
      'count',
      'surrogates',
    ]),
    option('--relation <name>', 'write the rows of this predicate instead'),
    option(
      '--to <format>',
      'the format, whatever the extension; for --relation, tsv (default) or csv',
    ),
    option('--count', 'print only the number of rows').conflicts('output'),
    option(
      '--into-graph <iri>',
      'write quads: the input in its own graphs, and what is derived in this one',
    ).conflicts(['relation', 'json', 'count']),
    option('--despite-clashes', 'write inconsistent data too'),
    AS_JSON,
  ],
  examples: [
    'closure data.ttl -o closure.nt',
    'closure data.ttl -r owl2rl --inferred --brief -o inferred.ttl',
    'closure -r simple --facts edge=edges.tsv --rules paths.dl --relation path',
  ],
  closing: LISTING_EXITS,
  perform,
};

import { Option, type Command } from 'commander';
import { textRows } from '../../library/rows.js';
import { outputFormatOf, writeTriples, writeTsv } from '../../rdf/write.js';
import type { ClosureOptions } from '../../reasoner/results.js';
import { load, regimeOf } from '../inputs.js';
import { printJson } from '../json.js';
import {
  action,
  dataCommand,
  once,
  outputFile,
  outputPath,
  withExamples,
  withInputOptions,
  withRegime,
  type RegimeOptions,
} from '../options.js';
import type { Run } from '../run.js';
import { emit, printLines } from '../terminal.js';
import { clashJson, reportListing } from '../verdicts.js';

interface Options extends RegimeOptions, ClosureOptions {
  readonly output?: string;
}

async function closure(run: Run, data: string[], options: Options): Promise<number> {
  const { inferred, trim, generalized, despiteClashes, relation, count, json } = options;
  const { budget } = run;
  const path = outputPath(options.output);
  const { reasoner, graph, prefixes, show } = await load(run, data, options);
  const listing = await reasoner.closure(
    { inferred, trim, generalized, despiteClashes, relation, count },
    budget,
  );
  const { table, consistent, clash, incomplete } = listing;
  const withheld = consistent === false && !despiteClashes;

  if (path === undefined) run.beforeOutput();
  else run.beforeFile();
  if (!withheld && !count && (path !== undefined || !json)) {
    const { dictionary } = graph;
    const format = outputFormatOf(path);
    await emit(
      path,
      relation === undefined
        ? writeTriples(table, dictionary, { format, prefixes, budget })
        : writeTsv(table, dictionary, budget),
    );
  }
  run.beforeOutput();
  if (json) {
    const rows = {
      key: relation === undefined ? 'triples' : 'rows',
      items: textRows(table, graph.dictionary),
    };
    const summary = {
      regime: regimeOf(options),
      consistent,
      reason: listing.reason ?? incomplete,
      clash: clashJson(clash),
      count: table.size,
    };
    await printJson(summary, count || path !== undefined ? undefined : rows);
  } else if (count && !withheld) {
    await printLines([`${table.size}`]);
  }
  return reportListing(
    run,
    listing,
    show,
    withheld ? 'Nothing was written. --despite-clashes writes what the rules derive.' : undefined,
  );
}

export function closureCommand(): Command {
  const command = withRegime(dataCommand('closure', 'write what follows from the data'))
    .option(
      '-o, --output <file>',
      'write this file, in the format of its extension (default: N-Triples on standard output)',
      outputFile,
    )
    .option('--inferred', 'leave out the input')
    .option(
      '--trim',
      'leave out axiomatic triples, rdfs:Resource typing, and reflexive subClassOf, subPropertyOf and sameAs',
    )
    .option('--generalized', 'add the triples that RDF syntax forbids')
    .option('--relation <name>', 'write this predicate as TSV instead', once)
    .addOption(new Option('--count', 'print only the number of rows').conflicts('output'))
    .option('--despite-clashes', 'write inconsistent data too')
    .option('--json', 'print one JSON document');
  return withExamples(
    withInputOptions(command).action(action(closure)),
    [
      'closure data.ttl -o closure.nt',
      'closure data.ttl -r owl2rl --inferred --trim -o inferred.ttl',
      'closure -r simple --facts edge=edges.tsv --rules paths.dl --relation path',
    ],
    'Exit status: 0 done, 1 the data is inconsistent, 2 bad input, 3 a limit was reached or the output may be incomplete.',
  );
}

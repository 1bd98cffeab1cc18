import type { Command } from 'commander';
import type { Dictionary } from '../../engine/storage/dictionary.js';
import { COMPARED_REGIMES } from '../../library/defaults.js';
import { textRow } from '../../library/rows.js';
import type { Differences } from '../../compare/compare.js';
import { loadInputs } from '../inputs.js';
import { printJson } from '../json.js';
import {
  action,
  dataCommand,
  each,
  GOAL_HELP,
  once,
  withExamples,
  withExplanation,
  withInputOptions,
  type ExplainOptions,
  type InputOptions,
} from '../options.js';
import { EXIT, type Run } from '../run.js';
import { printLines } from '../terminal.js';
import { verdictJson } from '../verdicts.js';

interface CompareOptions extends InputOptions, ExplainOptions {
  readonly regime?: readonly string[];
  readonly all?: boolean;
  readonly trim?: boolean;
}

function* differencesJson(
  { table, groupOf, groups }: Differences,
  regimes: readonly string[],
  dictionary: Dictionary,
): Iterable<object> {
  const names = groups.map((group) => group.map((regime) => regimes[regime]));
  for (let row = 0; row < table.size; row++)
    yield { triple: textRow(table, row, dictionary), regimes: names[groupOf[row]] };
}

async function compare(run: Run, data: string[], options: CompareOptions): Promise<number> {
  const [{ compareRegimes }, { comparisonLines }] = await Promise.all([
    import('../../compare/compare.js'),
    import('../comparison.js'),
  ]);
  const regimes = options.regime ?? COMPARED_REGIMES;
  const inputs = await loadInputs(run, data, options, options.regime, COMPARED_REGIMES);
  const limits = { ...run.limits, timeout: run.secondsLeft };
  const comparison = await compareRegimes(inputs.problems, {
    goal: inputs.goal,
    trim: options.trim,
    limits,
    report: run.report,
  });
  const { results, differences } = comparison;
  run.reasoners.push(
    ...results.map(({ statistics }, nth) => ({ regime: regimes[nth], statistics })),
  );
  const explained = options.explain
    ? await (
        await import('../explaining.js')
      ).explainRegimes(run, comparison, regimes, inputs, options)
    : undefined;

  run.beforeOutput();
  if (options.json) {
    const columns = results.map(({ result, triples, incomplete }, nth) => ({
      regime: regimes[nth],
      ...verdictJson(result, regimes[nth]),
      triples,
      incomplete,
      ...explained?.columns[nth],
    }));
    await printJson(
      { results: columns, contrasts: explained?.contrasts },
      { key: 'differences', items: differencesJson(differences, regimes, inputs.graph.dictionary) },
    );
  } else {
    await printLines(comparisonLines(comparison, regimes, inputs, options.all));
    if (explained !== undefined) await printLines(explained.lines);
  }
  return EXIT.yes;
}

export function compareCommand(): Command {
  const command = dataCommand('compare', 'show what changes from one regime to another')
    .option('--goal <file>', GOAL_HELP, once)
    .option(
      '-r, --regime <name|file.dl>',
      `a column; repeatable (default: ${COMPARED_REGIMES.join(', ')})`,
      each,
    )
    .option('--all', 'list every difference, not counts and examples')
    .option('--trim', 'leave the clutter out of every closure, as closure --trim does')
    .option('--json', 'print one JSON document, with every difference');
  return withExamples(
    withInputOptions(withExplanation(command, 'show which rule makes each difference')).action(
      action(compare),
    ),
    [
      'compare data.ttl --goal goal.ttl',
      'compare data.ttl -r rdfs -r owl2rl --trim --all',
      'compare data.ttl -r rdfs -r mine.dl --json',
    ],
    'Exit status: 0 whatever the verdicts, 2 bad input, 3 a limit was reached while loading.',
  );
}

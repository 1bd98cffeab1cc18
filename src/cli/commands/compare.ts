import { COMPARED_REGIMES, compareInputs } from '../../library/internal.js';
import type { Definition } from '../command.js';
import { loadInputs } from '../inputs.js';
import { printJson } from '../json.js';
import {
  each,
  explaining,
  GOAL,
  option,
  type ExplainOptions,
  type InputOptions,
} from '../options.js';
import { EXIT, type Run } from '../run.js';
import { printLines } from '../terminal.js';
import { draw } from '../verdicts.js';

interface CompareOptions extends InputOptions, ExplainOptions {
  readonly regime?: readonly string[];
  readonly all?: boolean;
  readonly trim?: boolean;
}

async function perform(run: Run, data: string[], options: CompareOptions): Promise<number> {
  const inputs = await loadInputs(run, data, options, options.regime, COMPARED_REGIMES);
  const limits = { ...run.limits, timeout: run.secondsLeft };
  const comparison = await compareInputs(inputs, options, limits, run.budget);
  const { columns, differences, explanation } = comparison;
  for (const { result, statistics } of columns)
    run.statistics.push([result.regime, () => statistics]);
  await draw(explanation, options);
  run.beforeOutput();
  if (options.json) {
    const results = columns.map(({ result: { explanation, ...rest } }) => ({
      ...rest,
      ...explanation,
    }));
    await printJson(
      { results, contrasts: explanation?.contrasts },
      { key: 'differences', items: differences },
    );
  } else {
    const { comparisonLines } = await import('../comparison.js');
    await printLines(comparisonLines(comparison, inputs, options.all));
    if (explanation) await printLines([explanation.text().trimEnd()]);
  }
  return EXIT.yes;
}

export const compare: Definition<CompareOptions> = {
  summary: 'show what changes from one regime to another',
  options: [
    GOAL,
    option(
      '-r, --regime <name|file.dl>',
      `a column; repeatable (default: ${COMPARED_REGIMES.join(', ')})`,
      each,
    ),
    option('--all', 'list every difference, not counts and examples'),
    option('--trim', 'leave the clutter out of every closure, as closure --trim does'),
    option('--json', 'print one JSON document, with every difference'),
    ...explaining('show which rule makes each difference'),
  ],
  examples: [
    'compare data.ttl --goal goal.ttl',
    'compare data.ttl -r rdfs -r owl2rl --trim --all',
    'compare data.ttl -r rdfs -r mine.dl --json',
  ],
  closing:
    'Exit status: 0 whatever the verdicts, 2 bad input, 3 a limit was reached while loading.',
  perform,
};

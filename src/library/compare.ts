import { inputError } from '../logic/errors.js';
import { compareRegimes } from '../compare/compare.js';
import { COMPARED_REGIMES } from './defaults.js';
import { budgetOf, readGoal, readInputs } from './inputs.js';
import { consistencyOf, entailmentOf, quadOf } from './results.js';
import { textRow } from './rows.js';
import type { CompareOptions, Comparison, Data } from './types.js';

/** Reads the data once and runs it under each regime. A limit that one regime reaches spoils only its own result. */
export async function compare(data: Data, options: CompareOptions = {}): Promise<Comparison> {
  const { regimes = COMPARED_REGIMES, trim, onWarning: report } = options;
  if (regimes.length === 0) throw inputError('there is no regime to compare');
  const budget = budgetOf(options);
  const started = performance.now();
  const { problems, names, prefixes } = await readInputs(data, regimes, options, budget);
  const goal = await readGoal(options.goal, options, budget);
  const limits = {
    ...options,
    timeout: (options.timeout ?? Infinity) - (performance.now() - started) / 1000,
  };
  const comparison = await compareRegimes(problems, { goal, trim, report, limits });
  const explained = options.explain
    ? await (
        await import('./explanations.js')
      ).explainRegimes(comparison, { problems, names, goal, prefixes }, budget, report)
    : undefined;
  const { differences } = comparison;
  const results = comparison.results.map((column, nth) => ({
    ...column,
    ...explained?.verdicts[nth],
  }));
  const { table, groupOf, groups } = differences;
  const { dictionary } = problems[0].graph;
  return {
    results: results.map(({ result, triples, incomplete, explanation }, nth) => ({
      regime: names[nth],
      ...('witness' in result ? entailmentOf(result) : consistencyOf(result)),
      triples,
      ...(incomplete !== undefined && { incomplete }),
      ...(explanation && { explanation }),
    })),
    ...(explained && { contrasts: explained.contrasts }),
    differences: {
      size: table.size,
      *[Symbol.iterator]() {
        for (let row = 0; row < table.size; row++) {
          yield {
            triple: quadOf(textRow(table, row, dictionary)),
            regimes: groups[groupOf[row]].map((regime) => names[regime]),
          };
        }
      },
    },
  };
}

import { inputError } from '../logic/errors.js';
import { textQuad } from '../rdf/rdfjs.js';
import { compareInputs } from './comparison.js';
import { budgetOf, sourcesOf } from './input/data.js';
import { readInputs } from './input/inputs.js';
import { publicDecision } from './rdfjs-results.js';
import { COMPARED_REGIMES } from './regimes.js';
import type { CompareOptions, Comparison, Data, RegimeResult } from './types.js';

/**
 * Reads the data once and runs it under each regime. A limit that one regime reaches spoils only
 * its own result.
 */
export async function compare(data: Data, options: CompareOptions = {}): Promise<Comparison> {
  const { regimes = COMPARED_REGIMES } = options;
  const sources = sourcesOf(data, regimes, options, options.goal);
  if (regimes.length === 0) throw inputError('there is no regime to compare');
  const budget = budgetOf(options);
  const started = performance.now();
  const inputs = await readInputs(sources, budget);
  const timeout = (options.timeout ?? Infinity) - (performance.now() - started) / 1000;
  const { columns, differences, explanation } = await compareInputs(
    inputs,
    options,
    { ...options, timeout },
    budget,
  );
  const { dictionary } = inputs.problems[0].graph;
  return {
    results: columns.map(({ result }) => publicDecision<RegimeResult>(result, dictionary)),
    ...(explanation && { contrasts: explanation.contrasts }),
    differences: {
      size: differences.size,
      *[Symbol.iterator]() {
        for (const { triple, regimes } of differences)
          yield { triple: textQuad(triple, dictionary), regimes: [...regimes] };
      },
    },
  };
}

// Several regimes side by side. Terms are N-Triples texts.
import { compareRegimes, type Differences } from '../compare/compare.js';
import { readingOrder, summarizeDifferences } from '../compare/summary.js';
import type { Budget, Limits } from '../engine/budget.js';
import { hasDirective } from '../logic/program.js';
import { Reasoner } from '../reasoner/reasoner.js';
import type { Statistics } from '../reasoner/results.js';
import type { ComparisonExplanation } from './explanations.js';
import type { Inputs } from './input/inputs.js';
import { decisionOf, type Decision } from './results.js';
import { textRow } from './rows.js';
import type { CompareOptions } from './types.js';
import { unappliedIn } from './diagnosis/unapplied.js';

export interface Column {
  readonly result: Decision & { readonly regime: string; readonly triples: number | null };
  readonly statistics: Statistics;
  /** Whether its closure lists only what makes standard use of the vocabulary. */
  readonly extensional: boolean;
}

/** The triples that just these regimes derive. */
export interface DifferenceGroup {
  readonly regimes: readonly string[];
  readonly count: number;
  readonly predicates: readonly { predicate: string; count: number; examples: string[][] }[];
  /** All of them, by subject. */
  triples(): Iterable<string[]>;
}

export interface TextComparison {
  readonly columns: readonly Column[];
  readonly differences: Iterable<{ triple: string[]; regimes: readonly string[] }> & {
    readonly size: number;
  };
  /** The differences by set of regimes, with so many examples for each predicate. */
  groups(examples?: number): DifferenceGroup[];
  readonly explanation?: ComparisonExplanation;
}

function inTexts(
  differences: Differences,
  { problems, names }: Inputs,
): Pick<TextComparison, 'differences' | 'groups'> {
  const { table, groupOf, groups } = differences;
  const { dictionary } = problems[0].graph;
  const tripleAt = (row: number): string[] => textRow(table, row, dictionary);
  const named = groups.map((group) => group.map((regime) => names[regime]));
  return {
    differences: {
      size: table.size,
      *[Symbol.iterator]() {
        for (let row = 0; row < table.size; row++)
          yield { triple: tripleAt(row), regimes: named[groupOf[row]] };
      },
    },
    groups: (examples) =>
      summarizeDifferences(differences, dictionary, examples).map(
        ({ regimes, count, predicates }) => {
          const place = groups.indexOf(regimes);
          return {
            regimes: named[place],
            count,
            predicates: predicates.map((one) => ({ ...one, examples: one.examples.map(tripleAt) })),
            *triples() {
              const rows = new Int32Array(count);
              for (let row = 0, found = 0; row < table.size; row++)
                if (groupOf[row] === place) rows[found++] = row;
              for (const row of rows.sort(readingOrder(table))) yield tripleAt(row);
            },
          };
        },
      ),
  };
}

/** The regimes share `limits`, whose time is what is left of `budget`. */
export async function compareInputs(
  inputs: Inputs,
  { trim, explain }: Pick<CompareOptions, 'trim' | 'explain'>,
  limits: Limits,
  budget: Budget,
): Promise<TextComparison> {
  const { problems, names, goal, report } = inputs;
  const comparison = await compareRegimes(problems, { goal, trim, report, limits });
  const explanation = explain
    ? await (await import('./explanations.js')).explainRegimes(comparison, inputs, budget)
    : undefined;
  const findings: Pick<Decision, 'clash' | 'ignored'>[] = [];
  for (const [nth, problem] of problems.entries()) {
    const ignored = await unappliedIn(problem, inputs.show);
    const clash =
      comparison.results[nth].result.clash &&
      (await (
        await import('./diagnosis/diagnosis.js')
      ).causedClash(new Reasoner(problem), goal, inputs, budget));
    findings.push({ ...(clash && { clash }), ...(ignored && { ignored }) });
  }
  const columns = comparison.results.map(({ result, triples, incomplete, statistics }, nth) => ({
    result: {
      regime: names[nth],
      ...(explanation?.decisions[nth] ?? decisionOf(result)),
      ...findings[nth],
      triples,
      ...(incomplete !== undefined && { incomplete }),
    },
    statistics,
    extensional: hasDirective(problems[nth].program, 'extensional'),
  }));
  return { columns, explanation, ...inTexts(comparison.differences, inputs) };
}

// job.py: the fixed runtime, then the plan as JSON.
import type { Printer } from '../target.js';
import { compilePlan } from './compile-plan.js';
import type { SparkPlan, Stratum } from './plan.js';
import { RUNTIME } from './runtime.generated.js';

/** With no apostrophe, which alone could end the Python string that holds it. */
const json = (value: unknown): string => JSON.stringify(value).replaceAll("'", '\\u0027');

function* listLines(key: string, items: readonly unknown[], indent: string, end: string): Iterable<string> {
  yield `${indent}"${key}": [${items.length === 0 ? `]${end}` : ''}`;
  for (const [at, item] of items.entries()) yield `${indent}  ${json(item)}${at < items.length - 1 ? ',' : `]${end}`}`;
}

function* strataLines(key: string, strata: readonly Stratum[]): Iterable<string> {
  yield `"${key}": [`;
  for (const [at, { name, facts, rules }] of strata.entries()) {
    yield `  {"name": ${json(name)},`;
    yield* listLines('rules', rules, '   ', ',');
    yield* listLines('facts', facts, '   ', at < strata.length - 1 ? '},' : '}');
  }
  yield '],';
}

function* jobLines(plan: SparkPlan): Iterable<string> {
  yield '# A job for PySpark 3.5 or 4, written by psilog: spark-submit job.py --input PATH --output PATH';
  yield '# The runtime is the same in every job. The plan, at the end, holds the rules.';
  yield RUNTIME;
  yield "\nPLAN = json.loads(r'''{";
  yield `"relations": ${json(plan.relations)},`;
  yield `"xml": ${json(plan.xml)},`;
  yield* strataLines('closure', plan.closure);
  yield* strataLines('goal', plan.goal);
  yield* listLines('clashes', plan.clashes, '', ',');
  yield* listLines('refusals', plan.refusals, '', ',');
  yield* listLines('data', plan.data, '', '');
  yield "}''')\n";
  yield 'if __name__ == "__main__":';
  yield '    sys.exit(main(PLAN, sys.argv[1:]))';
}

export const printSpark: Printer = async (theory, { budget }) => [{ name: 'job.py', lines: jobLines(await compilePlan(theory, budget)) }];

// job.py: the fixed runtime, then the plan as JSON.
import type { Printer } from '../../target.js';
import { compilePlan } from './compile-plan.js';
import type { SparkPlan } from './plan.js';
import { refuseTripleTerms } from './refusals.js';
import { RUNTIME } from './runtime.generated.js';

/** In ASCII, and with no apostrophe, which alone could end the Python string that holds it. */
function json(value: unknown): string {
  return JSON.stringify(value).replace(
    /['\x7f-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

const isStratum = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && 'rules' in value && 'facts' in value;

/** A line for each rule and fact. */
function* jsonLines(
  value: unknown,
  indent: string,
  before: string,
  after: string,
): Iterable<string> {
  const isList = Array.isArray(value);
  if (isList ? typeof value[0] !== 'object' : indent !== '' && !isStratum(value))
    return yield `${indent}${before}${json(value)}${after}`;
  const entries = Object.entries(value as object);
  yield `${indent}${before}${isList ? '[' : '{'}`;
  for (const [at, [key, item]] of entries.entries())
    yield* jsonLines(
      item,
      `${indent} `,
      isList ? '' : `${json(key)}: `,
      at < entries.length - 1 ? ',' : '',
    );
  yield `${indent}${isList ? ']' : '}'}${after}`;
}

function* jobLines(plan: SparkPlan): Iterable<string> {
  yield '# A job for PySpark 3.5 or 4, written by psilog: spark-submit job.py --input PATH --output PATH';
  yield '# The runtime is the same in every job. The plan, at the end, holds the rules.';
  yield `${RUNTIME}\n`;
  yield* jsonLines(plan, '', "PLAN = json.loads(r'''", "''')\n");
  yield 'if __name__ == "__main__":';
  yield '    raise SystemExit(main(PLAN))';
}

export const printSpark: Printer = async (theory, { budget }) => {
  refuseTripleTerms(theory);
  return [{ name: 'job.py', lines: jobLines(await compilePlan(theory, budget)) }];
};

// A match on which an expression is an error derives nothing, and its rule draws one warning.
// The joins also meet errors on bindings that the rest of the body would have refused. So they only
// name a suspect, and one more join looks for a whole match to show.

import type { Aggregation, Draft } from '../compiler/plan.js';
import type { Embedding } from '../embedding/embed.js';
import type { Budget } from '../engine/budget.js';
import { Evaluator } from '../engine/evaluator.js';
import {
  atom,
  boundVariables,
  computes,
  inBindingOrder,
  isAtom,
  isComparison,
  isNegation,
  variablesOf,
  type Atom,
  type Comparison,
  type Condition,
} from '../logic/atom.js';
import { LimitError, type Report } from '../logic/errors.js';
import {
  call,
  computation,
  leavesOf,
  mapLeaves,
  TRUTH,
  type Expression,
} from '../logic/expression.js';
import { abbreviator, withStandardPrefixes } from '../logic/prefixes.js';
import type { Goal } from '../logic/program.js';
import { ruleName, type Rule } from '../logic/rule.js';
import { constant, isVariable, sameTerm } from '../logic/term.js';
import { isLiteralText, literalOf, XSD_STRING } from '../logic/term-text.js';
import { printExpression } from '../parser/print.js';

/** The search for an example is given up after so many seconds. */
const PATIENCE = 2;
/** A longer goal is not one join. */
const MOST_GOAL_PARTS = 16;

/** Stands for the rule of a goal or a query. */
export const QUESTION: Rule = { head: [], body: [], label: '(query)' };

const callFor = ({ operator, left, right }: Comparison): Expression => call(operator, left, right);

const isTest = (part: Condition): part is Comparison =>
  isComparison(part) && part.operator !== 'distinct';

/** For each expression of a body, the conditions under which it is an error and no other part is false. */
function* waysToFail(body: readonly Condition[]): Iterable<[Expression, Condition[]]> {
  const atoms = body.filter(isAtom);
  const ordered = inBindingOrder(body).filter((part) => part.kind === 'computation');
  const tests = body.filter(isTest).map(callFor);
  const guards = ordered
    .filter(({ result }) => sameTerm(result, TRUTH))
    .map(({ expression }) => expression);
  const unlessError = (expression: Expression, otherwise: Expression): Expression =>
    call('coalesce', expression, otherwise);
  for (const [place, failing] of [
    ...ordered.map(({ expression }) => expression),
    ...tests,
  ].entries()) {
    const known = [...atoms, ...ordered.slice(0, place)];
    const bound = boundVariables(known);
    const filters = [
      ...body.filter((part) => isNegation(part) || (isComparison(part) && !isTest(part))),
      ...[...tests, ...guards].map((other) => computation(TRUTH, unlessError(other, TRUTH))),
    ].filter((part) => [...variablesOf([part])].every((name) => bound.has(name)));
    const isError = unlessError(call('!', call('sameterm', failing, failing)), TRUTH);
    yield [failing, [...known, ...filters, computation(TRUTH, isError)]];
  }
}

/** What to do about the errors that are most often met in tables. */
function hintOn(example: Expression): string | undefined {
  if (example.kind !== 'call') return undefined;
  const types = example.args.map((arg) =>
    arg.kind === 'constant' && isLiteralText(arg.text) ? literalOf(arg.text).datatype : '',
  );
  const dates = types.filter((type) => /#date(Time)?$/.test(type)).length;
  const strings = types.filter((type) => type === XSD_STRING).length;
  if (example.name === 'concat')
    return 'Turn a number, a date or an IRI into a string with $str(…).';
  if (!/^[-+*/<>=!]/.test(example.name)) return undefined;
  if (dates > 0 && /^[-+*/]/.test(example.name))
    return 'Dates only compare. Compute with $year(…), $month(…) and $day(…).';
  if (dates !== 1 && strings !== 1) return undefined;
  return dates === 1
    ? 'A date is written "2024-03-25"^^xsd:date. A column of dates needs @table.'
    : 'A string is no number. Give its column a type with @table, or cast it with xsd:decimal(…).';
}

/** Warns once of each rule of the user's that meets an error. */
export class ErrorWarnings {
  private readonly warned = new Set<Rule>();

  constructor(
    private readonly embedding: Embedding,
    private readonly report?: Report,
  ) {}

  /** Each question may draw a warning of its own. */
  startQuestion(): void {
    this.warned.delete(QUESTION);
  }

  /** Looks for an example for each of these steps, which have met an error. */
  async examine(suspects: Iterable<Draft>, budget: Budget): Promise<void> {
    for (const { origin, partOf = origin, body } of suspects) {
      for (const [failing, conditions] of waysToFail(body)) {
        if (partOf === undefined || !this.isDue(partOf)) break;
        const example = await this.instance(failing, conditions, budget);
        if (example !== undefined)
          this.warn(partOf, `${this.show(example)} is an error`, hintOn(example));
      }
    }
  }

  /** The same for a goal that was matched without a rule. */
  async examineGoal(goal: Goal, budget: Budget): Promise<void> {
    if (goal.some(computes) || goal.length > MOST_GOAL_PARTS) return;
    await this.examine([{ head: [], body: goal, partOf: QUESTION }], budget);
  }

  /** For a match whose value makes its aggregate fail. */
  aggregateFailed({ rule, aggregate, matches }: Aggregation, match: Int32Array): void {
    if (!this.isDue(rule)) return;
    const value = this.show(this.withValues(aggregate.value, matches, match));
    this.warn(rule, `$${aggregate.name} fails on the value ${value}`);
  }

  private isDue(rule: Rule): boolean {
    const isRegimes = this.embedding.program.regimeFiles?.has(rule.location?.file ?? '');
    return this.report !== undefined && !isRegimes && !this.warned.has(rule);
  }

  private warn(rule: Rule, example: string, hint?: string): void {
    this.warned.add(rule);
    const subject = rule === QUESTION ? 'the question' : `rule ${ruleName(rule)}`;
    this.report?.({
      severity: 'warning',
      ...rule.location,
      message: `${subject} gives nothing for some matches: ${example}`,
      ...(hint && { hint }),
    });
  }

  /** The expression with the values of one match. Where time runs out first, as it is written. */
  private async instance(
    failing: Expression,
    body: Condition[],
    budget: Budget,
  ): Promise<Expression | undefined> {
    const { database, calculator } = this.embedding;
    const head = atom('#failing', ...leavesOf(failing).filter(isVariable));
    const evaluator = new Evaluator(database, { calculator });
    const empty = evaluator.mark();
    evaluator.settle();
    evaluator.freeze();
    evaluator.add([{ head: [head], body }]);
    try {
      await evaluator.run(budget.lasting(PATIENCE), { quotaOf: () => 0 });
      const { rows, size } = database.relation(head.predicate, head.args.length);
      return size === 0 ? undefined : this.withValues(failing, head, rows);
    } catch (error) {
      if (error instanceof LimitError) return failing;
      throw error;
    } finally {
      evaluator.rollback(empty);
    }
  }

  private withValues(expression: Expression, { args }: Atom, row: Int32Array): Expression {
    const { dictionary } = this.embedding.database;
    return mapLeaves(expression, (term) => {
      const column = args.findIndex((other) => sameTerm(other, term));
      return isVariable(term) ? constant(dictionary.text(row[column])) : term;
    });
  }

  private show(expression: Expression): string {
    const { problem, program } = this.embedding;
    const prefixes = withStandardPrefixes([...problem.graph.prefixes, ...program.prefixes]);
    return printExpression(expression, abbreviator(prefixes));
  }
}

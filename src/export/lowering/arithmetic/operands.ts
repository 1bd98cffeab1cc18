// An engine computes as psilog does only on integers. Where the columns' sorts do not show that an operand is one,
// psilog runs the rules to see which terms reach it.
import type { Problem } from '../../../embedding/problem.js';
import type { Budget } from '../../../engine/budget.js';
import { computes, isAggregate, isComparison, type Condition } from '../../../logic/atom.js';
import { call, computation, leavesOf, TRUTH } from '../../../logic/expression.js';
import { abbreviator, withStandardPrefixes } from '../../../logic/prefixes.js';
import { positiveAtoms, type Rule } from '../../../logic/rule.js';
import { isLiteralText } from '../../../logic/term-text.js';
import { isConstant, type Term } from '../../../logic/term.js';
import { everyRow } from '../../../reasoner/question.js';
import { Reasoner } from '../../../reasoner/reasoner.js';
import { termIdsOf, textRows, type FlatProgram } from '../flat-program.js';
import { testsIdentity } from '../rank-comparisons.js';
import { refusal } from '../refusals.js';
import { MAX_INTEGER, NEW, numeralOf, OTHER, Sorts } from './integers.js';

const isName = (term: Term): boolean => isConstant(term) && !isLiteralText(term.text);
const isOther = (text: string): boolean => numeralOf(text) === undefined;

export class OperandChecker {
  private readonly sorts: Sorts;
  private readonly reasoner: Reasoner;
  private given: Set<string> | undefined;

  /** `problem` has the flattened rules. */
  constructor(
    private readonly program: FlatProgram,
    private readonly problem: Problem,
    private readonly budget: Budget,
  ) {
    this.sorts = new Sorts(program);
    this.reasoner = new Reasoner(problem);
  }

  /** Refuses a rule with another operand than an integer. A comparison of integers becomes a computation of `true`. */
  async checked(rule: Rule): Promise<Rule> {
    const body: Condition[] = [];
    for (const part of rule.body) body.push(await this.checkedPart(part, rule));
    return { ...rule, body };
  }

  private async checkedPart(part: Condition, rule: Rule): Promise<Condition> {
    if (computes(part)) {
      const [expression, scope] = isAggregate(part)
        ? [part.value, { ...rule, body: part.body }]
        : [part.expression, rule];
      for (const term of leavesOf(expression))
        if (this.sorts.ofTerm(term, scope) & OTHER)
          this.refuseOthers(await this.valuesOf(term, scope), rule);
    }
    if (!isComparison(part) || part.operator === 'distinct') return part;
    const sides = [part.left, part.right];
    if (testsIdentity(part) && sides.some(isName)) return part;
    const sort = this.sorts.ofTerm(part.left, rule) | this.sorts.ofTerm(part.right, rule);
    if (sort & OTHER) {
      // The ranks, by which other comparisons go, cover just the terms of the input.
      if (!(sort & NEW)) return part;
      const values = [await this.valuesOf(part.left, rule), await this.valuesOf(part.right, rule)];
      const isGiven = (side: Term, at: number): boolean =>
        isConstant(side) || values[at]?.every((text) => this.isGiven(text)) === true;
      if (values.flat().some((text) => text !== undefined && isOther(text)) && sides.every(isGiven))
        return part;
      for (const texts of values) this.refuseOthers(texts, rule);
    }
    return computation(TRUTH, call(part.operator, ...sides));
  }

  /** The terms that it stands for where the rule's atoms match. Undefined for a result, which is an integer. */
  private async valuesOf(term: Term, rule: Rule): Promise<string[] | undefined> {
    if (isConstant(term)) return [term.text];
    const atoms = positiveAtoms(rule);
    if (!atoms.some(({ args }) => args.some((arg) => !isConstant(arg) && arg.name === term.name)))
      return undefined;
    const question = { ...everyRow(atoms, [term.name], this.budget), despiteClashes: true };
    return this.reasoner.find(question, ({ rows, incomplete }, { dictionary }) => {
      if (incomplete === undefined) return textRows(rows, dictionary).flat();
      throw refusal(rule, `its operands are not all known: ${incomplete}`, 'Export to dl.');
    });
  }

  private isGiven(text: string): boolean {
    this.given ??= new Set(termIdsOf(this.program).map((id) => this.program.dictionary.text(id)));
    return this.given.has(text);
  }

  private refuseOthers(texts: readonly string[] | undefined, rule: Rule): void {
    const other = texts?.find(isOther);
    if (other === undefined) return;
    const { program, graph } = this.problem;
    const shown = abbreviator(withStandardPrefixes(program.prefixes, graph.prefixes))(other);
    throw refusal(
      rule,
      `it computes with ${shown}, and this target only with canonical xsd:integer literals within ±${MAX_INTEGER}`,
      'Export to dl.',
    );
  }
}

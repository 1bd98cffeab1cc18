// Works out, on the text of one statement, where each variable gets its values, and reports those that get none.
import type { IToken } from 'chevrotain';
import { testsValues } from './expressions.js';
import { DISTINCT } from './predicates.js';
import { quote, SourceFile } from './source-file.js';
import type {
  AggregateSyntax,
  ComparisonSyntax,
  ConditionSyntax,
  ExpressionSyntax,
  RuleSyntax,
  TermSyntax,
} from './syntax.js';
import { isTripleTerm, Name, Variable } from './tokens.js';

type Clause = Pick<RuleSyntax, 'head' | 'body' | 'existentials'>;

/** What the text alone does not show. */
export interface Roles {
  /** For each `=` that binds: the variable that it binds. */
  readonly bindings: Map<ComparisonSyntax, TermSyntax>;
  /** For each `=` that takes a triple term apart: the variable that holds the whole. */
  readonly patterns: Map<ComparisonSyntax, TermSyntax>;
  /** For each aggregate: the variables, with their `?`, that it shares with the text around it. */
  readonly groups: Map<AggregateSyntax, string[]>;
}

function operandsOf(condition: ConditionSyntax): readonly (ExpressionSyntax | AggregateSyntax)[] {
  switch (condition.kind) {
    case 'predicate':
      return condition.args;
    case 'molecule':
      return [
        condition.subject,
        ...condition.pairs.flatMap(({ property, value }) =>
          property ? [property, value] : [value],
        ),
      ];
    case 'not':
      return operandsOf(condition.atom);
    case 'comparison':
      return [condition.left, condition.right];
  }
}

/** The terms of one type, outside braces unless `deep` is set. */
function tokensOf(
  operand: ExpressionSyntax | AggregateSyntax,
  deep = false,
  type = Variable,
): IToken[] {
  if ('body' in operand)
    return deep
      ? [...tokensOf(operand.value, deep, type), ...tokensIn(operand.body, deep, type)]
      : [];
  if ('args' in operand) return operand.args.flatMap((arg) => tokensOf(arg, deep, type));
  return operand.token.tokenType === type ? [operand.token] : [];
}

function tokensIn(conditions: readonly ConditionSyntax[], deep = false, type = Variable): IToken[] {
  return conditions.flatMap(operandsOf).flatMap((operand) => tokensOf(operand, deep, type));
}

const namesOf = (tokens: readonly IToken[]): Set<string> =>
  new Set(tokens.map(({ image }) => image));
const isTerm = (operand: ExpressionSyntax | AggregateSyntax): operand is TermSyntax =>
  !('args' in operand || 'body' in operand);

/** Whether it reads facts, and so gives values to the variables that are its arguments. */
const readsFacts = (part: ConditionSyntax): boolean =>
  part.kind === 'molecule' ||
  (part.kind === 'predicate' && part.name.image !== DISTINCT && !testsValues(part));

/** The variables of a rule's body, or of one pair of braces. */
class Scope {
  private readonly bound: Set<string>;
  private readonly aggregates: AggregateSyntax[];

  /** `given` are bound from outside, and `outputs` are the variables of the head, or of the aggregate's value. */
  constructor(
    private readonly file: SourceFile,
    private readonly roles: Roles,
    private readonly body: readonly ConditionSyntax[],
    given: readonly string[],
    private readonly outputs: readonly IToken[],
  ) {
    const matched = body
      .filter(readsFacts)
      .flatMap(operandsOf)
      .filter((operand) => isTerm(operand) || isTripleTerm(operand));
    this.bound = new Set([...given, ...namesOf(matched.flatMap((term) => tokensOf(term)))]);
    for (const part of body) if (part.kind === 'comparison') this.takeApart(part);
    this.bound.delete('?_');
    this.aggregates = body.flatMap(operandsOf).filter((operand) => 'body' in operand);
    const visible = new Set([...given, ...namesOf([...outputs, ...tokensIn(body)])]);
    for (const aggregate of this.aggregates)
      roles.groups.set(
        aggregate,
        [...namesOf(tokensOf(aggregate, true))].filter(
          (name) => name !== '?_' && visible.has(name),
        ),
      );
    while (body.some((part) => this.binds(part)));
  }

  check(outputHint?: string): void {
    const { body, roles } = this;
    this.demand(this.outputs, outputHint);
    const isPattern = (part: ConditionSyntax): boolean =>
      part.kind === 'comparison' && roles.patterns.has(part);
    const tests = body.filter(
      (part) => part.kind !== 'not' && !readsFacts(part) && !isPattern(part),
    );
    this.demand(
      tokensIn(tests),
      "a comparison only tests values, but '=' binds a variable to what is known on its other side",
    );
    const calls = body
      .filter((part) => !tests.includes(part))
      .flatMap((part) =>
        operandsOf(part).filter((operand) => part.kind === 'not' || !isTripleTerm(operand)),
      )
      .filter((operand) => !isTerm(operand));
    this.demand(
      calls.flatMap((operand) => tokensOf(operand)),
      'an expression is worked out from its variables, and never solved for them',
    );
    for (const part of body.filter((other) => other.kind === 'not')) {
      const takesWildcards = readsFacts(part.atom);
      const tokens = operandsOf(part)
        .filter(isTerm)
        .flatMap((term) => tokensOf(term));
      this.demand(
        tokens.filter(({ image }) => !takesWildcards || image !== '?_'),
        takesWildcards ? "under 'not', write ?_ for 'any value'" : undefined,
      );
    }
    for (const aggregate of this.aggregates)
      new Scope(
        this.file,
        roles,
        aggregate.body,
        roles.groups.get(aggregate)!,
        tokensOf(aggregate.value),
      ).check();
  }

  private inputsOf(operand: ExpressionSyntax | AggregateSyntax): Iterable<string> {
    return 'body' in operand ? this.roles.groups.get(operand)! : namesOf(tokensOf(operand));
  }

  /** In `?t = <<( ?s ?p ?o )>>`, a `?t` that has been matched gives the parts their values. */
  private takeApart(part: ComparisonSyntax): void {
    const [whole, triple] = isTripleTerm(part.left)
      ? [part.right, part.left]
      : [part.left, part.right];
    if (part.operator.image !== '=' || !isTerm(whole) || !isTripleTerm(triple)) return;
    const inside = tokensOf(triple);
    if (!this.bound.has(whole.token.image) || inside.length === 0) return;
    this.roles.patterns.set(part, whole);
    for (const { image } of inside) this.bound.add(image);
  }

  /** Lets an `=` bind a variable, if it can now. */
  private binds(part: ConditionSyntax): boolean {
    if (part.kind !== 'comparison' || part.operator.image !== '=') return false;
    for (const [target, source] of [
      [part.left, part.right],
      [part.right, part.left],
    ]) {
      if (!isTerm(target) || target.token.tokenType !== Variable) continue;
      const { image } = target.token;
      if (
        image === '?_' ||
        this.bound.has(image) ||
        ![...this.inputsOf(source)].every((name) => this.bound.has(name))
      )
        continue;
      this.bound.add(image);
      this.roles.bindings.set(part, target);
      return true;
    }
    return false;
  }

  private demand(tokens: readonly IToken[], hint?: string): void {
    for (const token of tokens) {
      const { image } = token;
      if (this.bound.has(image)) continue;
      if (image !== '?_') this.bound.add(image);
      this.file.error(
        token,
        `unsafe variable ${quote(image)}: no positive atom of the body binds it`,
        this.adviceOn(image) ?? hint,
      );
    }
  }

  private adviceOn(name: string): string | undefined {
    if (name === '?_') return "each '?_' is a new variable";
    if (this.aggregates.some((aggregate) => this.roles.groups.get(aggregate)!.includes(name)))
      return `${name} also stands outside the braces, so it fixes the group: bind it by an atom there`;
    const isEquated = (part: ConditionSyntax): boolean =>
      part.kind === 'comparison' &&
      part.operator.image === '=' &&
      !isTerm(part.right) &&
      isTerm(part.left) &&
      part.left.token.image === name;
    return this.body.some(isEquated)
      ? "'=' binds it only once the variables on its other side are bound"
      : undefined;
  }
}

/** Every variable takes its values from a positive atom or a binding `=`, but for the existential ones and a `?_` under `not`. */
export function checkSafety(file: SourceFile, { head, body, existentials }: Clause): Roles {
  const roles: Roles = { bindings: new Map(), patterns: new Map(), groups: new Map() };
  const inHead = tokensIn(head);
  if (inHead.length + body.length + existentials.length === 0) return roles;
  checkExistentials(file, existentials, namesOf(inHead), namesOf(tokensIn(body, true)));
  const made = namesOf(existentials);
  for (const operand of head.flatMap(operandsOf))
    for (const token of isTerm(operand) ? [] : tokensOf(operand))
      if (made.has(token.image))
        file.error(
          token,
          `${quote(token.image)} stands for a new term, which has no value to compute with`,
        );
  const outputs = inHead.filter(({ image }) => !made.has(image));
  new Scope(file, roles, body, [...made], outputs).check(
    body.length === 0 ? 'a fact holds no variables' : undefined,
  );
  return roles;
}

function checkExistentials(
  file: SourceFile,
  existentials: readonly IToken[],
  inHead: Set<string>,
  inBody: Set<string>,
): void {
  const seen = new Set<string>();
  for (const token of existentials) {
    const name = quote(token.image);
    if (token.image === '?_') file.error(token, "a variable after 'exists' needs a name");
    else if (seen.has(token.image)) file.error(token, `${name} is listed twice`);
    else if (inBody.has(token.image))
      file.error(token, `${name} stands for a new term, so it cannot occur in the body`);
    else if (!inHead.has(token.image)) file.error(token, `${name} does not occur in the head`);
    seen.add(token.image);
  }
}

/** `path(x, y) :- edge(x, y)` is legal, and hardly ever meant. */
export function warnOfBareNames(file: SourceFile, { head, body }: Clause): void {
  if (body.length === 0) return;
  const conditions = [...head, ...body];
  const bare = tokensIn(conditions, true, Name).at(0);
  if (!bare || tokensIn(conditions, true).length > 0) return;
  file.warn(
    bare,
    `this rule has no variable: ${quote(bare.image)} is a string`,
    `variables begin with '?': write ?${bare.image}`,
  );
}

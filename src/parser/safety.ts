import type { IToken } from 'chevrotain';
import { DISTINCT } from './predicates.js';
import { quote, type SourceFile } from './source-file.js';
import type { ConditionSyntax, RuleSyntax, TermSyntax } from './syntax.js';
import { Name, Variable } from './tokens.js';

type Clause = Pick<RuleSyntax, 'head' | 'body' | 'existentials'>;

function termsIn(condition: ConditionSyntax): readonly TermSyntax[] {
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
      return termsIn(condition.atom);
    case 'comparison':
      return [condition.left, condition.right];
  }
}

function tokensIn(conditions: readonly ConditionSyntax[], type = Variable): IToken[] {
  const tokens: IToken[] = [];
  for (const condition of conditions)
    for (const { token } of termsIn(condition)) if (token.tokenType === type) tokens.push(token);
  return tokens;
}

const namesOf = (tokens: readonly IToken[]): Set<string> =>
  new Set(tokens.map(({ image }) => image));
const compares = (part: ConditionSyntax): boolean =>
  part.kind === 'comparison' || (part.kind === 'predicate' && part.name.image === DISTINCT);

/** Every variable takes its values from a positive atom of the body, but for the existential ones and a `?_` under `not`. */
export function checkSafety(file: SourceFile, { head, body, existentials }: Clause): void {
  const inHead = tokensIn(head);
  if (inHead.length + body.length + existentials.length === 0) return;
  const settled = namesOf(tokensIn(body.filter((part) => part.kind !== 'not' && !compares(part))));
  const demand = (tokens: readonly IToken[], hint?: string): void => {
    for (const token of tokens) {
      if (token.image !== '?_' && settled.has(token.image)) continue;
      settled.add(token.image);
      const advice = token.image === '?_' ? "each '?_' is a new variable" : hint;
      file.error(
        token,
        `unsafe variable ${quote(token.image)}: no positive atom of the body binds it`,
        advice,
      );
    }
  };
  checkExistentials(file, existentials, namesOf(inHead), namesOf(tokensIn(body)));
  for (const { image } of existentials) settled.add(image);
  demand(inHead, body.length === 0 ? 'a fact holds no variables' : undefined);
  demand(tokensIn(body.filter(compares)), 'a comparison only tests values');
  const negated = tokensIn(body.filter((part) => part.kind === 'not')).filter(
    ({ image }) => image !== '?_',
  );
  demand(negated, "under 'not', write ?_ for 'any value'");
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
  const bare = tokensIn(conditions, Name).at(0);
  if (!bare || tokensIn(conditions).length > 0) return;
  file.warn(
    bare,
    `this rule has no variable: ${quote(bare.image)} is a string`,
    `variables begin with '?': write ?${bare.image}`,
  );
}

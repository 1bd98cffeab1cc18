import { tokensOf } from './statements.js';

/**
 * How many arguments a rule body first gives a predicate. It goes by the tokens alone, since a
 * table is read before the data, whose prefixes the body may use.
 */
export function mentionedArity(body: string, predicate: string): number | undefined {
  const images = tokensOf(body).map(({ image }) => image);
  const name = images.findIndex((image, at) => image === predicate && images[at + 1] === '(');
  if (name < 0) return undefined;
  let arity = 1;
  for (let at = name + 2, depth = 1; at < images.length && depth > 0; at++) {
    if (images[at] === '(') depth++;
    else if (images[at] === ')') depth--;
    else if (images[at] === ',' && depth === 1) arity++;
  }
  return arity;
}

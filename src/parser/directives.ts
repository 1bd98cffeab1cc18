import type { IToken } from 'chevrotain';
import { DIRECTIVES, type DirectiveSyntax } from '../logic/directives.js';
import type { Directive } from '../logic/program.js';
import { iriText } from '../logic/term-text.js';
import { suggest } from './findings.js';
import { quote } from './source-file.js';
import type { DirectiveUse } from './syntax.js';
import type { TermReader } from './terms.js';
import { Word } from './tokens.js';

const isWord = (token: IToken): boolean => token.tokenType === Word;

/** What the directive takes, if that is not what it was given. */
function mismatch(takes: DirectiveSyntax['takes'], args: readonly IToken[]): string | undefined {
  if (takes === 'nothing') return args.length === 0 ? undefined : 'no argument';
  if (takes === 'iris')
    return args.length > 0 && !args.some(isWord) ? undefined : 'one or more IRIs';
  if (takes === 'labels')
    return args.length > 0 && args.every(isWord) ? undefined : 'one or more rule labels';
  return args.length === 1 && takes.includes(args[0].image)
    ? undefined
    : `one of ${takes.map(quote).join(', ')}`;
}

export function readDirective(
  terms: TermReader,
  { name: token, args }: DirectiveUse,
): Directive | undefined {
  const { file } = terms;
  const name = token.image.slice(1);
  if (!Object.hasOwn(DIRECTIVES, name)) {
    const known = ['prefix', 'base', 'import', 'table', ...Object.keys(DIRECTIVES)].map(
      (other) => `@${other}`,
    );
    file.error(
      token,
      `unknown directive ${quote(token.image)}`,
      suggest(token.image, known) ?? `the directives are ${known.join(' ')}`,
    );
    return undefined;
  }
  const wanted = mismatch(DIRECTIVES[name].takes, args);
  if (wanted !== undefined) {
    file.error(token, `${quote(token.image)} takes ${wanted}`);
    return undefined;
  }
  return {
    name,
    args: args.map((arg) => (isWord(arg) ? arg.image : iriText(terms.iri(arg)))),
    location: file.locate(token),
  };
}

// Colours for Turtle and for the rule languages. They only paint: errors come from the real parsers.
import { StreamLanguage, type StringStream } from '@codemirror/language';
import { element, type Child } from './dom.js';

/** Tried in order. The names are CodeMirror's, and `tok-NAME` is the CSS class. */
const TOKENS: readonly (readonly [RegExp, string | null])[] = [
  [/^(?:<<\(?|\)?>>)/, 'punctuation'],
  [/^<[^\s<>"]*>/, 'url'],
  [/^(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')(?:@[A-Za-z][\w-]*)?/, 'string'],
  [/^(?:\?|_:)[\p{L}\p{N}_]+/u, 'variableName'],
  [/^(?:rdfs?|owl|xsd):[\w-]*\w/, 'typeName'],
  [/^(?::-|\?-|->|\^\^)/, 'operator'],
  [/^(?:\p{L}[\p{L}\p{N}_-]*)?:(?:[\p{L}\p{N}_.-]*[\p{L}\p{N}_])?/u, null],
  [/^(?:@\w+|(?:a|not|exists|true|false|[A-Z]{2,})(?![\p{L}\p{N}_]))/u, 'keyword'],
  [/^[+-]?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/, 'number'],
  [/^\$\w+/, 'keyword'],
  [/^(?:[<>!]=|[-+*/=<>])/, 'operator'],
  [/^[\p{L}\p{N}_$]+/u, null],
  [/^[.,;()[\]{}|]/, 'punctuation'],
];

function firstToken(text: string): readonly [string, string | null] {
  for (const [pattern, name] of TOKENS) {
    const match = pattern.exec(text);
    if (match) return [match[0], name];
  }
  return [String.fromCodePoint(text.codePointAt(0) ?? 0), null];
}

interface Scanning {
  /** The quotes of a long string that is still open. */
  quotes?: string;
}

function nextToken(stream: StringStream, state: Scanning, comment: RegExp): string | null {
  state.quotes ??= ['"""', "'''"].find((quotes) => stream.match(quotes));
  if (state.quotes !== undefined) {
    while (state.quotes !== undefined && !stream.eol()) {
      if (stream.match(state.quotes)) state.quotes = undefined;
      else if (stream.next() === '\\') stream.next();
    }
    return 'string';
  }
  if (stream.eatSpace()) return null;
  if (stream.match(comment)) return 'comment';
  const [text, name] = firstToken(stream.string.slice(stream.pos));
  stream.pos += text.length;
  return name;
}

const language = (comment: RegExp, line: string): StreamLanguage<Scanning> =>
  StreamLanguage.define<Scanning>({
    startState: () => ({}),
    token: (stream, state) => nextToken(stream, state, comment),
    languageData: { commentTokens: { line } },
  });

export const TURTLE = language(/^#.*/, '#');
export const RULES = language(/^(?:%|\/\/).*/, '%');

export const QUERY = language(/^(?:#|%|\/\/).*/, '#');

/** Of the files shown, only these have comments that start with `#`. */
export const languageOf = (file: string): StreamLanguage<Scanning> =>
  /\.(ttl|ofn|py)$/.test(file) ? TURTLE : RULES;

/** One line of terms, outside an editor. In a sentence, "a" and "not" are no keywords. */
export function painted(line: string): HTMLElement {
  const parts: Child[] = [];
  for (let at = 0; at < line.length;) {
    const [text, name] = firstToken(line.slice(at));
    parts.push(
      name === null || name === 'keyword' ? text : element('span', { class: `tok-${name}` }, text),
    );
    at += text.length;
  }
  const code = element('code');
  for (const part of parts) code.append(part);
  code.normalize();
  return code;
}

// One spelling for each RDF term: two terms are the same exactly when their texts are.
// It is N-Triples 1.2 with every control character escaped, language tags in lower case, no
// ^^xsd:string, and single spaces in a triple term.
//
// Blank node labels that start with a letter, a number and `_` are ours: `f` scopes a data file,
// `d` a rule file, `g` a term that reasoning generated, and `x` a caller's label that had to be renamed.
import { inputError } from './errors.js';
import { RDF, XSD } from './names.js';

export const XSD_STRING = `${XSD}string`;
export const RDF_LANG_STRING = `${RDF}langString`;
export const RDF_DIR_LANG_STRING = `${RDF}dirLangString`;

/** How deep triple terms may lie in one another. Each level repeats the text of those inside. */
export const MAX_TRIPLE_DEPTH = 128;

/** The base direction of a string, if it has one. */
export type Direction = '' | 'ltr' | 'rtl';

export interface LiteralParts {
  readonly lexical: string;
  /** An IRI, without angle brackets. */
  readonly datatype: string;
  /** Empty unless the datatype is rdf:langString or rdf:dirLangString. */
  readonly language: string;
  /** Empty unless the datatype is rdf:dirLangString. */
  readonly direction: Direction;
}

const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\\\',
  '"': '\\"',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\b': '\\b',
  '\f': '\\f',
};
const UNESCAPED: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

// Under the u flag the surrogate range matches only lone halves, which UTF-8 cannot hold.
/* eslint-disable no-control-regex */
const ESCAPED_IN_LITERAL = /[\\"\x00-\x1f\x7f\ud800-\udfff]/gu;
const ESCAPED_IN_IRI = /[\x00-\x20<>"{}|^`\\\x7f\ud800-\udfff]/gu;
/* eslint-enable no-control-regex */

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}

// One `replace` with tens of millions of matches ends the process, so a long text goes piece by piece.
const CHARACTERS = /.{1,4096}/gsu;
const CHARACTERS_OR_ESCAPES = /(?:\\u.{4}|\\U.{8}|\\?.){1,4096}/gs;

function inPieces(text: string, pieces: RegExp, change: (piece: string) => string): string {
  return text.length <= 4096 ? change(text) : text.replace(pieces, change);
}

function escapePiece(text: string): string {
  return text.replace(
    ESCAPED_IN_LITERAL,
    (character) => SHORT_ESCAPES[character] ?? unicodeEscape(character),
  );
}

/** Undoes the escapes of N-Triples and Turtle strings, which must be well-formed. */
export function unescapeText(text: string): string {
  return text.includes('\\') ? inPieces(text, CHARACTERS_OR_ESCAPES, unescapePiece) : text;
}

function unescapePiece(text: string): string {
  return text.replace(
    /\\(?:u(.{4})|U(.{8})|(.))/gs,
    (_all, short?: string, long?: string, single?: string) =>
      single === undefined
        ? String.fromCodePoint(parseInt(short ?? long ?? '', 16))
        : (UNESCAPED[single] ?? single),
  );
}

export function iriText(iri: string): string {
  return `<${iri.replace(ESCAPED_IN_IRI, unicodeEscape)}>`;
}

export function blankText(label: string): string {
  return `_:${label}`;
}

/** A language overrides the datatype, and a direction counts only beside a language. */
export function literalText(
  lexical: string,
  datatype: string = XSD_STRING,
  language = '',
  direction: Direction = '',
): string {
  const quoted = `"${inPieces(lexical, CHARACTERS, escapePiece)}"`;
  if (language !== '') return `${quoted}@${language.toLowerCase()}${direction && `--${direction}`}`;
  return datatype === XSD_STRING ? quoted : `${quoted}^^${iriText(datatype)}`;
}

export const isIriText = (text: string): boolean => text[0] === '<' && text[1] !== '<';
export const isTripleText = (text: string): boolean => text.startsWith('<<');
export const isBlankText = (text: string): boolean => text[0] === '_';
export const isLiteralText = (text: string): boolean => text[0] === '"';

export function iriOf(text: string): string {
  return unescapeText(text.slice(1, -1));
}

export function literalOf(text: string): LiteralParts {
  const close = text.lastIndexOf('"');
  const lexical = unescapeText(text.slice(1, close));
  if (text[close + 1] !== '@') {
    const datatype = close === text.length - 1 ? XSD_STRING : iriOf(text.slice(close + 3));
    return { lexical, datatype, language: '', direction: '' };
  }
  const [language, direction] = text.slice(close + 2).split('--');
  return direction === 'ltr' || direction === 'rtl'
    ? { lexical, datatype: RDF_DIR_LANG_STRING, language, direction }
    : { lexical, datatype: RDF_LANG_STRING, language, direction: '' };
}

/** Takes the texts of the parts. Refuses, with no location, what is nested too deep. */
export function tripleText(subject: string, predicate: string, object: string): string {
  for (const part of [subject, predicate, object])
    if (isTripleText(part)) checkTripleDepth(tripleDepth(part) + 1);
  return `<<( ${subject} ${predicate} ${object} )>>`;
}

/** How many levels of triple terms a term has. */
export const tripleDepth = (text: string): number => measureTerm(text, 0).depth;

export function checkTripleDepth(depth: number): void {
  if (depth > MAX_TRIPLE_DEPTH)
    throw inputError(
      `the limit on nesting of triple terms, ${MAX_TRIPLE_DEPTH} levels, was reached`,
    );
}

/** The texts of a triple term's subject, predicate and object. */
export function tripleOf(text: string): [string, string, string] {
  const subjectEnd = measureTerm(text, 4).end;
  const predicateEnd = measureTerm(text, subjectEnd + 1).end;
  return [
    text.slice(4, subjectEnd),
    text.slice(subjectEnd + 1, predicateEnd),
    text.slice(predicateEnd + 1, -4),
  ];
}

/** The IRIs, blank nodes and literals in a term, at any depth. Any other term gives itself. */
export function leavesOf(text: string): string[] {
  return isTripleText(text) ? tripleOf(text).flatMap(leavesOf) : [text];
}

/** Whether the term is a blank node, or has one inside. */
export function hasBlank(text: string): boolean {
  return isTripleText(text) ? leavesOf(text).some(isBlankText) : isBlankText(text);
}

/** The term with each of its `leavesOf` changed. */
export function mapLeaves(text: string, change: (leaf: string) => string): string {
  if (!isTripleText(text)) return change(text);
  const parts = tripleOf(text).map((part) => mapLeaves(part, change));
  return `<<( ${parts.join(' ')} )>>`;
}

/** Where the term at `start` ends, and how many levels of triple terms it has. */
function measureTerm(text: string, start: number): { end: number; depth: number } {
  let open = 0;
  let depth = 0;
  for (let at = start; ; at++) {
    if (text.startsWith('<<(', at)) depth = Math.max(depth, ++open);
    else if (text[at] === ')') open--;
    else if (text[at] === '"')
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
    // Only a string holds spaces.
    at = text.indexOf(' ', at);
    if (at < 0 || open <= 0) return { end: at < 0 ? text.length : at, depth };
  }
}

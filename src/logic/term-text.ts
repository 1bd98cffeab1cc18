// One spelling for each RDF term: two terms are the same exactly when their texts are.
// It is N-Triples with every control character escaped, language tags in lower case, and no ^^xsd:string.
//
// Blank node labels that start with a letter, a number and `_` are ours: `f` scopes a data file,
// `d` a rule file, `g` a term that reasoning generated, and `x` a caller's label that had to be renamed.
import { RDF, XSD } from './names.js';

export const XSD_STRING = `${XSD}string`;
export const RDF_LANG_STRING = `${RDF}langString`;

export interface LiteralParts {
  readonly lexical: string;
  /** An IRI, without angle brackets. */
  readonly datatype: string;
  /** Empty unless the datatype is rdf:langString. */
  readonly language: string;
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

export function literalText(lexical: string, datatype: string = XSD_STRING, language = ''): string {
  const quoted = `"${inPieces(lexical, CHARACTERS, escapePiece)}"`;
  if (language !== '') return `${quoted}@${language.toLowerCase()}`;
  return datatype === XSD_STRING ? quoted : `${quoted}^^${iriText(datatype)}`;
}

export const isIriText = (text: string): boolean => text[0] === '<';
export const isBlankText = (text: string): boolean => text[0] === '_';
export const isLiteralText = (text: string): boolean => text[0] === '"';

export function iriOf(text: string): string {
  return unescapeText(text.slice(1, -1));
}

export function literalOf(text: string): LiteralParts {
  const close = text.lastIndexOf('"');
  const lexical = unescapeText(text.slice(1, close));
  if (close === text.length - 1) return { lexical, datatype: XSD_STRING, language: '' };
  if (text[close + 1] === '@')
    return { lexical, datatype: RDF_LANG_STRING, language: text.slice(close + 2) };
  return { lexical, datatype: iriOf(text.slice(close + 3)), language: '' };
}

// The string types, and the other datatypes whose values need no arithmetic.
import { literalText, RDF_DIR_LANG_STRING, RDF_LANG_STRING } from '../logic/term-text.js';
import { codeOf } from './ascii.js';
import { cell, spaceOf, xsdIri, type Cell, type ValueSpace } from './value-space.js';

// The productions Char, NameStartChar and NameChar of XML 1.0.
const NO_CHAR = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
export const NAME_START_CHARS =
  ':A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f' +
  '\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}';
const NAME_START = new RegExp(`^[${NAME_START_CHARS}]`, 'u');
export const NAME_CHARS = `\\u0300-\\u036f${NAME_START_CHARS}\\-.0-9\\xb7\\u203f-\\u2040`;
const NO_NAME_CHAR = new RegExp(`[^${NAME_CHARS}]`, 'u');
const STRAY_SPACE = /^ | {2}| $/;
const NO_LANGUAGE = /^[a-z]*[^a-z-]|[^a-z0-9-]|[a-z0-9]{9}|^-|--|-$/i;

export const isXmlText = (text: string): boolean => !NO_CHAR.test(text);

function letters(index: number): string {
  return [...index.toString(26)]
    .map((digit) => String.fromCharCode(97 + parseInt(digit, 26)))
    .join('');
}

/** Each type lies within the one before it. The example is in no later one. */
const CHAIN: readonly (readonly [name: string, example: (index: number) => string])[] = [
  ['string', (index) => `a\n${index}`],
  ['normalizedString', (index) => ` a${index}`],
  ['token', (index) => `a ${index}`],
  ['NMTOKEN', (index) => `${index}a`],
  ['Name', (index) => `a:${index}`],
  ['NCName', (index) => `a_${index}`],
  ['language', (index) => `x-${letters(index)}`],
];
const CHAIN_IRIS = CHAIN.map(([name]) => xsdIri(name));
const CELLS_BY_DEPTH = [
  cell([], Infinity, (index) => `\0${index}`),
  ...CHAIN.map(([, example], depth) => cell(CHAIN_IRIS.slice(0, depth + 1), Infinity, example)),
];

/** How many types of the chain hold the string. */
function depthOf(text: string): number {
  if (text === '' || NO_NAME_CHAR.test(text)) {
    if (!isXmlText(text)) return 0;
    if (/[\t\n\r]/.test(text)) return 1;
    return STRAY_SPACE.test(text) ? 2 : 3;
  }
  if (!NAME_START.test(text)) return 4;
  if (text.includes(':')) return 5;
  return NO_LANGUAGE.test(text) ? 6 : 7;
}

const [SPACE, BACKSLASH, TILDE] = [...' \\~'].map(codeOf);
const LONGEST_SUBTAG = 8;

/** By printable character: the most types of the chain that can hold a string with it, and one that starts with it. */
const DEPTH_WITH = Uint8Array.from({ length: TILDE + 1 }, (_, code) =>
  depthOf(`a-a${String.fromCharCode(code)}a`),
);
const DEPTH_STARTING = Uint8Array.from({ length: TILDE + 1 }, (_, code) =>
  depthOf(`${String.fromCharCode(code)}a`),
);

/** It declines a possible language tag of several parts, or with a digit. */
function glanceAtString(bytes: Uint8Array, start: number, end: number): Cell | undefined {
  if (start === end || bytes[start] > TILDE) return undefined;
  let depth = bytes[end - 1] === SPACE ? 2 : DEPTH_STARTING[bytes[start]];
  let letters = true;
  for (let at = start; at < end; at++) {
    const code = bytes[at];
    if (code < SPACE || code > TILDE || code === BACKSLASH) return undefined;
    depth = code === SPACE && bytes[at - 1] === SPACE ? 2 : Math.min(depth, DEPTH_WITH[code]);
    letters &&= DEPTH_STARTING[code] === CHAIN.length;
  }
  if (depth < CHAIN.length) return CELLS_BY_DEPTH[depth];
  return letters ? CELLS_BY_DEPTH[end - start > LONGEST_SUBTAG ? depth - 1 : depth] : undefined;
}

export const STRINGS: ValueSpace = {
  mappings: new Map(CHAIN_IRIS.map((iri) => [iri, (lexical: string) => lexical])),
  cells: CELLS_BY_DEPTH,
  glance: glanceAtString,
  cellOf: (text) => CELLS_BY_DEPTH[depthOf(text)],
};

export const TAGGED: Cell = {
  datatypes: [RDF_LANG_STRING],
  size: Infinity,
  example: (index) => literalText(`a${index}`, RDF_LANG_STRING, 'en'),
};

/** The lexical space is empty: only a literal with a tag has a value. */
export const TAGGED_STRINGS: ValueSpace = {
  mappings: new Map([[RDF_LANG_STRING, () => undefined]]),
  cells: [TAGGED],
  cellOf: () => TAGGED,
};

export const DIRECTED: Cell = {
  datatypes: [RDF_DIR_LANG_STRING],
  size: Infinity,
  example: (index) => literalText(`a${index}`, RDF_DIR_LANG_STRING, 'en', 'ltr'),
};

/** The same for strings that have a base direction too. */
export const DIRECTED_STRINGS: ValueSpace = {
  mappings: new Map([[RDF_DIR_LANG_STRING, () => undefined]]),
  cells: [DIRECTED],
  cellOf: () => DIRECTED,
};

const TRUTH = new Map([
  ['true', 'true'],
  ['1', 'true'],
  ['false', 'false'],
  ['0', 'false'],
]);

export const BOOLEANS = spaceOf({
  iri: xsdIri('boolean'),
  size: 2,
  canonical: (lexical) => TRUTH.get(lexical),
  example: (index) => String(index === 1),
});

export const URIS = spaceOf({
  iri: xsdIri('anyURI'),
  canonical: (lexical) => (isXmlText(lexical) ? lexical : undefined),
  example: (index) => `urn:example:${index}`,
});

export const HEX_OCTETS = spaceOf({
  iri: xsdIri('hexBinary'),
  canonical: (lexical) =>
    lexical.length % 2 === 0 && !/[^0-9a-f]/i.test(lexical) ? lexical.toUpperCase() : undefined,
  example: (index) => String(index).repeat(2),
});

/** The bits that padding leaves over must be zero. */
const BASE64_PADDING = /(?:[AEIMQUYcgkosw048]=|[AQgw]==)$/;

export const BASE64_OCTETS = spaceOf({
  iri: xsdIri('base64Binary'),
  canonical(lexical) {
    const packed = lexical.replaceAll(' ', '');
    const valid =
      !STRAY_SPACE.test(lexical) &&
      packed.length % 4 === 0 &&
      !/[^A-Za-z0-9+/]/.test(packed.replace(BASE64_PADDING, ''));
    return valid ? packed : undefined;
  },
  example: (index) => btoa(String(index)),
});

// SPARQL's functions on strings. Lengths and positions count code points.
import { md5, sha1 } from '@noble/hashes/legacy';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils';
import { checkCharacters } from './limits.js';
import { asFloating, integerOperand } from './numbers.js';
import {
  booleanOperand,
  isNumber,
  isPlain,
  stringOperand,
  type Operand,
  type Outcome,
} from './operand.js';

const SURROGATE = /[\ud800-\udfff]/;
const charactersOf = (text: string): string | string[] => (SURROGATE.test(text) ? [...text] : text);

function onString(apply: (text: string, language: string) => Outcome) {
  return (text: Operand): Outcome =>
    text.kind === 'string' ? apply(text.value, text.language) : undefined;
}

/** The second string must have no language tag, or that of the first. */
function onPair(apply: (text: string, part: string, language: string) => Outcome) {
  return (text: Operand, part: Operand): Outcome =>
    text.kind === 'string' &&
    part.kind === 'string' &&
    (part.language === '' || part.language === text.language)
      ? apply(text.value, part.value, text.language)
      : undefined;
}

function hashing(hash: (bytes: Uint8Array) => Uint8Array) {
  return (text: Operand): Outcome =>
    isPlain(text) ? stringOperand(bytesToHex(hash(utf8ToBytes(text.value)))) : undefined;
}

function substring(text: Operand, start: Operand, length?: Operand): Outcome {
  if (text.kind !== 'string' || !isNumber(start) || (length && !isNumber(length))) return undefined;
  const from = Math.round(asFloating('double', start)) - 1;
  const to = length ? from + Math.round(asFloating('double', length)) : Infinity;
  const part = to > 0 && from < to ? charactersOf(text.value).slice(Math.max(from, 0), to) : '';
  return stringOperand(typeof part === 'string' ? part : part.join(''), text.language);
}

function concatenate(...parts: Operand[]): Outcome {
  let text = '';
  let language: string | undefined;
  for (const part of parts) {
    if (part.kind !== 'string') return undefined;
    checkCharacters(text.length + part.value.length);
    text += part.value;
    language = (language ?? part.language) === part.language ? part.language : '';
  }
  return stringOperand(text, language);
}

function encodeForUri(text: string): Outcome {
  // Half of a surrogate pair has no UTF-8 form.
  if (/\p{Cs}/u.test(text)) return undefined;
  checkCharacters(text.length);
  const escape = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return stringOperand(encodeURIComponent(text).replace(/[!'()*]/g, escape));
}

/** Basic filtering, of RFC 4647. */
function languageMatches(tag: Operand, range: Operand): Outcome {
  if (!isPlain(tag) || !isPlain(range)) return undefined;
  if (range.value === '*') return booleanOperand(tag.value !== '');
  return booleanOperand(`${tag.value}-`.toLowerCase().startsWith(`${range.value}-`.toLowerCase()));
}

export const STRING_FUNCTIONS = {
  strlen: onString((text) => integerOperand(charactersOf(text).length)),
  ucase: onString((text, language) => stringOperand(text.toUpperCase(), language)),
  lcase: onString((text, language) => stringOperand(text.toLowerCase(), language)),
  encode_for_uri: onString(encodeForUri),
  strstarts: onPair((text, part) => booleanOperand(text.startsWith(part))),
  strends: onPair((text, part) => booleanOperand(text.endsWith(part))),
  contains: onPair((text, part) => booleanOperand(text.includes(part))),
  strbefore: onPair((text, part, language) => {
    const at = text.indexOf(part);
    return at < 0 ? stringOperand('') : stringOperand(text.slice(0, at), language);
  }),
  strafter: onPair((text, part, language) => {
    const at = text.indexOf(part);
    return at < 0 ? stringOperand('') : stringOperand(text.slice(at + part.length), language);
  }),
  substr: substring,
  concat: concatenate,
  langmatches: languageMatches,
  md5: hashing(md5),
  sha1: hashing(sha1),
  sha256: hashing(sha256),
  sha384: hashing(sha384),
  sha512: hashing(sha512),
};

// JSON values. A long array stays as bytes, off the heap, and is parsed a batch at a time.
import { inputError, type InputError } from '../../logic/errors.js';
import { countLineEnds } from '../decode.js';

export type Json = null | boolean | number | string | JsonArray | JsonObject;
export type JsonArray = Json[] | LongArray;
export interface JsonObject {
  [key: string]: Json;
}

export abstract class LongArray implements Iterable<Json> {
  abstract [Symbol.iterator](): Iterator<Json>;
}

export const isArray = (value: Json | undefined): value is JsonArray =>
  Array.isArray(value) || value instanceof LongArray;

export const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === 'object' && value !== null && !isArray(value);

export const asArray = (value: Json): Json[] =>
  Array.isArray(value) ? value : value instanceof LongArray ? [...value] : [value];

/** By RFC 8785, which is the lexical form of `rdf:JSON`. */
export function canonicalJson(value: Json): string {
  if (isArray(value)) return `[${Array.from(value, canonicalJson).join()}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.keys(value)
    .sort()
    .map((key) => `${JSON.stringify(key)}:${canonicalJson(value[key])}`);
  return `{${members.join()}}`;
}

/** A value, short enough for a message. */
export const shown = (value: Json): string =>
  value instanceof LongArray
    ? 'an array'
    : isObject(value)
      ? 'an object'
      : JSON.stringify(value).slice(0, 80);

export function notJson(cause: string, line: number): InputError {
  return inputError(`not valid JSON: ${cause}`, { line });
}

export function cutOff(line: number): InputError {
  return inputError('not valid JSON: the text ends in the middle of a value', {
    line,
    hint: 'A bracket is missing, or the file is cut off.',
  });
}

/** `name` is the error's in the JSON-LD API. */
export function notJsonLd(name: string, detail: string): InputError {
  return inputError(`not valid JSON-LD: ${name}: ${detail}`);
}

/** What is wrong with a text, unless it is JSON or the start of some. */
export function faultIn(text: string): string | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    const { message } = error as Error;
    const isAtEnd =
      /end of (JSON|data)|EOF/.test(message) ||
      Number(/position (\d+)/.exec(message)?.[1]) >= text.length;
    return isAtEnd ? undefined : message.replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, '');
  }
}

/** `lineAt` gives the line of an offset in the text. */
export function parseJson(
  text: string,
  lineAt = (offset: number): number => 1 + countLineEnds(text.slice(0, offset)),
): Json {
  try {
    return JSON.parse(text) as Json;
  } catch {
    const fault = faultIn(text);
    if (fault === undefined) throw cutOff(lineAt(text.trimEnd().length));
    // Not every message of JSON.parse has a position, so this finds the longest start of the text
    // that is sound.
    let sound = 0;
    for (let faulty = text.length; faulty - sound > 1;) {
      const middle = (sound + faulty) >>> 1;
      if (faultIn(text.slice(0, middle)) === undefined) sound = middle;
      else faulty = middle;
    }
    const cause =
      /,\s*$/.test(text.slice(Math.max(0, sound - 256), sound)) && /[,\]]/.test(text[sound])
        ? 'a value is missing beside a comma'
        : /after JSON/.test(fault)
          ? 'text follows the end of the document'
          : fault[0].toLowerCase() + fault.slice(1);
    throw notJson(cause, lineAt(sound));
  }
}

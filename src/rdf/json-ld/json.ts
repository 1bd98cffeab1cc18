// JSON values: parsing with the line of an error, and writing in the order that a streaming JSON-LD parser needs.
import { inputError } from '../../logic/errors.js';
import { countLineEnds } from '../decode.js';
import { cutOff, type Piece } from './split.js';

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

export const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function lineAt({ text, line, gap }: Piece, offset: number): number {
  return (
    line +
    countLineEnds(text.slice(0, offset)) +
    (gap !== undefined && offset >= gap.at ? gap.lines : 0)
  );
}

/** What is wrong with a text, unless it is JSON or the start of some. */
function faultIn(text: string): string | undefined {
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

export function parsePiece(piece: Piece): Json {
  const { text } = piece;
  try {
    return JSON.parse(text) as Json;
  } catch {
    const fault = faultIn(text);
    if (fault === undefined) throw cutOff(lineAt(piece, text.trimEnd().length));
    // Not every message of JSON.parse has a position, so this finds the longest start of the text that is sound.
    let sound = 0;
    for (let faulty = text.length; faulty - sound > 1;) {
      const middle = (sound + faulty) >>> 1;
      if (faultIn(text.slice(0, middle)) === undefined) sound = middle;
      else faulty = middle;
    }
    throw inputError(`not valid JSON: ${fault[0].toLowerCase()}${fault.slice(1)}`, {
      line: lineAt(piece, sound),
    });
  }
}

/** Puts `@context`, then `@type`, then `@id` first in every object, under whatever aliases the contexts seen so far give them. */
export class KeyOrder {
  private readonly ranks = new Map([
    ['@context', 0],
    ['@type', 1],
    ['@id', 2],
  ]);

  /** Learns the aliases in a value, and gives its number of keys. */
  survey(value: Json, isInContext = false): number {
    if (Array.isArray(value))
      return value.reduce<number>((count, element) => count + this.survey(element, isInContext), 0);
    if (!isObject(value)) return 0;
    let count = 0;
    for (const [key, member] of Object.entries(value)) {
      const meaning = isObject(member) ? member['@id'] : member;
      if (isInContext && key[0] !== '@' && (meaning === '@type' || meaning === '@id'))
        this.ranks.set(key, meaning === '@type' ? 1 : 2);
      count += 1 + this.survey(member, isInContext || key === '@context');
    }
    return count;
  }

  isIdKey(key: string): boolean {
    return this.ranks.get(key) === 2;
  }

  stringify(value: Json): string {
    if (Array.isArray(value))
      return `[${value.map((element) => this.stringify(element)).join(',')}]`;
    if (!isObject(value)) return JSON.stringify(value);
    const keys = Object.keys(value).sort(
      (left, right) => (this.ranks.get(left) ?? 3) - (this.ranks.get(right) ?? 3),
    );
    return `{${keys.map((key) => `${JSON.stringify(key)}:${this.stringify(value[key])}`).join(',')}}`;
  }
}

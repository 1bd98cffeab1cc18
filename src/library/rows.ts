import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';

export function textRow({ rows, arity }: Table, row: number, dictionary: Dictionary): string[] {
  const texts: string[] = [];
  for (let at = row * arity; at < (row + 1) * arity; at++) texts.push(dictionary.text(rows[at]));
  return texts;
}

export function* textRows(table: Table, dictionary: Dictionary): Iterable<string[]> {
  for (let row = 0; row < table.size; row++) yield textRow(table, row, dictionary);
}

/** Chunks of UTF-8 or of text, as text. */
export async function* decoded(chunks: AsyncIterable<Uint8Array | string>): AsyncIterable<string> {
  const decoder = new TextDecoder();
  for await (const chunk of chunks)
    yield typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true });
}

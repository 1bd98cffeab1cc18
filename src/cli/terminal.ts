import picocolors from 'picocolors';
import { decoded, harmless, type Budget } from '../library/internal.js';
import { mayBeTerminal } from '../node/descriptors.js';
import { writeOutput, type Chunks } from '../node/output.js';

type Colours = ReturnType<typeof picocolors.createColors>;

export function wantsColour(
  stream: { isTTY?: boolean },
  { NO_COLOR, FORCE_COLOR, TERM } = process.env,
): boolean {
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY === true && TERM !== 'dumb';
}

export const outputColours: Colours = picocolors.createColors(wantsColour(process.stdout));
export const errorColours: Colours = picocolors.createColors(wantsColour(process.stderr));

/** Keeps tabs and line feeds. The escapes that replace other controls mean the same in N-Triples and in JSON. */
export function harmlessLines(text: string): string {
  return text.replace(/[^\t\n]+/g, harmless);
}

async function* harmlessChunks(chunks: Chunks): AsyncIterable<string> {
  for await (const chunk of decoded(chunks)) yield harmlessLines(chunk);
}

/** Writes users' text to a file or to standard output. Only a terminal gets it escaped. */
export function emit(path: string | undefined, chunks: Chunks, budget?: Budget): Promise<void> {
  return writeOutput(path, mayBeTerminal(path) ? harmlessChunks(chunks) : chunks, budget);
}

const CHUNK_LENGTH = 1 << 16;

/** Joins many small texts into few chunks. */
export async function* batched(texts: Iterable<string>, end = ''): AsyncIterable<string> {
  let chunk = '';
  for (const text of texts) {
    chunk += text + end;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk !== '') yield chunk;
}

/** The lines may hold colours, so users' text in them must be harmless already. */
export function printLines(lines: Iterable<string>): Promise<void> {
  return writeOutput(undefined, batched(lines, '\n'));
}

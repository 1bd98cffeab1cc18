import { createWriteStream, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';

export type Chunks = AsyncIterable<Uint8Array | string>;

export async function writeOutput(path: string | undefined, chunks: Chunks): Promise<void> {
  await pipeline(chunks, path === undefined ? process.stdout : createWriteStream(path), { end: path !== undefined });
}

export async function writeFolder(path: string, files: Iterable<{ name: string; chunks: Chunks }>): Promise<void> {
  mkdirSync(path, { recursive: true });
  for (const { name, chunks } of files) await writeOutput(join(path, name), chunks);
}

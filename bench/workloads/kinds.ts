import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { aliases, distances, generations, paths, pointsTo } from './datalog.js';
import { lubm } from './lubm.js';
import { Random } from './random.js';
import {
  cousins,
  crowd,
  cycle,
  list,
  mappings,
  partOf,
  related,
  sameAs,
  taxonomy,
  triangles,
} from './shapes.js';
import { shop } from './shop.js';
import type { Files } from './terms.js';

export const KINDS: Readonly<Record<string, (size: number, random: Random) => Files>> = {
  lubm,
  taxonomy,
  'same-as': sameAs,
  cycle,
  list,
  crowd,
  'part-of': partOf,
  related,
  cousins,
  triangles,
  mappings,
  shop,
  paths,
  generations,
  'points-to': pointsTo,
  aliases,
  distances,
};

const CHUNK_LENGTH = 1 << 20;

export function writeFiles(folder: string, files: Files): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, pieces] of Object.entries(files)) {
    const file = openSync(`${folder}/${name}`, 'w');
    let chunk = '';
    for (const piece of pieces) {
      chunk += piece;
      if (chunk.length < CHUNK_LENGTH) continue;
      writeFileSync(file, chunk);
      chunk = '';
    }
    writeFileSync(file, chunk);
    closeSync(file);
  }
}

export function writeWorkload(kind: string, size: number, folder: string, seed = 1): void {
  writeFiles(folder, KINDS[kind](size, new Random(seed)));
}

// Random tables for the programs in programs/, each of which derives `result`.
import { readFileSync } from 'node:fs';
import type { Random } from './random.js';
import { range, type Files } from './terms.js';

function program(name: string, tables: Record<string, number[][]>): Files {
  const files: Files = {
    'rules.dl': [readFileSync(new URL(`programs/${name}.dl`, import.meta.url), 'utf8')],
  };
  for (const [table, rows] of Object.entries(tables))
    files[`${table}.tsv`] = rows.map((row) => `${row.join('\t')}\n`);
  return files;
}

/** Pairs of variables, both from one of the procedures of `width` variables. */
function statements(random: Random, count: number, size: number, width = 100): number[][] {
  return Array.from({ length: Math.floor(count) }, () => {
    const start = width * random.below(Math.floor(size / width));
    return [start + random.below(width), start + random.below(width)];
  });
}

export const paths = (nodes: number, random: Random): Files =>
  program('paths', { edge: statements(random, 3 * nodes, nodes, nodes) });

export const generations = (size: number, random: Random): Files =>
  program('generations', { parent: [...range(1, size, (child) => [child, random.below(child)])] });

export const pointsTo = (size: number, random: Random): Files =>
  program('points-to', {
    address: statements(random, 0.4 * size, size),
    assign: statements(random, 0.6 * size, size),
    load: statements(random, 0.2 * size, size),
    store: statements(random, 0.2 * size, size),
  });

export const aliases = (size: number, random: Random): Files =>
  program('aliases', {
    assign: statements(random, size / 2, size),
    dereference: statements(random, size / 3, size),
  });

export const distances = (nodes: number, random: Random): Files =>
  program('distances', {
    edge: statements(random, 3 * nodes, nodes, 1000).map((ends) => [...ends, random.between(1, 9)]),
  });

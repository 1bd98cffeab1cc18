import { createHash } from 'node:crypto';
import { isBlankText, leavesOf, mapLeaves } from '../../src/logic/term-text.js';

const digest = (text: string): string => createHash('md5').update(text).digest('hex').slice(0, 12);

/**
 * The distinct rows, sorted, with each blank node named after its surroundings (colour refinement).
 * Rows that differ only in their labels give the same lines.
 */
export function unlabelled(given: readonly (readonly string[])[]): string[] {
  const rows = [...new Map(given.map((row) => [row.join(' '), row])).values()];
  const blanksOf = (row: readonly string[]) => row.flatMap(leavesOf).filter(isBlankText);
  let colours = new Map(rows.flatMap(blanksOf).map((blank) => [blank, '_:']));
  const show = (row: readonly string[], self?: string) =>
    row
      .map((term) => mapLeaves(term, (leaf) => (leaf === self ? '*' : (colours.get(leaf) ?? leaf))))
      .join(' ');
  for (let count = 0; count < new Set(colours.values()).size;) {
    count = new Set(colours.values()).size;
    const seen = new Map([...colours.keys()].map((blank) => [blank, [] as string[]]));
    for (const row of rows)
      for (const blank of blanksOf(row)) seen.get(blank)!.push(show(row, blank));
    colours = new Map(
      [...seen].map(([blank, lines]) => [blank, `_:${digest(lines.sort().join())}`]),
    );
  }
  return rows.map((row) => show(row)).sort();
}

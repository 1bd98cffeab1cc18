import type { KnownDatatype } from './catalogue.js';
import type { Cell } from './value-space.js';

/** An atom of the Boolean algebra of the recognized value spaces: the values that lie in these datatypes and in no other. */
export class Region {
  readonly size: number;

  constructor(
    /** IRIs. */
    readonly datatypes: readonly string[],
    readonly cells: readonly Cell[],
  ) {
    this.size = cells.reduce((sum, cell) => sum + cell.size, 0);
  }

  /** A literal for each value, in the region's first datatype. */
  *literals(): Generator<string> {
    for (const cell of this.cells) {
      for (let index = 0; index < cell.size; index++) yield cell.example(index, this.datatypes[0]);
    }
  }
}

/** Every region but the one of the values outside all the datatypes. None is empty. */
export function regionsOf(recognized: ReadonlyMap<string, KnownDatatype>): Region[] {
  const groups = new Map<string, { datatypes: string[]; cells: Cell[] }>();
  const cells = [...recognized.values()].flatMap((one) => [...one.space.cells, ...one.cells]);
  for (const cell of new Set(cells)) {
    const datatypes = cell.datatypes.filter((iri) => recognized.has(iri));
    const key = datatypes.join(' ');
    if (datatypes.length > 0)
      groups.set(key, { datatypes, cells: [...(groups.get(key)?.cells ?? []), cell] });
  }
  // Small cells first: they hold the values that a reader expects as examples.
  return Array.from(
    groups.values(),
    ({ datatypes, cells }) =>
      new Region(
        datatypes,
        cells.sort((a, b) => a.size - b.size || 0),
      ),
  );
}

/** The datatypes that hold every value which the given ones share. Undefined where they share none. */
export function containing(
  regions: readonly Region[],
  datatypes: readonly string[],
): string[] | undefined {
  const shared = regions.filter((region) =>
    datatypes.every((iri) => region.datatypes.includes(iri)),
  );
  return shared[0]?.datatypes.filter((iri) =>
    shared.every((region) => region.datatypes.includes(iri)),
  );
}

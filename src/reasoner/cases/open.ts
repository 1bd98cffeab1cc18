// An open term is no literal with a value, but is a member of a datatype. It denotes some value, and the data does not say which.
import { helperStep } from '../../compiler/rewriting.js';
import type { Region } from '../../datatypes/regions.js';
import { atom } from '../../logic/atom.js';
import { DATA, isa } from '../../logic/molecule.js';
import { iriOf } from '../../logic/term-text.js';
import { variable } from '../../logic/term.js';
import type { Scope } from '../scope.js';

const [TERM, DATATYPE] = [variable('x'), variable('d')];

export const OPEN = atom('#open', TERM, DATATYPE);

/** Compiled with a program that has value spaces, so that the open terms are known without a search. */
export const FINDING_OPEN_TERMS = helperStep(
  'cases',
  OPEN,
  isa(TERM, DATATYPE),
  atom('$opaque', TERM),
  atom('$datatype', DATATYPE),
);

/** The regions that some datatypes share. Terms of the same datatypes share one object. */
export class Range {
  private readonly narrowed = new Map<number, Range>();

  constructor(readonly regions: readonly Region[]) {}

  within(datatype: number, { dictionary }: Scope): Range {
    let range = this.narrowed.get(datatype);
    if (range === undefined) {
      const iri = iriOf(dictionary.text(datatype));
      const regions = this.regions.filter((region) => region.datatypes.includes(iri));
      // Where none is left, the rules have found a clash, if the regime sees one.
      this.narrowed.set(
        datatype,
        (range =
          regions.length === this.regions.length || regions.length === 0
            ? this
            : new Range(regions)),
      );
    }
    return range;
  }
}

/** All that a term may denote. The largest regions come first, since terms that can each have a value of their own tell the least. */
export function anyResource({ vocabulary }: Scope): Range {
  const regions = vocabulary.regions.toSorted(
    (left, right) => right.size - left.size || left.datatypes.length - right.datatypes.length,
  );
  return new Range([...regions, vocabulary.outside]);
}

export function openFactCount(scope: Scope): number {
  return scope.stored(OPEN.predicate, 2).size;
}

/** The terms of the open facts from `from` on, but for those that are `settled`, each with what those facts leave of `widest`. */
export function openTerms(
  scope: Scope,
  widest: Range,
  from: number,
  settled: { has(term: number): boolean },
): Map<number, Range> {
  const ranges = new Map<number, Range>();
  const { rows, size } = scope.stored(OPEN.predicate, 2);
  for (let row = from; row < size; row++) {
    const term = rows[2 * row];
    if (!settled.has(term))
      ranges.set(term, (ranges.get(term) ?? widest).within(rows[2 * row + 1], scope));
  }
  return ranges;
}

/** By term: a sketch of the places in which it stands. Terms that play one part in the data get one sketch. */
export function sketches(scope: Scope): Int32Array {
  const sketch = new Int32Array(scope.dictionary.size);
  const { rows, size } = scope.stored(DATA, 3);
  for (let at = 0; at < 3 * size; at += 3) {
    sketch[rows[at]] |= 1 << (rows[at + 1] % 31);
    sketch[rows[at + 2]] |= 1 << ((rows[at + 1] + 15) % 31);
  }
  return sketch;
}

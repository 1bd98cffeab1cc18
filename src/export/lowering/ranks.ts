// Puts terms in a row, so that those which stand in some relation to a given term fill a few runs of it.
//
// No single order of values would do: promotion makes equality of numbers intransitive, and NaN, durations and type errors
// leave pairs unordered. So the row is made of families, each in its own order, and a term is placed against each family.
import {
  comparableOf,
  compareIdentity,
  compareValues,
  type Comparable,
} from '../../datatypes/compare.js';
import { durationParts, DURATIONS } from '../../datatypes/durations.js';
import type { Operator } from '../../logic/atom.js';
import { groupBy } from '../../logic/collections.js';
import { isLiteralText } from '../../logic/term-text.js';

export interface Operand {
  readonly id: number;
  readonly isLiteral: boolean;
  readonly value?: Comparable;
}

export function operandOf(id: number, text: string): Operand {
  return {
    id,
    isLiteral: isLiteralText(text),
    value: isLiteralText(text) ? comparableOf(text) : undefined,
  };
}

function holds(operator: Operator, left: Operand, right: Operand): boolean {
  if (operator === 'distinct') return left.id !== right.id;
  if (left.value && right.value) return compareValues(operator, left.value, right.value);
  return compareIdentity(operator, left.id === right.id, left.isLiteral && right.isLiteral);
}

function familyOf({ isLiteral, value }: Operand): unknown {
  if (value === undefined) return isLiteral ? 'literals without a value' : 'names';
  if (Number.isNaN(value.double)) return 'NaN';
  if (value.space !== DURATIONS) return value.space;
  const { months, seconds } = durationParts(value.canonical);
  return `durations ${months === '0'} ${seconds === '0'}`;
}

/** Agrees with `<`, `=` and `>` wherever one of them holds, and is a total preorder on each family. */
function order({ id, value }: Operand, other: Operand): number {
  if (value === undefined || other.value === undefined) return id - other.id;
  if (compareValues('<', value, other.value)) return -1;
  if (compareValues('>', value, other.value)) return 1;
  if (compareValues('=', value, other.value)) return 0;
  const [left, right] = [value, other.value].map(({ instant, canonical }) =>
    instant ? `${instant.seconds}.${instant.fraction}` : canonical,
  );
  return left < right ? -1 : left > right ? 1 : 0;
}

export class Ranking {
  /** A term's rank is its place here. */
  readonly row: readonly Operand[];
  private readonly ranks: ReadonlyMap<number, number>;
  private readonly familyEnds: number[] = [];

  constructor(operands: readonly Operand[]) {
    const families = groupBy(operands, familyOf);
    this.row = [...families.values()].flatMap((family) => family.sort(order));
    this.ranks = new Map(this.row.map(({ id }, rank) => [id, rank]));
    for (const { length } of families.values())
      this.familyEnds.push((this.familyEnds.at(-1) ?? 0) + length);
  }

  /** The first and last rank of each run of the terms `right` with `left operator right`. */
  runs(left: Operand, operator: Operator): [number, number][] {
    const runs: [number, number][] = [];
    let start = 0;
    for (const end of this.cuts(left)) {
      if (end === start) continue;
      if (holds(operator, left, this.row[start]))
        runs.push([runs.at(-1)?.[1] === start - 1 ? runs.pop()![0] : start, end - 1]);
      start = end;
    }
    return runs;
  }

  /** Between two cuts, every operator treats the terms alike. */
  private cuts(left: Operand): number[] {
    const own = this.ranks.get(left.id);
    const cuts = own === undefined ? [] : [own, own + 1];
    this.familyEnds.forEach((end, family) => {
      const start = this.familyEnds[family - 1] ?? 0;
      cuts.push(
        this.firstWhere(start, end, (right) => order(left, right) <= 0),
        this.firstWhere(start, end, (right) => order(left, right) < 0),
        end,
      );
    });
    return cuts.sort((first, second) => first - second);
  }

  private firstWhere(start: number, end: number, test: (operand: Operand) => boolean): number {
    while (start < end) {
      const middle = (start + end) >>> 1;
      if (test(this.row[middle])) end = middle;
      else start = middle + 1;
    }
    return start;
  }
}

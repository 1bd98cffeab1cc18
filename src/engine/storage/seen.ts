// Most rows that rules derive are known already, and finding one in a large hash table is a wait for memory.
// Where a head has only one or two variables, a bit in a matrix that fits the processor's cache says the same.
import { grown, integers } from './arrays.js';
import type { Table } from './table.js';

/** Each pair that finds no line pays for so many words of one. So keys that come often get theirs, and short runs allocate nothing. */
const WORDS_EARNED = 16;
/** A relation's matrices take one word for each of its rows, and so many more. */
const SPARE_WORDS = 1 << 16;
const NONE = integers(0);

/** Some of the pairs of ids that were offered to it. It has a line of bits for each frequent key. */
export class SeenPairs {
  /** By key: where its line starts in `bits`, or 0. */
  private starts = NONE;
  private bits = NONE;
  private used = 1;
  private earned = 0;

  /** A line has `width` words. Values beyond it always count as new. */
  constructor(
    private readonly width: number,
    private readonly owner: SeenRows,
  ) {}

  /** False only for a pair that was offered before. */
  offer(key: number, value: number): boolean {
    const start = key < this.starts.length ? this.starts[key] : 0;
    if (start === 0) {
      if ((this.earned += WORDS_EARNED) >= this.width) this.addLine(key);
      return true;
    }
    if (value >> 5 >= this.width) return true;
    const word = this.bits[start + (value >> 5)];
    this.bits[start + (value >> 5)] = word | (1 << value);
    return (word & (1 << value)) === 0;
  }

  private addLine(key: number): void {
    const words = this.width + Math.max(0, key + 1 - this.starts.length);
    if (this.earned < words) return;
    this.earned = 0;
    if (!this.owner.grant(words)) return;
    if (key >= this.starts.length) this.starts = grown(this.starts, key + 1);
    if (this.used + this.width > this.bits.length)
      this.bits = grown(this.bits, this.used + this.width);
    this.starts[key] = this.used;
    this.used += this.width;
  }
}

/** What joins have emitted to one relation, by the form of their head. Invariant: between two joins, all of it is stored. */
export class SeenRows {
  private readonly byForm = new Map<string, SeenPairs>();
  private words = 0;

  constructor(private readonly table: Table) {}

  /** `terms` is about the number of ids in use. */
  pairs(form: string, terms: number): SeenPairs {
    let pairs = this.byForm.get(form);
    if (pairs === undefined)
      this.byForm.set(form, (pairs = new SeenPairs((terms + 31) >> 5, this)));
    return pairs;
  }

  grant(words: number): boolean {
    if (this.words + words > this.table.size + SPARE_WORDS) return false;
    this.words += words;
    return true;
  }

  /** For when rows are taken back, or a join ends before it has stored all that it emitted. */
  forget(): void {
    if (this.byForm.size > 0) this.byForm.clear();
    this.words = 0;
  }
}

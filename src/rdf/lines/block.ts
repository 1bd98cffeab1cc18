import { allocate } from '../../engine/storage/arrays.js';
import { PADDING } from '../../engine/storage/text-hash.js';

/** The integers that a term, a row and an unusual line take in a block's tables. */
export const TERM_WIDTH = 5;
export const ROW_WIDTH = 4;
export const UNUSUAL_WIDTH = 4;
/** In a row, for the default graph. From a scan, for text that is not the usual form of a term. */
export const NONE = -1;

/** Places in `Block.header`. The reader sets the first three, and the scan the others. */
export const LENGTH = 0;
export const ALLOWS_GRAPHS = 1;
export const MAY_BE_TURTLE = 2;
export const TERM_COUNT = 3;
export const ROW_COUNT = 4;
export const UNUSUAL_COUNT = 5;
export const LINE_COUNT = 6;
const HEADER_LENGTH = 8;

/** The integers in each table. No term is shorter than `""`, no row than `_:a<a:>"".`, and no unusual line than a byte and its end. */
function tableLengths(capacity: number): number[] {
  return [
    HEADER_LENGTH,
    TERM_WIDTH * Math.ceil(capacity / 3 + 1),
    ROW_WIDTH * Math.ceil(capacity / 10),
    UNUSUAL_WIDTH * Math.ceil(capacity / 2),
  ];
}

/**
 * Whole lines of a file, and what a scan found in them, in one buffer that threads may share.
 * The tables have room for the worst case, but pages that are never written cost no memory.
 */
export class Block {
  readonly header: Int32Array;
  /** Start, end and hash; and for a predicate, the one that came after it last, and its last IRI object. A text may be listed more than once. */
  readonly terms: Int32Array;
  /** Subject, predicate, object and graph, as numbers of terms. */
  readonly rows: Int32Array;
  /** The number of rows before the line, its start and end, and the number of lines before it. */
  readonly unusual: Int32Array;
  readonly bytes: Uint8Array;
  readonly view: DataView;

  static create(capacity: number, isShared: boolean): Block {
    const size =
      4 * tableLengths(capacity).reduce((sum, length) => sum + length) + capacity + 2 * PADDING;
    return new Block(
      allocate(() => (isShared ? new SharedArrayBuffer(size) : new ArrayBuffer(size))),
      capacity,
    );
  }

  constructor(
    readonly buffer: ArrayBufferLike,
    readonly capacity: number,
  ) {
    let offset = 0;
    [this.header, this.terms, this.rows, this.unusual] = tableLengths(capacity).map((length) => {
      offset += 4 * length;
      return new Int32Array(buffer, offset - 4 * length, length);
    });
    this.bytes = new Uint8Array(buffer, offset);
    this.view = new DataView(buffer, offset);
  }

  get length(): number {
    return this.header[LENGTH];
  }
}

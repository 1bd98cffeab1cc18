import { hashText, PADDING } from '../../engine/storage/text-hash.js';
import { blankText } from '../../logic/term-text.js';
import type { Source } from '../source.js';
import { NONE, ROW_WIDTH, TERM_COUNT, TERM_WIDTH, type Block } from './block.js';

const UNDERSCORE = 0x5f;
const LONGEST_SHORT_LABEL = 256;
const TERMS_PER_PREFETCH = 64;
const ANON = new DataView(new TextEncoder().encode('anon').buffer).getInt32(0, true);

/**
 * Moves a block's rows into the graph. A term gets its id when a row first needs it,
 * so ids follow the order of the file, whichever thread scanned the block.
 */
export class Merger {
  /** From a term of the block to its id, or NONE. */
  private ids = new Int32Array(0);
  /** `_:` and the file's prefix, then room for a label. */
  private readonly blank: DataView;
  private readonly labelStart: number;
  private readonly decoder = new TextDecoder();
  /** The block's terms before this one have been prefetched. Rows first need them in their order. */
  private prefetched = 0;
  private readonly hashes = new Int32Array(TERMS_PER_PREFETCH);

  constructor(private readonly source: Source) {
    const bytes = new Uint8Array(2 * LONGEST_SHORT_LABEL + PADDING);
    this.labelStart = new TextEncoder().encodeInto(blankText(source.blankPrefix), bytes).written;
    this.blank = new DataView(bytes.buffer);
  }

  begin({ header }: Block): void {
    if (this.ids.length < header[TERM_COUNT]) this.ids = new Int32Array(2 * header[TERM_COUNT]);
    this.ids.fill(NONE, 0, header[TERM_COUNT]);
    this.prefetched = 0;
  }

  addRows(block: Block, from: number, to: number): void {
    const { ids, source } = this;
    const { triples } = source.graph;
    triples.reserve(to - from);
    const { rows } = block;
    const target = triples.rows;
    let cell = 3 * triples.size;
    let graph = NONE;
    source.enter(undefined);
    for (let row = ROW_WIDTH * from; row < ROW_WIDTH * to; row += ROW_WIDTH) {
      if (rows[row + 3] !== graph) {
        graph = rows[row + 3];
        triples.size = cell / 3;
        source.enter(graph === NONE ? undefined : this.text(block, graph));
      }

      if (source.isSkipping) continue;
      for (let column = 0; column < 3; column++) {
        const term = rows[row + column];
        const id = ids[term];
        target[cell++] = id === NONE ? (ids[term] = this.intern(block, term)) : id;
      }
    }
    triples.size = cell / 3;
  }

  private prefetch({ header, terms }: Block, first: number): void {
    const count = Math.min(TERMS_PER_PREFETCH, header[TERM_COUNT] - first);
    for (let at = 0; at < count; at++) this.hashes[at] = terms[TERM_WIDTH * (first + at) + 2];
    this.source.graph.dictionary.prefetch(this.hashes, count);
    this.prefetched = first + count;
  }

  private intern(block: Block, term: number): number {
    if (term >= this.prefetched) this.prefetch(block, term);
    const { dictionary } = this.source.graph;
    const { bytes, view, terms } = block;
    const start = terms[TERM_WIDTH * term];
    const end = terms[TERM_WIDTH * term + 1];
    if (bytes[start] !== UNDERSCORE)
      return dictionary.internBytes(view, start, end, terms[TERM_WIDTH * term + 2]);
    // The source renames a label that could be one of its own.
    if (end - start > LONGEST_SHORT_LABEL || view.getInt32(start + 2, true) === ANON)
      return dictionary.intern(this.text(block, term));
    const { blank } = this;
    let length = this.labelStart;
    for (let at = start + 2; at < end; at++) blank.setUint8(length++, bytes[at]);
    return dictionary.internBytes(blank, 0, length, hashText(blank, 0, length));
  }

  private text({ bytes, terms }: Block, term: number): string {
    const text = this.decoder.decode(
      bytes.subarray(terms[TERM_WIDTH * term], terms[TERM_WIDTH * term + 1]),
    );
    return text[0] === '_' ? blankText(this.source.label(text.slice(2))) : text;
  }
}

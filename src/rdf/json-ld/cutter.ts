// Cuts a JSON document into batches that are short enough for JSON.parse, at whatever depth it is
// wide. It follows only strings and brackets. Every other byte lands in a batch, which JSON.parse
// checks.
import { checkDepth, MAX_UNPARSED_LENGTH, termTooLong } from '../limits.js';
import { BatchText, checkUnparsed, type Batch, type Container, type Stretch } from './batches.js';
import { cutOff, notJson } from './json.js';

const BATCH_LENGTH = 1 << 16;

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

/** A place in the buffer, with the line and the number of keys up to there. */
class Mark {
  at = -1;
  line = 1;
  keys = 0;

  set(at: number, line: number, keys: number): void {
    this.at = at;
    this.line = line;
    this.keys = keys;
  }
}

/** A container that is being cut. */
interface Cut {
  readonly container: Container;
  /** What precedes it in its parent's batch. */
  readonly head: Stretch;
  readonly headKeys: number;
  /** A member that was cut and has closed, which starts the next batch. */
  closed?: Cut;
  followsComma?: boolean;
}

export class Cutter {
  line = 1;
  /** From the document inward. `cuts[n]` is the container that is open at depth n. */
  private readonly cuts: Cut[];
  /** By depth, the opening bracket and the last comma of the container that is open. */
  private readonly levels = [{ open: new Mark(), comma: new Mark() }];
  /** Where the bytes start that are in no batch yet. */
  private readonly from = new Mark();
  private bytes = new Uint8Array(0);
  private length = 0;
  private scanned = 0;
  private depth = 0;
  private keys = 0;
  private isInString = false;

  constructor(private readonly batchLength = BATCH_LENGTH) {
    this.from.at = 0;
    const head = { bytes: this.bytes, line: 1 };
    this.cuts = [{ container: { brackets: '', batches: [] }, head, headKeys: 0 }];
  }

  /** Takes away the batches of a document that is a long array, as they come. */
  takeElements(): Batch[] {
    const top = (this.cuts.at(1) ?? this.cuts[0].closed)?.container;
    return top?.brackets === '[]' ? top.batches.splice(0) : [];
  }

  add(chunk: Uint8Array): void {
    this.append(chunk);
    this.scan();
    while (this.length - this.from.at > this.batchLength) {
      const level = this.cuts.length - 1;
      const { comma } = this.levels[level];
      if (level > 0 && comma.at >= this.from.at) this.cutAt(comma, true);
      else if (this.depth > level) this.enter(this.levels[level + 1].open);
      else break;
    }
    if (this.length - this.from.at > MAX_UNPARSED_LENGTH) throw termTooLong();
  }

  /** The document as one batch, or nothing if it is blank. */
  end(): Batch | undefined {
    if (this.cuts.length > 1) throw cutOff(this.line);
    const batch = this.rest();
    return batch.first || !isBlank(batch.bytes) ? batch : undefined;
  }

  /** Throws any fault in the JSON so far, which may be the cause of a later one. */
  check(): void {
    for (const { container, closed } of this.cuts) {
      checkUnparsed(container);
      if (closed) checkUnparsed(closed.container);
    }
    new BatchText(this.rest(), this.innermost.container.brackets.slice(0, 1)).checkStart();
  }

  private get innermost(): Cut {
    return this.cuts[this.cuts.length - 1];
  }

  private append(chunk: Uint8Array): void {
    const shift = this.from.at;
    if (this.length + chunk.length > this.bytes.length) {
      const kept = this.bytes.subarray(shift, this.length);
      const needed = 2 * (kept.length + chunk.length);
      if (needed > this.bytes.length) this.bytes = new Uint8Array(needed);
      this.bytes.set(kept);
      this.length -= shift;
      this.scanned -= shift;
      for (const mark of [this.from, ...this.levels.flatMap(({ open, comma }) => [open, comma])])
        mark.at = Math.max(-1, mark.at - shift);
    }
    this.bytes.set(chunk, this.length);
    this.length += chunk.length;
  }

  private scan(): void {
    const { bytes, length } = this;
    let at = this.scanned;
    while (at < length) {
      if (this.isInString) {
        while (at < length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
        if (at >= length) break;
        this.isInString = false;
      } else {
        const byte = bytes[at];
        if (byte === QUOTE) this.isInString = true;
        else if (byte === COLON) this.keys++;
        else if (byte === COMMA) this.levels[this.depth].comma.set(at, this.line, this.keys);
        else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) this.open(at);
        else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) this.close(at);
        else if (byte === RETURN || (byte === LINE_FEED && bytes[at - 1] !== RETURN)) this.line++;
      }
      at++;
    }
    this.scanned = at;
  }

  private open(at: number): void {
    checkDepth(++this.depth, 'JSON-LD');
    const { open, comma } = (this.levels[this.depth] ??= { open: new Mark(), comma: new Mark() });
    open.set(at, this.line, this.keys);
    comma.at = -1;
  }

  private close(at: number): void {
    if (this.depth === 0) throw notJson('text follows the end of the document', this.line);
    if (this.depth-- >= this.cuts.length) return;
    const cut = this.innermost;
    const bracket = String.fromCharCode(this.bytes[at]);
    if (bracket !== cut.container.brackets[1]) throw notJson(`unexpected '${bracket}'`, this.line);
    this.cutAt({ at, line: this.line, keys: this.keys }, false);
    this.cuts.pop();
    this.innermost.closed = cut;
  }

  /** Starts to cut the container that opens there. */
  private enter({ at, line, keys }: Mark): void {
    const { bytes, from } = this;
    const head = { bytes: bytes.slice(from.at, at), line: from.line };
    const isMember = this.innermost.container.brackets === '{}';
    if (this.innermost.closed || !(isMember || isBlank(head.bytes)))
      throw notJson('a comma is missing', line);
    const brackets = bytes[at] === OPEN_ARRAY ? '[]' : '{}';
    this.cuts.push({ container: { brackets, batches: [] }, head, headKeys: keys - from.keys });
    from.set(at + 1, line, keys);
  }

  private cutAt({ at, line, keys }: Omit<Mark, 'set'>, isComma: boolean): void {
    const cut = this.innermost;
    const batch = this.batchUpTo(at, keys);
    if ((isComma || cut.followsComma) && !batch.first && isBlank(batch.bytes))
      throw notJson('a value is missing beside a comma', line);
    cut.container.batches.push(batch);
    cut.closed = undefined;
    cut.followsComma = true;
    this.from.set(at + 1, line, keys);
  }

  private rest(): Batch {
    return this.batchUpTo(this.length, this.keys);
  }

  private batchUpTo(end: number, keys: number): Batch {
    const { from } = this;
    const { closed } = this.innermost;
    return {
      bytes: this.bytes.slice(from.at, end),
      line: from.line,
      keyCount: keys - from.keys + (closed?.headKeys ?? 0),
      first: closed && { ...closed.head, container: closed.container },
    };
  }
}

function isBlank(bytes: Uint8Array): boolean {
  return bytes.every(
    (byte) => byte === 0x20 || byte === 0x09 || byte === LINE_FEED || byte === RETURN,
  );
}

// Parses what cutter.ts has cut up, and knows the line of the element that is being read.
import { countLineEnds, Decoder } from '../decode.js';
import { faultIn, isObject, LongArray, parseJson, type Json, type JsonObject } from './json.js';

/** The brackets of an array, an object, or the whole document. */
export type Brackets = '[]' | '{}' | '';

export interface Stretch {
  readonly bytes: Uint8Array;
  readonly line: number;
}

/** An array or an object that is too long to parse at once. */
export interface Container {
  readonly brackets: Brackets;
  readonly batches: Batch[];
}

/** Whole members of a container, with the commas between them. */
export interface Batch extends Stretch {
  /** The colons outside strings: one for each key. */
  readonly keyCount: number;
  isParsed?: boolean;
  /** Where the first member is itself a container: that, and the text before it. */
  readonly first?: Stretch & { readonly container: Container };
}

/** Stands in the text for a first member that is parsed apart. */
const PLACEHOLDER = ' null ';
const MARK = /["\\[\]{},:]/g;

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function textOf({ bytes, line }: Stretch): string {
  try {
    return decoder.decode(bytes);
  } catch {
    // This one names the bad byte.
    return new Decoder(undefined, line).decode(bytes, true);
  }
}

/** The offsets of the brackets, commas and colons of a JSON text. */
function* marksOf(text: string): Generator<number> {
  let isInString = false;
  let escaped = -1;
  for (const { 0: mark, index } of text.matchAll(MARK)) {
    if (index === escaped) continue;
    if (mark === '\\') escaped = index + 1;
    else if (mark === '"') isInString = !isInString;
    else if (!isInString) yield index;
  }
}

function keyCount(value: Json): number {
  let count = 0;
  if (Array.isArray(value)) for (const element of value) count += keyCount(element);
  else if (isObject(value)) for (const key in value) count += 1 + keyCount(value[key]);
  return count;
}

/** The text of a batch, within its brackets. */
export class BatchText {
  readonly text: string;
  private readonly head: string;

  constructor(
    private readonly batch: Batch,
    [open = '', close = '']: string,
  ) {
    this.head = open + (batch.first ? textOf(batch.first) + PLACEHOLDER : '');
    this.text = this.head + textOf(batch) + close;
  }

  parse(): Json {
    return parseJson(this.text, (offset) => this.lineAt(offset));
  }

  /** For a text that may go on. */
  checkStart(): void {
    if (faultIn(this.text) !== undefined) this.parse();
  }

  lineAt(offset: number): number {
    const { batch, head, text } = this;
    return batch.first && offset < head.length
      ? batch.first.line + countLineEnds(text.slice(0, offset))
      : batch.line + countLineEnds(text.slice(head.length, offset));
  }

  /** The line where the element at the end of this path starts. A step is a key or an index. */
  lineOf(path: readonly (string | number)[]): number {
    const { text } = this;
    const here: (string | number)[] = [];
    let previous = 0;
    for (const at of marksOf(text)) {
      const last = here.length - 1;
      const step = here[last];
      if (text[at] === '[' || text[at] === '{') here.push(text[at] === '[' ? 0 : '');
      else if (text[at] === ':') here[last] = JSON.parse(text.slice(previous + 1, at)) as string;
      else if (text[at] !== ',') here.pop();
      else if (typeof step === 'number') here[last] = step + 1;
      previous = at;
      if (here.length === path.length && here.every((each, depth) => each === path[depth]))
        return this.lineAt(at + 1 + text.slice(at + 1).search(/\S/));
    }
    return this.lineAt(text.search(/\S/));
  }

  /** The line of the first key that its object has had before. */
  lineOfRepeatedKey(): number {
    const { text } = this;
    const open: Set<string>[] = [];
    let previous = 0;
    for (const at of marksOf(text)) {
      if (text[at] === '{') open.push(new Set());
      if (text[at] === '}') open.pop();
      if (text[at] === ':') {
        const key = JSON.parse(text.slice(previous + 1, at)) as string;
        if (open[open.length - 1].has(key)) return this.lineAt(at);
        open[open.length - 1].add(key);
      }
      previous = at;
    }
    return this.batch.line;
  }
}

export class BatchParser {
  /** Finds the line of what is being read. It is slow, and only messages need it. */
  line = (): number => 1;
  /** For the arrays that are a member of a parsed object, how to find each element's line. */
  private readonly places = new WeakMap<Json[], (index: number) => number>();
  private hasRepeats = false;

  constructor(private readonly onRepeatedKey: (line: number) => void) {}

  /** The document's value, or a batch's members as an array or object. */
  parse(batch: Batch, brackets: Brackets): Json {
    const text = new BatchText(batch, brackets);
    const value = text.parse();
    batch.isParsed = true;
    if (!this.hasRepeats && keyCount(value) < batch.keyCount)
      this.repeated(text.lineOfRepeatedKey());
    if (Array.isArray(value)) this.places.set(value, (index) => text.lineOf([index]));
    else if (isObject(value))
      for (const [key, member] of Object.entries(value))
        if (Array.isArray(member)) this.places.set(member, (index) => text.lineOf([key, index]));
    if (brackets === '') this.line = () => text.lineOf([]);
    if (!batch.first) return value;
    const first = this.valueOf(batch.first.container);
    if (Array.isArray(value)) value[0] = first;
    else if (isObject(value)) {
      const [key] = Object.keys(JSON.parse(`{${textOf(batch.first)}0}`));
      value[key] ??= first;
    } else return first;
    return value;
  }

  /** Goes through an array, and moves `line` along if its place is known. */
  *elements(array: Json[]): Generator<Json> {
    const lineOf = this.places.get(array);
    for (let index = 0; index < array.length; index++) {
      if (lineOf) this.line = () => lineOf(index);
      yield array[index];
    }
  }

  private valueOf({ brackets, batches }: Container): Json {
    if (brackets === '[]') return new BatchedArray(batches, this);
    const object: JsonObject = Object.create(null);
    for (const batch of batches) {
      const members = this.parse(batch, brackets) as JsonObject;
      if (!this.hasRepeats && Object.keys(members).some((key) => key in object))
        this.repeated(batch.line);
      Object.assign(object, members);
    }
    return object;
  }

  private repeated(line: number): void {
    this.hasRepeats = true;
    this.onRepeatedKey(line);
  }
}

class BatchedArray extends LongArray {
  constructor(
    private readonly batches: readonly Batch[],
    private readonly parser: BatchParser,
  ) {
    super();
  }

  *[Symbol.iterator](): Generator<Json> {
    for (const batch of this.batches)
      yield* this.parser.elements(this.parser.parse(batch, '[]') as Json[]);
  }
}

/** Throws the first fault in the JSON of batches that were never parsed. */
export function checkUnparsed({ brackets, batches }: Container): void {
  for (const batch of batches) {
    if (batch.first) checkUnparsed(batch.first.container);
    if (!batch.isParsed) new BatchText(batch, brackets).parse();
  }
}

// From bytes to text, for every kind of input. A byte that is not valid in the encoding is named, never replaced.
import { inputError, type InputError } from '../logic/errors.js';
import { ByteStream } from './byte-stream.js';
import { MEBIBYTE } from './limits.js';

/** How many bytes decide the encoding and the format. */
const HEAD_LENGTH = 4096;
const STRIDE = 4096;

const UTF8 = 'utf-8';
const LINE_END = /\r\n?|\n/g;
const DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/;

const NOT_TEXT: readonly (readonly [RegExp, string])[] = [
  [/^(fffe0000|0000feff)/, 'UTF-32 text'],
  [/^504b0304/, 'a ZIP archive'],
  [/^425a683\d314159/, 'compressed with bzip2'],
  [/^fd377a585a00/, 'compressed with xz'],
  [/^28b52ffd/, 'compressed with Zstandard'],
  [/^2448445401/, 'an HDT file'],
  [/^255044462d31/, 'a PDF document'],
  [/^.{514}7573746172(00|202000)/, 'a tar archive'],
];

const hex = (bytes: Uint8Array): string[] =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0'));
const strictDecoder = (encoding: string): TextDecoder =>
  new TextDecoder(encoding, { fatal: true, ignoreBOM: true });

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

export function countLineEnds(text: string): number {
  let count = 0;
  for (LINE_END.lastIndex = 0; LINE_END.test(text);) count++;
  return count;
}

function declaredEncoding(head: Uint8Array): string {
  const label = DECLARATION.exec(String.fromCharCode(...head.subarray(0, 256)))?.[1];
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
  if (label === undefined || /^(utf-?(8|16.*)|(us-)?ascii)$/i.test(label)) return UTF8;
  try {
    return new TextDecoder(label.replace(/^latin-/i, 'latin')).encoding;
  } catch {
    throw inputError(`the encoding "${label}" is not supported`, {
      line: 1,
      hint: 'Save the file as UTF-8.',
    });
  }
}

/** From the byte-order mark, the zero bytes of UTF-16, or the XML declaration. `mark` is the length of the first. */
function encodingOf(head: Uint8Array): { encoding: string; mark: number } {
  const start = hex(head.subarray(0, 265)).join('');
  const other = NOT_TEXT.find(([signature]) => signature.test(start));
  if (other)
    throw inputError(`this file is ${other[1]}, which cannot be read`, {
      hint: 'Give UTF-8 or UTF-16 text, plain or gzipped.',
    });
  if (start.startsWith('efbbbf')) return { encoding: UTF8, mark: 3 };
  if (start.startsWith('fffe')) return { encoding: 'utf-16le', mark: 2 };
  if (start.startsWith('feff')) return { encoding: 'utf-16be', mark: 2 };
  if (head[0] > 0 && head[1] === 0) return { encoding: 'utf-16le', mark: 0 };
  if (head[0] === 0 && head[1] > 0) return { encoding: 'utf-16be', mark: 0 };
  return { encoding: declaredEncoding(head), mark: 0 };
}

/** How many bytes at the end belong to a character that may go on. */
function unfinishedUtf8(bytes: Uint8Array): number {
  for (let count = 1; count <= 3 && bytes[bytes.length - count] >= 0x80; count++)
    if (bytes[bytes.length - count] >= 0xc0) return count;
  return 0;
}

/** Decodes chunk after chunk, and knows the line that it has come to. */
export class Decoder {
  private readonly decoder: TextDecoder;
  /** A failed decoder does not say where. This one is a chunk behind, and goes over the bad chunk byte by byte. */
  private readonly witness: TextDecoder;
  private carried = new Uint8Array(0);
  private endsInReturn = false;

  constructor(
    private readonly encoding = UTF8,
    public line = 1,
  ) {
    this.decoder = strictDecoder(encoding);
    this.witness = strictDecoder(encoding);
  }

  decode(chunk: Uint8Array, isLast = false): string {
    // UTF-8 is cut between characters, since decoding without state is much faster.
    const hasState = this.encoding !== UTF8;
    const bytes = hasState ? chunk : this.wholeCharacters(chunk, isLast);
    let text: string;
    try {
      text =
        this.decoder.decode(bytes, { stream: hasState }) +
        (hasState && isLast ? this.decoder.decode() : '');
    } catch {
      throw this.invalid(bytes);
    }
    if (hasState) this.witness.decode(bytes, { stream: true });
    this.advance(text);
    return text;
  }

  private wholeCharacters(chunk: Uint8Array, isLast: boolean): Uint8Array {
    let bytes = chunk;
    if (this.carried.length > 0) {
      bytes = new Uint8Array(this.carried.length + chunk.length);
      bytes.set(this.carried);
      bytes.set(chunk, this.carried.length);
    }
    const end = bytes.length - (isLast ? 0 : unfinishedUtf8(bytes));
    this.carried = new Uint8Array(bytes.subarray(end));
    return bytes.subarray(0, end);
  }

  private advance(text: string): void {
    if (text === '') return;
    this.line += countLineEnds(text) - Number(this.endsInReturn && text[0] === '\n');
    this.endsInReturn = text.endsWith('\r');
  }

  /** Goes over the good start of a long text in strides, and gives its length. */
  private skipValid(bytes: Uint8Array): number {
    for (let start = 0; ;) {
      const end = start + STRIDE - unfinishedUtf8(bytes.subarray(start, start + STRIDE));
      if (end >= bytes.length - STRIDE) return start;
      try {
        this.advance(this.decoder.decode(bytes.subarray(start, end)));
      } catch {
        return start;
      }
      start = end;
    }
  }

  private invalid(bytes: Uint8Array): InputError {
    const name = this.encoding.toUpperCase();
    let start = this.encoding === UTF8 ? this.skipValid(bytes) : 0;
    for (let at = start; at < bytes.length; at++) {
      try {
        const text = this.witness.decode(bytes.subarray(at, at + 1), { stream: true });
        if (text !== '') start = at + 1;
        this.advance(text);
      } catch {
        const bad = hex(bytes.subarray(start, Math.max(at, start + 1))).map(
          (byte) => `0x${byte.toUpperCase()}`,
        );
        const hint =
          this.encoding === UTF8
            ? 'If the file is in another encoding, such as Latin-1, convert it to UTF-8.'
            : undefined;
        return inputError(
          `${bad.length > 1 ? `the bytes ${bad.join(' ')} are` : `the byte ${bad[0]} is`} not valid ${name}`,
          {
            line: this.line,
            hint,
          },
        );
      }
    }
    const last =
      start < bytes.length ? `, after the byte 0x${hex(bytes.subarray(-1))[0].toUpperCase()}` : '';
    return inputError(`the text ends in the middle of a ${name} character${last}`, {
      line: this.line,
      hint: 'The file is cut off, or in another encoding.',
    });
  }
}

export async function* decoded(
  stream: ByteStream,
  decoder = new Decoder(),
): AsyncGenerator<string> {
  try {
    for await (const chunk of stream.chunks()) yield decoder.decode(chunk);
  } catch (error) {
    throw stream.located(error, decoder.line);
  }
  yield decoder.decode(new Uint8Array(0), true);
}

export const textTooLong = (most: number): InputError =>
  inputError(`the limit on the length of a text file, ${most / MEBIBYTE} MiB, was reached`);

/** A stream of UTF-8 as one string, of at most so many characters. */
export async function wholeText(stream: ByteStream, most: number): Promise<string> {
  const pieces: string[] = [];
  let length = 0;
  for await (const piece of decoded(stream)) {
    if ((length += piece.length) > most) throw textTooLong(most);
    pieces.push(piece);
  }
  return pieces.join('');
}

/** The first bytes of a file, which stay in the stream. */
export function headOf(stream: ByteStream): Promise<Uint8Array> {
  return stream.peek(HEAD_LENGTH).catch((error) => Promise.reject(stream.located(error, 1)));
}

/** The same text in UTF-8, without a byte-order mark. What was UTF-8 already is not checked. */
export async function asUtf8(stream: ByteStream): Promise<ByteStream> {
  const { encoding, mark } = encodingOf(await headOf(stream));
  await stream.read(new Uint8Array(mark));
  if (encoding === UTF8) return stream;
  const encoder = new TextEncoder();
  async function* recoded(): AsyncGenerator<Uint8Array> {
    for await (const text of decoded(stream, new Decoder(encoding))) yield encoder.encode(text);
  }
  return ByteStream.of(recoded(), stream.size);
}

export function decodeWhole(bytes: Uint8Array): string {
  const { encoding, mark } = encodingOf(bytes);
  return new Decoder(encoding).decode(bytes.subarray(mark), true);
}

import { ByteStream } from '../../rdf/byte-stream.js';
import { wholeText } from '../../rdf/decode.js';
import { MEBIBYTE } from '../../rdf/limits.js';
import { located } from '../../rdf/located.js';
import { withUtf8 } from '../../rdf/read.js';

/** A file's text, whatever its compression and encoding. */
export async function textOfFile(
  file: string,
  bytes: Uint8Array,
  mostMebibytes: number,
): Promise<string> {
  try {
    return await withUtf8(ByteStream.of([bytes].values(), bytes.length), (stream) =>
      wholeText(stream, mostMebibytes * MEBIBYTE),
    );
  } catch (error) {
    throw located(error, { file });
  }
}

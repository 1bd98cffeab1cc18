// From an HTTP request to an operation of the SPARQL 1.1 Protocol.
import type { IncomingMessage } from 'node:http';
import { LimitError, type Budget } from '../library/internal.js';
import { Refusal } from './refusal.js';

export const MEBIBYTE = 1 << 20;
export const MOST_BODY_BYTES = 8 * MEBIBYTE;
/** A text is parsed without a pause, and each token costs time and several objects. */
export const MOST_TOKENS = 500_000;
const SMALLER_HINT = 'Send the triples in several updates, or give them to the server as a file.';

type Kind = 'query' | 'update';

export interface Operation {
  readonly kind: Kind;
  readonly text: string;
  readonly graphs: readonly string[];
  readonly namedGraphs: readonly string[];
  /** Whether answers are wanted even if some may be missing. */
  readonly partial: boolean;
}

const FORM = 'application/x-www-form-urlencoded';
const DIRECT = new Map<string, Kind>([
  ['application/sparql-query', 'query'],
  ['application/sparql-update', 'update'],
]);
const GRAPH_PARAMETERS = {
  query: ['default-graph-uri', 'named-graph-uri'],
  update: ['using-graph-uri', 'using-named-graph-uri'],
};
const utf8 = new TextDecoder('utf-8', { fatal: true });

type Parameter = readonly [name: string, value: string];

/** Unlike `URLSearchParams`, it refuses bytes that are not UTF-8. A `%` that starts no escape stands for itself. */
function parametersIn(text: string): Parameter[] {
  const decode = (part: string): string =>
    decodeURIComponent(part.replaceAll('+', ' ').replace(/%(?![\da-f]{2})/gi, '%25'));
  try {
    return text.split('&').map((pair) => {
      const at = pair.includes('=') ? pair.indexOf('=') : pair.length;
      return [decode(pair.slice(0, at)), decode(pair.slice(at + 1))];
    });
  } catch {
    throw new Refusal(400, 'a parameter is not valid UTF-8');
  }
}

async function bodyOf(request: IncomingMessage, budget: Budget): Promise<string> {
  const tooLarge = new Refusal(
    413,
    `the limit on the size of a request, ${MOST_BODY_BYTES / MEBIBYTE} MiB, was reached`,
    SMALLER_HINT,
  );
  if (Number(request.headers['content-length']) > MOST_BODY_BYTES) throw tooLarge;
  const chunks: Buffer[] = [];
  let length = 0;
  // The rest of a large body is read and dropped, so that its sender gets to see the reply.
  const reading = new Promise<void>((done, fail) =>
    request.on('end', done).on('data', (chunk: Buffer) => {
      if ((length += chunk.length) > MOST_BODY_BYTES) fail(tooLarge);
      else chunks.push(chunk);
    }),
  );
  await budget.wait(reading).catch((error) => {
    if (!(error instanceof LimitError)) throw error;
    throw new Refusal(408, `the request did not arrive: ${error.message}`, undefined, {
      Connection: 'close',
    });
  });
  try {
    return utf8.decode(Buffer.concat(chunks.splice(0)));
  } catch {
    throw new Refusal(400, 'the body is not valid UTF-8');
  }
}

async function postedIn(request: IncomingMessage, budget: Budget): Promise<Parameter[]> {
  const { 'content-type': header = '', 'content-encoding': encoding = 'identity' } =
    request.headers;
  const type = header.split(';')[0].trim().toLowerCase();
  const charset = /;\s*charset="?([^";\s]+)/i.exec(header)?.[1] ?? 'utf-8';
  const kind = DIRECT.get(type);
  if (kind === undefined && type !== FORM)
    throw new Refusal(
      415,
      type === '' ? 'the request has no Content-Type' : `the type ${type} is not supported`,
      `The types are ${[FORM, ...DIRECT.keys()].join(', ')}.`,
    );
  if (!/^(utf-?8|us-ascii)$/i.test(charset) || encoding !== 'identity')
    throw new Refusal(415, 'the body must be UTF-8, and not compressed');
  const body = await bodyOf(request, budget);
  return kind === undefined ? parametersIn(body) : [[kind, body]];
}

function checkTokens(text: string): void {
  if (text.length <= MOST_TOKENS) return;
  const token = /<[^<>\s]*>|"[^"\n]*"|[\w:?-]+|\S/g;
  for (let count = 1; token.test(text); count++)
    if (count > MOST_TOKENS)
      throw new Refusal(
        413,
        `the limit of ${MOST_TOKENS} terms and signs in a request was reached`,
        SMALLER_HINT,
      );
}

/** Undefined where the request has neither a query nor an update. `search` is what follows the `?`. */
export async function operationOf(
  request: IncomingMessage,
  search: string,
  budget: Budget,
): Promise<Operation | undefined> {
  const isPost = request.method === 'POST';
  const parameters = parametersIn(search).concat(isPost ? await postedIn(request, budget) : []);
  const valuesOf = (wanted: string): string[] =>
    parameters.flatMap(([name, value]) => (name === wanted ? [value] : []));
  const [queries, updates] = [valuesOf('query'), valuesOf('update')];
  const [text, ...others] = [...queries, ...updates];
  if (text === undefined) return undefined;
  if (others.length > 0) throw new Refusal(400, 'a request holds one query or one update');
  const kind = queries.length > 0 ? 'query' : 'update';
  if (kind === 'update' && !isPost)
    throw new Refusal(405, 'an update must be sent with POST', undefined, { Allow: 'POST' });
  checkTokens(text);
  // Forms send an empty field for a graph that was not filled in.
  const [graphs, namedGraphs] = GRAPH_PARAMETERS[kind].map((name) =>
    valuesOf(name).filter(Boolean),
  );
  return { kind, text, graphs, namedGraphs, partial: valuesOf('partial').includes('true') };
}

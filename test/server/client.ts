// A client, and the built command as a server on a free port of 127.0.0.1.
import { once } from 'node:events';
import { request, type IncomingHttpHeaders, type OutgoingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import type { ExecutionContext } from 'ava';
import { linesOf, PSILOG, start } from '../cli/support.js';

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  body: string;
}

interface Sending {
  method?: string;
  /** With its query string. By default it is the endpoint's. */
  path?: string;
  headers?: OutgoingHttpHeaders;
  body?: string | Uint8Array;
  signal?: AbortSignal;
}

/** Its solutions are too many to count before any test ends. */
export const ENDLESS = `SELECT (COUNT(*) AS ?n) {
  ${Array.from('abcdefgh', (name) => `VALUES ?${name} { ${[...Array(50).keys()].join(' ')} }`).join(' ')}
}`;

export class Client {
  constructor(readonly url: string) {}

  /** Begins a request, and leaves its body to the caller. */
  open({ path = '', ...options }: Sending) {
    const sent = request(new URL(path, this.url), { method: 'POST', agent: false, ...options });
    const answer: Promise<Answer> = once(sent, 'response').then(async ([response]) => ({
      status: response.statusCode,
      headers: response.headers,
      body: await text(response),
    }));
    return { sent: sent.on('error', () => {}), answer };
  }

  send(sending: Sending): Promise<Answer> {
    const { sent, answer } = this.open(sending);
    sent.end(sending.body);
    return answer;
  }

  query(body: string, headers: OutgoingHttpHeaders = {}, rest: Sending = {}): Promise<Answer> {
    const own = { 'content-type': 'application/sparql-query', ...headers };
    return this.send({ body, headers: own, ...rest });
  }

  update(body: string, headers: OutgoingHttpHeaders = {}, rest: Sending = {}): Promise<Answer> {
    return this.query(body, { 'content-type': 'application/sparql-update', ...headers }, rest);
  }

  /** An update that must succeed. Gives its counts. */
  async change(update: string): Promise<{ added: number; removed: number }> {
    const { status, body } = await this.update(update);
    if (status !== 200) throw new Error(`${update}: ${status} ${body}`);
    return JSON.parse(body);
  }

  /** The sorted rows, with short names and spaces between the terms. For ASK, `true` or `false`. */
  async rows(query: string): Promise<string[]> {
    const { status, body } = await this.query(query, { accept: 'text/tab-separated-values' });
    if (status !== 200) throw new Error(`${query}: ${status} ${body}`);
    const short = body
      .replace(/<http:\/\/example\.org\/([^>]*)>/g, '$1')
      .replace(/"(\d+)"\^\^<[^>]*#integer>/g, '$1')
      .replaceAll('\t', ' ');
    return linesOf(short)
      .slice(body.startsWith('?') ? 1 : 0)
      .map((line) => line.trim())
      .sort();
  }
}

interface Launch {
  cwd: string;
  env?: Record<string, string>;
  /** A line of shell that runs first, in the server's own process. */
  before?: string;
}

/** Resolves once `psilog serve` has printed its URL. */
export async function serve(t: ExecutionContext, args: string, { before, ...settings }: Launch) {
  const command = [process.execPath, PSILOG, 'serve', ...args.split(' '), '--port', '0'];
  const [program, ...rest] = before
    ? ['sh', '-c', `${before}; exec "$@"`, 'sh', ...command]
    : command;
  const { child, ended } = start(program, rest, {
    ...settings,
    env: { PSILOG_TOKEN: '', ...settings.env },
  });
  const stop = (signal: NodeJS.Signals) => (child.kill(signal), ended);
  t.teardown(async () => void (await stop('SIGKILL')));
  const first = await Promise.race([once(child.stdout, 'data'), ended]);
  if (!Array.isArray(first)) throw new Error(`the server did not start: ${first.stderr}`);
  return Object.assign(new Client(first[0].trim()), { stop });
}

// The HTTP server: listening, the limits on requests, and stopping.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { Budget, inputError, type Limits, type Session } from '../library/internal.js';
import { Service } from '../library/service.js';
import { errorCode } from '../node/file-errors.js';
import { Endpoint, PATH, type EndpointSettings } from './endpoint.js';
import { isLoopback } from './guards.js';
import { busy, Refusal } from './refusal.js';
import { Reply } from './reply.js';

export const MOST_REQUESTS = 256;
/** The URL counts, and may hold a query. */
const MOST_HEADER_BYTES = 1 << 16;
/** How long the requests in progress may go on once the server is to stop. */
const GRACE_MILLISECONDS = 2000;

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use',
  EACCES: 'the system does not allow it',
  EADDRNOTAVAIL: 'this machine has no such address',
  ENOTFOUND: 'there is no such host',
};

export interface ServerSettings extends Pick<
  EndpointSettings,
  'journal' | 'clashLines' | 'onFault'
> {
  readonly host: string;
  readonly port: number;
  /** More names by which the server is reached. */
  readonly names?: readonly string[];
  readonly token?: string;
  /** Left out, it is the endpoint's URL. */
  readonly base?: string;
  /** Of each request. */
  readonly limits: Limits;
  /** How many milliseconds one request may hold up the others. */
  readonly patience: number;
  /** Turns the runtime's own failures into limits, where they are. */
  readonly classify?: (error: unknown) => unknown;
}

const stopping = (): Refusal =>
  new Refusal(503, 'the server is stopping', undefined, { Connection: 'close' });

export class SparqlServer {
  readonly url: string;
  /** Whether only this machine can reach it. */
  readonly isLocal: boolean;
  private readonly endpoint: Endpoint;
  private readonly inProgress = new Map<AbortController, Promise<unknown>>();

  private constructor(
    private readonly http: Server,
    session: Session,
    private readonly settings: ServerSettings,
  ) {
    const { host, names = [], token, patience } = settings;
    const { address, port } = http.address() as AddressInfo;
    const reached = ['0.0.0.0', '::'].includes(address) ? '127.0.0.1' : host;
    this.url = `http://${isIPv6(reached) ? `[${reached}]` : reached}:${port}${PATH}`;
    this.isLocal = isLoopback(address);
    this.endpoint = new Endpoint({
      ...settings,
      service: new Service(session, patience),
      access: { address, names: [host, ...names], token },
      base: settings.base ?? this.url,
    });
    http.on('request', (request, response) => this.take(request, response));
    http.on('error', settings.onFault);
  }

  static async start(session: Session, settings: ServerSettings): Promise<SparqlServer> {
    const { host, port } = settings;
    const http = createServer({ maxHeaderSize: MOST_HEADER_BYTES });
    await once(http.listen(port, host), 'listening').catch((error) => {
      const cause = CAUSES[errorCode(error) ?? ''] ?? error.message;
      throw inputError(`cannot listen on port ${port} of ${host}: ${cause}`, {
        hint: 'Choose others with --host and --port. Port 0 picks a free one.',
      });
    });
    return new SparqlServer(http, session, settings);
  }

  /** Ends the requests that outlast the grace. An update that is being recorded still gets its reply. */
  async stop(): Promise<void> {
    const { http, inProgress } = this;
    const briefly = (event: Promise<unknown>): Promise<unknown> =>
      Promise.race([event, delay(GRACE_MILLISECONDS, undefined, { ref: false })]);
    const closed = once(http.close(), 'close');
    await briefly(Promise.all(inProgress.values()));
    for (const request of inProgress.keys()) request.abort(stopping());
    await Promise.all(inProgress.values());
    // A connection is idle once its last reply has gone out.
    const sweep = setInterval(() => http.closeIdleConnections(), 10);
    await briefly(closed).finally(() => clearInterval(sweep));
    http.closeAllConnections();
  }

  private take(request: IncomingMessage, response: ServerResponse): void {
    const { endpoint, inProgress } = this;
    const { limits, classify = (error): unknown => error } = this.settings;
    const reply = new Reply(response);
    if (!this.http.listening) return endpoint.refuse(stopping(), reply);
    if (inProgress.size >= MOST_REQUESTS)
      return endpoint.refuse(busy(`${MOST_REQUESTS} requests`), reply);
    const ending = new AbortController();
    response.on('close', () => ending.abort(new Refusal(400, 'the client hung up')));
    const handled = endpoint
      .respond(request, reply, new Budget({ ...limits, signal: ending.signal }))
      .catch((error) => endpoint.refuse(classify(error), reply))
      .finally(() => inProgress.delete(ending));
    inProgress.set(ending, handled);
  }
}

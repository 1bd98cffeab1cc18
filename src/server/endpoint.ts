// What each request gets.
import type { IncomingMessage } from 'node:http';
import {
  formatDiagnostic,
  InputError,
  LimitError,
  RESULT_WRITERS,
  type Budget,
  type ResultFormat,
  type TextStatus,
} from '../library/internal.js';
import { Inconsistency, type Service, type SparqlRequest } from '../library/service.js';
import { serviceDescription } from './description.js';
import { checkHost, checkOrigin, checkToken, type Access } from './guards.js';
import { JournalError, type Journal } from './journal/journal.js';
import { GRAPH_TYPES, namedType, negotiate, RESULT_TYPES, withCharset } from './media-types.js';
import { PAGE_POLICY, pageOf } from './page.js';
import { MEBIBYTE, operationOf } from './protocol.js';
import { busy, Refusal } from './refusal.js';
import type { Reply } from './reply.js';

export const PATH = '/sparql';
const METHODS = ['GET', 'HEAD', 'POST', 'OPTIONS'];
/** Of all queries and updates in progress. Parsed, they take several times as much. */
const MOST_TEXT = 64 * MEBIBYTE;
const TEXT = withCharset('text/plain');

export interface EndpointSettings {
  readonly service: Service;
  /** Without one, the server is read-only. */
  readonly journal?: Journal;
  readonly access: Access;
  /** For relative IRIs. */
  readonly base: string;
  clashLines(status: TextStatus): string[];
  /** Hears of the failures that are not the client's. */
  onFault(error: unknown): void;
}

export class Endpoint {
  private textInProgress = 0;
  constructor(private readonly settings: EndpointSettings) {}

  async respond(request: IncomingMessage, reply: Reply, budget: Budget): Promise<void> {
    const { access, base } = this.settings;
    const { method = '', url = '', headers } = request;
    checkHost(headers, access);
    const [, path, search] = /^([^?]*)\??(.*)$/s.exec(url)!;
    if (path !== PATH && path !== '/')
      throw new Refusal(404, 'there is nothing at this path', `Queries and updates go to ${PATH}.`);
    const allow = { Allow: METHODS.join(', ') };
    if (!METHODS.includes(method))
      throw new Refusal(405, `the method ${method} is not supported`, undefined, allow);
    if (method === 'OPTIONS') return reply.send(200, TEXT, '', allow);

    const operation = await operationOf(request, search, budget);
    if (operation === undefined) return this.introduce(request, path, reply);
    const sparql = { ...operation, base, report: reply.report };
    const { length } = operation.text;
    if (this.textInProgress + length > MOST_TEXT)
      throw busy(`${MOST_TEXT / MEBIBYTE} MiB of requests`);
    this.textInProgress += length;
    try {
      if (operation.kind === 'update') await this.update(request, sparql, reply, budget);
      else await this.query(request, sparql, operation.partial, reply, budget);
    } finally {
      this.textInProgress -= length;
    }
  }

  /** Says why a request failed. */
  refuse(error: unknown, reply: Reply): void {
    const { clashLines, onFault } = this.settings;
    const line = (message: string, hint?: string): string =>
      formatDiagnostic({ severity: 'error', message, hint });
    const send = (status: number, lines: readonly string[]): void =>
      reply.send(
        status,
        TEXT,
        `${lines.join('\n')}\n`,
        error instanceof Refusal ? error.headers : {},
      );
    if (error instanceof Refusal) return send(error.status, [line(error.message, error.hint)]);
    if (error instanceof InputError)
      return send(
        400,
        error.diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)),
      );
    if (error instanceof LimitError) return send(503, [line(error.message)]);
    if (error instanceof Inconsistency)
      return send(503, ['inconsistent: the data entails everything.', ...clashLines(error.status)]);
    onFault(error);
    if (error instanceof JournalError)
      return send(error.isFull ? 507 : 500, [line(`nothing was changed, since ${error.message}`)]);
    send(500, [line('internal error', "This is a fault in psilog. The server's log has more.")]);
  }

  /** For a request that asks nothing: the page, or the service description. */
  private introduce(request: IncomingMessage, path: string, reply: Reply): void {
    const { journal, access } = this.settings;
    const type = namedType(request, ['text/html', 'text/turtle']) ?? (path === '/' && 'text/html');
    if (!type || request.method === 'POST')
      throw new Refusal(
        400,
        'there is no query',
        'Send one as the parameter "query", or an update as "update".',
      );
    if (type === 'text/turtle')
      return reply.send(200, withCharset(type), serviceDescription(journal !== undefined));
    const page = pageOf(journal !== undefined, access.token !== undefined);
    reply.send(200, withCharset(type), page, { 'Content-Security-Policy': PAGE_POLICY });
  }

  private async query(
    request: IncomingMessage,
    sparql: SparqlRequest,
    partial: boolean,
    reply: Reply,
    budget: Budget,
  ): Promise<void> {
    const { service } = this.settings;
    const query = service.parseQuery(sparql);
    const isGraph = query.form === 'construct' || query.form === 'describe';
    const { type, format } = negotiate<string>(request, isGraph ? GRAPH_TYPES : RESULT_TYPES);
    const checkComplete = ({ incomplete }: Pick<TextStatus, 'incomplete'>): void => {
      if (incomplete === undefined) return;
      const message = `the answers may be incomplete: ${incomplete}`;
      if (partial) return reply.report({ severity: 'warning', message });
      throw new Refusal(
        503,
        message,
        'With the parameter partial=true you get those that were found.',
      );
    };
    await service.answer(query, reply.report, budget, async (result) => {
      checkComplete(result.status);
      // The TSV writer gives triples as N-Triples, and holds none back.
      const chunks =
        result.form === 'triples' && format !== 'ntriples'
          ? service.session.writeTriples(result.batches, format, budget)
          : RESULT_WRITERS[isGraph ? 'tsv' : (format as ResultFormat)](result);
      await reply.write(type, chunks, budget);
      checkComplete(result.status);
    });
    reply.end();
  }

  private async update(
    { headers }: IncomingMessage,
    sparql: SparqlRequest,
    reply: Reply,
    budget: Budget,
  ): Promise<void> {
    const { service, journal, access } = this.settings;
    checkOrigin(headers);
    if (journal === undefined)
      throw new Refusal(
        403,
        'the server is read-only',
        'To allow updates, start it with --journal FILE.',
      );
    checkToken(headers, access);
    const counts = await service.update(sparql, budget, (rows) => journal.append(rows));
    reply.send(200, withCharset('application/json'), `${JSON.stringify(counts)}\n`);
  }
}

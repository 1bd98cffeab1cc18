// Every server here is started by its test, on a free port of 127.0.0.1.
import { join } from 'node:path';
import type { ExecutionContext } from 'ava';
import { statusLines } from '../../src/cli/clashes.js';
import type { LoadOptions } from '../../src/index.js';
import { Budget, readInputs, Session, sourcesOf } from '../../src/library/internal.js';
import { Journal } from '../../src/server/journal/journal.js';
import { SparqlServer, type ServerSettings } from '../../src/server/server.js';
import { folderWith, TURTLE } from '../cli/support.js';
import { Client } from './client.js';

interface Settings extends Partial<ServerSettings> {
  load?: LoadOptions;
  /** The journal's path, or false for none. By default it is a new file. */
  path?: string | false;
}

/** A server in this process, over TriG that may use `ex:`, `rdfs:` and `xsd:`. */
export async function serverOver(t: ExecutionContext, data: string, given: Settings = {}) {
  const { load = {}, path = join(folderWith(t), 'journal.rdfp'), ...settings } = given;
  const journal = path === false ? undefined : await Journal.open(path);
  const document = { text: TURTLE + data, format: 'trig' };
  const sources = sourcesOf(document, [load.regime ?? 'rdfs'], load);
  const replayed: typeof sources.data = async (graph, options) => {
    await sources.data(graph, options);
    await journal?.replay(graph, options);
  };
  const session = new Session(await readInputs({ ...sources, data: replayed }, new Budget()));
  const server = await SparqlServer.start(session, {
    host: '127.0.0.1',
    port: 0,
    journal,
    limits: { timeout: 120 },
    patience: 60_000,
    clashLines: (status) => statusLines(status, session.style),
    onFault: (error) => t.fail(`${(error as Error).stack}`),
    ...settings,
  });
  let stopped: Promise<void> | undefined;
  const stop = () => (stopped ??= server.stop().then(() => journal?.close()));
  t.teardown(stop);
  return Object.assign(new Client(server.url), { stop, path: path as string });
}

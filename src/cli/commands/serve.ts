import { InvalidArgumentError } from 'commander';
import { inputError } from '../../library/internal.js';
import { statusLines } from '../clashes.js';
import type { Definition } from '../command.js';
import { load } from '../inputs.js';
import { checkMemory, exhaustionAsLimit } from '../memory.js';
import { each, once, option, REGIME, type RegimeOptions } from '../options.js';
import { EXIT, type Run } from '../run.js';
import { printLines } from '../terminal.js';

interface Options extends RegimeOptions {
  readonly host?: string;
  readonly port?: number;
  readonly allowHost?: readonly string[];
}

const DEFAULTS = { host: '127.0.0.1', port: 3030, timeout: 60 };
/** In milliseconds. Moving a query costs about what loading did, so on large data it is that time. */
const LEAST_PATIENCE = 300;

function portNumber(value: string): number {
  if (!/^\d+$/.test(value) || Number(value) > 65535)
    throw new InvalidArgumentError('Expected a number from 0 to 65535.');
  return Number(value);
}

/** To Node, an empty host means every address. */
function hostName(value: string, previous: string | undefined): string {
  if (value.trim() === '') throw new InvalidArgumentError('Expected an address or a name.');
  return once(value.replace(/^\[(.+)\]$/, '$1'), previous);
}

async function perform(run: Run, data: string[], options: Options): Promise<number> {
  const { host, port, timeout } = { ...DEFAULTS, ...options };
  const token = process.env.PSILOG_TOKEN || undefined;
  const { Journal, JournalError } = await import('../../server/journal/journal.js');
  const journal = options.journal === undefined ? undefined : await Journal.open(options.journal);
  try {
    const started = performance.now();
    const session = await load(run, data, { ...options, replay: journal?.replay.bind(journal) });
    const patience = Math.max(LEAST_PATIENCE, performance.now() - started);
    const { SparqlServer } = await import('../../server/server.js');
    const server = await SparqlServer.start(session, {
      host,
      port,
      names: options.allowHost,
      token,
      journal,
      base: options.base,
      limits: { ...run.limits, timeout, onProgress: checkMemory },
      patience,
      classify: exhaustionAsLimit,
      clashLines: (status) => statusLines(status, { ...session.style, dim: undefined }),
      onFault: (error) =>
        run.fail(
          error instanceof JournalError
            ? inputError(error.message, { file: options.journal })
            : error,
        ),
    });
    const signalled = run.untilSignal();
    if (journal !== undefined && token === undefined && !server.isLocal)
      run.report({
        severity: 'warning',
        message: 'the server listens beyond this machine and has no token, so it takes no updates',
        hint: 'Set PSILOG_TOKEN.',
      });
    await printLines([server.url]);
    await signalled;
    await server.stop();
    return EXIT.yes;
  } finally {
    await journal?.close();
  }
}

export const serve: Definition<Options> = {
  summary: 'answer SPARQL over HTTP',
  options: [
    REGIME,
    option('--host <address>', `the address to listen on (default: ${DEFAULTS.host})`, hostName),
    option('--port <n>', `the port; 0 picks a free one (default: ${DEFAULTS.port})`, portNumber),
    option(
      '--allow-host <name>',
      'another name by which clients reach the server; repeatable',
      each,
    ),
  ],
  reworded: {
    '--journal': 'allow updates, and keep them in this file, which is replayed at the start',
    '--timeout': `give up on a request after this long (default: ${DEFAULTS.timeout})`,
  },
  timesItself: true,
  examples: ['serve data.ttl -r owl2rl', 'serve data.ttl --journal changes.rdfp --port 8080'],
  closing:
    "It prints the endpoint's URL once it is ready, and runs until SIGTERM or Ctrl-C.\nBeyond this machine, updates need the bearer token in PSILOG_TOKEN.",
  perform,
};

import manifest from '../../../package.json' with { type: 'json' };
import { inputError } from '../../library/internal.js';
import type { Definition } from '../command.js';
import { option, type InputOptions } from '../options.js';
import type { Run } from '../run.js';

interface Options extends InputOptions {
  readonly stdio?: boolean;
}

async function perform(_run: Run, _argument: unknown, { stdio }: Options): Promise<number> {
  if (!stdio)
    throw inputError('the language server needs --stdio', {
      hint: 'It is for an editor to start, as "psilog lsp --stdio".',
    });
  const { serveLanguage } = await import('../../lsp/server.js');
  // The address is that of the built command, in dist/.
  serveLanguage(manifest.version, new URL('../axioms/', import.meta.url));
  return new Promise(() => {});
}

export const lsp: Definition<Options, unknown> = {
  summary: 'run the language server for .dl files',
  argument: 'none',
  options: [
    option('--stdio', 'speak the Language Server Protocol on standard input and output'),
    // VS Code's client adds it, and the protocol's library reads it.
    option('--clientProcessId <pid>', 'end when this process does').hideHelp(),
  ],
  examples: ['lsp --stdio'],
  perform,
};

import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { flushed } from '../node/output.js';
import { commandOf, withHelp } from './command.js';
import { check } from './commands/check.js';
import { closure } from './commands/closure.js';
import { compare } from './commands/compare.js';
import { entails } from './commands/entails.js';
import { exportProgram } from './commands/export.js';
import { lsp } from './commands/lsp.js';
import { query } from './commands/query.js';
import { regimes } from './commands/regimes.js';
import { serve } from './commands/serve.js';
import { verify } from './commands/verify.js';
import { EXIT, Run } from './run.js';
import { harmlessLines } from './terminal.js';

const COMMANDS = {
  entails,
  check,
  closure,
  compare,
  query,
  export: exportProgram,
  regimes,
  verify,
  serve,
  lsp,
};

const program = new Command('psilog')
  .description(manifest.description)
  .version(manifest.version)
  .configureOutput({ outputError: (text, write) => write(harmlessLines(text)) })
  .exitOverride();
for (const [name, definition] of Object.entries(COMMANDS))
  program.addCommand(
    commandOf(name, definition)
      .copyInheritedSettings(program)
      .showHelpAfterError(`See "psilog ${name} --help".`),
  );

withHelp(program, {
  examples: Object.entries(COMMANDS).map(([name, { examples }]) =>
    examples.find((example) => example.startsWith(name))!,
  ),
  closing:
    'Exit status: 0 yes or done, 1 not entailed or inconsistent, 2 bad input, 3 unknown or a limit reached.',
});

// A bundled library still calls `new Buffer`, which is nothing that a user can mend.
process.noDeprecation = true;
// Node would print a stack and exit with 1, which is a verdict.
process.on('uncaughtException', (error) => process.exit(new Run({}).fail(error)));
// Whoever writes a result handles its failure. Help and warnings that nobody reads are no loss.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

async function main(): Promise<void> {
  // Until a command has an outcome. The default, 0, is a verdict.
  process.exitCode = EXIT.error;
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? EXIT.yes : EXIT.error;
  }
  // A pipe that was left half read must not keep the process alive.
  await flushed();
  process.exit();
}

void main();

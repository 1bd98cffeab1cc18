import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { checkCommand } from './commands/check.js';
import { closureCommand } from './commands/closure.js';
import { compareCommand } from './commands/compare.js';
import { entailsCommand } from './commands/entails.js';
import { exportCommand } from './commands/export.js';
import { queryCommand } from './commands/query.js';
import { regimesCommand } from './commands/regimes.js';
import { verifyCommand } from './commands/verify.js';
import { withExamples } from './options.js';
import { EXIT, Run } from './run.js';
import { harmlessLines } from './terminal.js';

const COMMANDS = [
  entailsCommand,
  checkCommand,
  closureCommand,
  compareCommand,
  queryCommand,
  exportCommand,
  regimesCommand,
  verifyCommand,
];

const program = new Command('psilog')
  .description(manifest.description)
  .version(manifest.version)
  .configureOutput({ outputError: (text, write) => write(harmlessLines(text)) })
  .exitOverride();
for (const define of COMMANDS) {
  const command = define();
  program.addCommand(
    command
      .copyInheritedSettings(program)
      .showHelpAfterError(`See "psilog ${command.name()} --help".`),
  );
}
withExamples(
  program,
  [
    'entails data.ttl --goal goal.ttl',
    'check data.ttl -r owl2rl',
    'closure data.ttl --inferred --trim -o inferred.ttl',
    'compare data.ttl --goal goal.ttl -r simple -r rdfs',
    "query data.ttl --where '?x : ex:Person'",
    'export data.ttl --goal goal.ttl --to flora2',
  ],
  'Exit status: 0 yes or done, 1 not entailed or inconsistent, 2 bad input, 3 unknown or a limit reached.',
);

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
  await Promise.all(
    [process.stdout, process.stderr].map(
      (stream) => stream.writableLength > 0 && new Promise((flushed) => stream.write('', flushed)),
    ),
  );
  process.exit();
}

void main();

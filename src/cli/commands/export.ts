import { statSync } from 'node:fs';
import { TARGETS } from '../../library/internal.js';
import { writeFolder } from '../../node/output.js';
import { readRuleFile } from '../../node/read-files.js';
import { aligned, indented } from '../columns.js';
import type { Definition } from '../command.js';
import { load } from '../inputs.js';
import { GOAL, option, outputPath, REGIME, type RegimeOptions } from '../options.js';
import { EXIT, type Run } from '../run.js';
import { emit } from '../terminal.js';

interface ExportOptions extends RegimeOptions {
  readonly to: string;
  readonly output?: string;
  readonly axioms?: string;
  readonly where?: string;
}

/** What exists decides. A new path is a folder if the target writes several files, unless it is named like a Datalog file. */
function isFolder(path: string, takesFolder = false): boolean {
  if (/[/\\]$/.test(path)) return true;
  try {
    return statSync(path).isDirectory();
  } catch {
    return takesFolder && !/\.(dl|datalog|souffle)$/i.test(path);
  }
}

async function perform(run: Run, data: string[], options: ExportOptions): Promise<number> {
  const path = outputPath(options.output);
  const axioms =
    options.axioms === undefined ? undefined : await readRuleFile(options.axioms, run.budget);
  const folder = path !== undefined && isFolder(path, TARGETS[options.to].folder);
  const session = await load(run, data, {
    ...options,
    dataComesLater: TARGETS[options.to].readsData,
  });
  const where = options.where === undefined ? undefined : { name: '--where', text: options.where };
  const files = await session.export(options.to, { folder, axioms, where }, run.budget);
  if (path === undefined) run.beforeOutput();
  else run.beforeFile();
  await (folder ? writeFolder(path, files) : emit(path, files[0].chunks, run.budget));
  return EXIT.yes;
}

export const exportProgram: Definition<ExportOptions> = {
  summary: 'write the program for another engine',
  options: [
    GOAL,
    option('--where <body>', 'a rule body, whose answers the program lists').conflicts('goal'),
    REGIME,
    option('--to <target>', 'the language').choices(Object.keys(TARGETS)).makeOptionMandatory(),
    option(
      '-o, --output <path>',
      'write this file or folder (default: one file on standard output)',
    ),
    option('--axioms <file>', 'your own first-order axioms, for tptp'),
  ],
  examples: [
    'export data.ttl --goal goal.ttl --to flora2 -o goal.flr',
    'export data.nt --to souffle -o program',
    'export -r rdfs --to spark -o job',
  ],
  closing: [
    'Targets:',
    ...indented(aligned(Object.entries(TARGETS).map(([name, { summary }]) => [name, summary]))),
  ].join('\n'),
  perform,
};

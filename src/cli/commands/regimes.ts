import { Command } from 'commander';
import { listRegimes, regimeText } from '../../library/internal.js';
import { aligned } from '../columns.js';
import { printJson } from '../json.js';
import { action, withExamples } from '../options.js';
import { EXIT, type Run, type RunOptions } from '../run.js';
import { batched, emit, outputColours, printLines } from '../terminal.js';

async function regimes(
  _run: Run,
  name: string | undefined,
  { json }: RunOptions & { json?: boolean },
): Promise<number> {
  if (name !== undefined)
    await (json
      ? printJson({ name, axioms: regimeText(name) })
      : emit(undefined, batched([regimeText(name)])));
  else if (json) await printJson({ regimes: listRegimes() });
  else
    await printLines(
      aligned(listRegimes().map((regime) => [outputColours.bold(regime.name), regime.summary])),
    );
  return EXIT.yes;
}

export function regimesCommand(): Command {
  const command = new Command('regimes')
    .description("list the regimes, or print one's axioms")
    .argument('[name]', 'the regime to print')
    .option('--json', 'print one JSON document')
    .action(action(regimes));
  return withExamples(command, [
    'regimes',
    'regimes rdfs > mine.dl',
    'entails data.ttl --goal goal.ttl -r mine.dl',
  ]);
}

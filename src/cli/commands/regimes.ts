import { listRegimes, regimeText } from '../../library/internal.js';
import { aligned } from '../columns.js';
import type { Definition } from '../command.js';
import { printJson } from '../json.js';
import { AS_JSON, type InputOptions } from '../options.js';
import { EXIT, type Run } from '../run.js';
import { batched, emit, outputColours, printLines } from '../terminal.js';

async function perform(
  _run: Run,
  name: string | undefined,
  { json }: InputOptions,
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

export const regimes: Definition<InputOptions, string | undefined> = {
  summary: "list the regimes, or print one's axioms",
  argument: ['[name]', 'the regime to print'],
  options: [AS_JSON],
  examples: ['regimes', 'regimes rdfs > mine.dl', 'entails data.ttl --goal goal.ttl -r mine.dl'],
  perform,
};

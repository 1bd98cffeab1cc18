import type { Command } from 'commander';
import { load, regimeOf } from '../inputs.js';
import {
  action,
  dataCommand,
  withExamples,
  withExplanation,
  withInputOptions,
  withRegime,
  type ExplainOptions,
  type RegimeOptions,
} from '../options.js';
import type { Run } from '../run.js';
import { printVerdict, unknownAtLimit, type Decision } from '../verdicts.js';

async function decide(
  run: Run,
  data: string[],
  options: RegimeOptions & ExplainOptions,
): Promise<Decision> {
  const { reasoner, show } = await load(run, data, options);
  const decision = { result: await reasoner.check(run.budget), show };
  return options.explain
    ? (await import('../explaining.js')).explainDecision(run, { reasoner }, decision, options)
    : decision;
}

async function check(
  run: Run,
  data: string[],
  options: RegimeOptions & ExplainOptions,
): Promise<number> {
  return printVerdict(
    run,
    await decide(run, data, options).catch(unknownAtLimit({})),
    regimeOf(options),
    options.json,
  );
}

export function checkCommand(): Command {
  const command = withRegime(dataCommand('check', 'is the data satisfiable?')).option(
    '--json',
    'print one JSON document',
  );
  return withExamples(
    withInputOptions(withExplanation(command, 'give the proof of a contradiction')).action(
      action(check),
    ),
    [
      'check data.ttl -r rdfs-1.1',
      'check ontology.owl data.nt.gz -r owl2rl --json',
      'check data.ttl --rules constraints.dl',
    ],
    'Exit status: 0 consistent, 1 inconsistent, 2 bad input, 3 unknown.',
  );
}

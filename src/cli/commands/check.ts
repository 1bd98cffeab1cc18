import type { Command } from 'commander';
import {
  dataCommand,
  withExamples,
  withExplanation,
  withInputs,
  withRegime,
  type ExplainOptions,
  type RegimeOptions,
} from '../options.js';
import type { Run } from '../run.js';
import { decide } from '../verdicts.js';

function check(run: Run, data: string[], options: RegimeOptions & ExplainOptions): Promise<number> {
  return decide(run, data, options, (session) => session.check(options, run.budget));
}

export function checkCommand(): Command {
  const command = withRegime(dataCommand('check', 'is the data satisfiable?')).option(
    '--json',
    'print one JSON document',
  );
  return withExamples(
    withInputs(withExplanation(command, 'give the proof of a contradiction'), check),
    [
      'check data.ttl -r rdfs-1.1',
      'check ontology.owl data.nt.gz -r owl2rl --json',
      'check data.ttl --rules constraints.dl',
    ],
    'Exit status: 0 consistent, 1 inconsistent, 2 bad input, 3 unknown.',
  );
}

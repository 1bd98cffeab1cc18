import type { Definition } from '../command.js';
import {
  AS_JSON,
  explaining,
  REGIME,
  type ExplainOptions,
  type RegimeOptions,
} from '../options.js';
import { decide } from '../verdicts.js';

export const check: Definition<RegimeOptions & ExplainOptions> = {
  summary: 'is the data satisfiable?',
  options: [REGIME, AS_JSON, ...explaining('give the proof of a contradiction')],
  examples: [
    'check data.ttl -r rdfs-1.1',
    'check ontology.owl data.nt.gz -r owl2rl --json',
    'check data.ttl --rules constraints.dl',
  ],
  closing: 'Exit status: 0 consistent, 1 inconsistent, 2 bad input, 3 unknown.',
  perform: (run, data, options) =>
    decide(run, data, options, (session) => session.check(options, run.budget)),
};

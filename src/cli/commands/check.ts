import type { Definition } from '../command.js';
import {
  AS_JSON,
  explaining,
  option,
  REGIME,
  type ExplainOptions,
  type RegimeOptions,
} from '../options.js';
import { decide } from '../verdicts.js';

interface Options extends RegimeOptions, ExplainOptions {
  readonly all?: boolean;
  readonly classes?: boolean;
}

export const check: Definition<Options> = {
  summary: 'is the data consistent?',
  options: [
    REGIME,
    option('--all', 'list every clash, not only the first'),
    option('--classes', 'also list the named classes that can have no member'),
    AS_JSON,
    ...explaining('give the proof of a contradiction'),
  ],
  examples: [
    'check data.ttl -r rdfs-1.1',
    'check ontology.owl data.nt.gz -r owl2rl --all --classes',
    'check data.ttl --rules constraints.dl',
  ],
  closing: 'Exit status: 0 consistent, 1 inconsistent, 2 bad input, 3 unknown.',
  perform: (run, data, options) =>
    decide(run, data, options, (session) => session.check(options, run.budget)),
};

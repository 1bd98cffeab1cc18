import { inputError, parseDomain, Session, type Decision } from '../../library/internal.js';
import { readTextFile } from '../../node/read-files.js';
import type { Definition } from '../command.js';
import { isRuleFile, regimeOf } from '../inputs.js';
import {
  AS_JSON,
  explaining,
  GOAL,
  option,
  REGIME,
  type ExplainOptions,
  type RegimeOptions,
} from '../options.js';
import type { Run } from '../run.js';
import { decide } from '../verdicts.js';

interface EntailsOptions extends RegimeOptions, ExplainOptions {
  readonly despiteClashes?: boolean;
  readonly domain?: string;
  readonly goalDomain?: string;
}

async function readDomain(run: Run, path: string | undefined): Promise<string[] | undefined> {
  return path === undefined ? undefined : parseDomain(await readTextFile(path, run.budget), path);
}

const noGoal = (): Error =>
  inputError('there is no goal', {
    hint: 'Give one with --goal FILE, or as a ?- line in a rule file.',
  });

async function perform(run: Run, data: string[], options: EntailsOptions): Promise<number> {
  const { goal, rules, explain, despiteClashes } = options;
  if (goal === undefined && rules === undefined && !isRuleFile(regimeOf(options))) throw noGoal();
  const domain = await readDomain(run, options.domain);
  const goalDomain = await readDomain(run, options.goalDomain);
  const ask = (session: Session): Promise<Decision> => {
    if (session.goal === undefined) throw noGoal();
    return session.entails({ explain, despiteClashes, domain, goalDomain }, run.budget);
  };
  return decide(run, data, options, ask, { witness: null });
}

export const entails: Definition<EntailsOptions> = {
  summary: 'does the data entail the goal?',
  options: [
    GOAL,
    REGIME,
    option('--domain <file>', 'a finite domain, one N-Triples term a line; needs -r simple'),
    option('--goal-domain <file>', "the goal's finite domain (default: the data's)"),
    option('--despite-clashes', 'answer from what the rules derive, even from inconsistent data'),
    AS_JSON,
    ...explaining('give the proof, or the part of the goal that fails'),
  ],
  examples: [
    'entails data.ttl --goal goal.ttl',
    'entails data.ttl --goal goal.ttl --explain',
    'entails schema.ttl data.nt.gz --goal goal.ttl -r owl2rl --json',
    'entails data.ttl --rules family.dl --timeout 10',
    'entails data.ttl --goal goal.ttl -r simple --domain domain.txt',
  ],
  closing: 'Exit status: 0 entailed, 1 not-entailed, 2 bad input, 3 unknown.',
  perform,
};

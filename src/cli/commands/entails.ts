import type { Command } from 'commander';
import { inputError } from '../../logic/errors.js';
import { isRuleFile, load, regimeOf } from '../inputs.js';
import { action, dataCommand, GOAL_HELP, once, withExamples, withInputOptions, withRegime, type RegimeOptions } from '../options.js';
import type { Run } from '../run.js';
import { printVerdict, unknownAtLimit, type Decision } from '../verdicts.js';

interface EntailsOptions extends RegimeOptions {
  readonly domain?: string;
  readonly goalDomain?: string;
}

async function decide(run: Run, data: string[], options: EntailsOptions): Promise<Decision> {
  const noGoal = (): Error => inputError('there is no goal', { hint: 'Give one with --goal FILE, or as a ?- line in a rule file.' });
  if (options.goal === undefined && options.rules === undefined && !isRuleFile(regimeOf(options))) throw noGoal();
  const { reasoner, goal, show } = await load(run, data, options);
  if (goal === undefined) throw noGoal();
  return { result: await reasoner.entails(goal, run.budget), show };
}

async function entails(run: Run, data: string[], options: EntailsOptions): Promise<number> {
  return printVerdict(run, await decide(run, data, options).catch(unknownAtLimit({ witness: null })), regimeOf(options), options.json);
}

export function entailsCommand(): Command {
  const command = withRegime(dataCommand('entails', 'does the data entail the goal?').option('--goal <file>', GOAL_HELP, once))
    .option('--domain <file>', 'a finite domain, one N-Triples term a line; needs -r simple', once)
    .option('--goal-domain <file>', "the goal's finite domain (default: the data's)", once)
    .option('--json', 'print one JSON document');
  return withExamples(
    withInputOptions(command).action(action(entails)),
    [
      'entails data.ttl --goal goal.ttl',
      'entails schema.ttl data.nt.gz --goal goal.ttl -r owl2rl --json',
      'entails data.ttl --rules family.dl --timeout 10',
      'entails data.ttl --goal goal.ttl -r simple --domain domain.txt',
    ],
    'Exit status: 0 entailed, 1 not-entailed, 2 bad input, 3 unknown.',
  );
}

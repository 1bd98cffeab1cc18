import type { Command } from 'commander';
import { inputError } from '../../logic/errors.js';
import type { Goal } from '../../logic/program.js';
import { readTextFile } from '../../node/read-files.js';
import type { Reasoner } from '../../reasoner/reasoner.js';
import type { Entailment } from '../../reasoner/results.js';
import { checkStandardInput, isRuleFile, load, regimeOf } from '../inputs.js';
import {
  action,
  dataCommand,
  GOAL_HELP,
  once,
  withExamples,
  withExplanation,
  withInputOptions,
  withRegime,
  type ExplainOptions,
  type RegimeOptions,
} from '../options.js';
import type { Run } from '../run.js';
import { printVerdict, unknownAtLimit, type Decision } from '../verdicts.js';

interface EntailsOptions extends RegimeOptions, ExplainOptions {
  readonly domain?: string;
  readonly goalDomain?: string;
}

/** Reads the domain files, whose errors then come before the data is loaded. Without any, the search for a countermodel is never loaded. */
async function methodFor(
  run: Run,
  { domain, goalDomain }: EntailsOptions,
): Promise<(reasoner: Reasoner, goal: Goal) => Promise<Entailment>> {
  if (domain === undefined && goalDomain === undefined)
    return (reasoner, goal) => reasoner.entails(goal, run.budget);
  const { entailsInDomain, parseDomain } = await import('../../reasoner/domain/domain.js');
  const read = (path: string | undefined): string[] | undefined =>
    path === undefined ? undefined : parseDomain(readTextFile(path), path);
  const domains = { domain: read(domain), goalDomain: read(goalDomain) };
  return (reasoner, goal) => entailsInDomain(reasoner, goal, domains, run.budget);
}

async function decide(run: Run, data: string[], options: EntailsOptions): Promise<Decision> {
  const noGoal = (): Error =>
    inputError('there is no goal', {
      hint: 'Give one with --goal FILE, or as a ?- line in a rule file.',
    });
  if (options.goal === undefined && options.rules === undefined && !isRuleFile(regimeOf(options)))
    throw noGoal();
  checkStandardInput([...data, options.goal, options.domain, options.goalDomain]);
  const method = await methodFor(run, options);
  const { reasoner, goal, show } = await load(run, data, options);
  if (goal === undefined) throw noGoal();
  const decision = { result: await method(reasoner, goal), show };
  if (!options.explain) return decision;
  return (await import('../explaining.js')).explainDecision(
    run,
    { reasoner, goal, oracle: (part) => method(reasoner, part) },
    decision,
    options,
  );
}

async function entails(run: Run, data: string[], options: EntailsOptions): Promise<number> {
  return printVerdict(
    run,
    await decide(run, data, options).catch(unknownAtLimit({ witness: null })),
    regimeOf(options),
    options.json,
  );
}

export function entailsCommand(): Command {
  const command = withRegime(
    dataCommand('entails', 'does the data entail the goal?').option(
      '--goal <file>',
      GOAL_HELP,
      once,
    ),
  )
    .option('--domain <file>', 'a finite domain, one N-Triples term a line; needs -r simple', once)
    .option('--goal-domain <file>', "the goal's finite domain (default: the data's)", once)
    .option('--json', 'print one JSON document');
  return withExamples(
    withInputOptions(
      withExplanation(command, 'give the proof, or the part of the goal that fails'),
    ).action(action(entails)),
    [
      'entails data.ttl --goal goal.ttl',
      'entails data.ttl --goal goal.ttl --explain',
      'entails schema.ttl data.nt.gz --goal goal.ttl -r owl2rl --json',
      'entails data.ttl --rules family.dl --timeout 10',
      'entails data.ttl --goal goal.ttl -r simple --domain domain.txt',
    ],
    'Exit status: 0 entailed, 1 not-entailed, 2 bad input, 3 unknown.',
  );
}

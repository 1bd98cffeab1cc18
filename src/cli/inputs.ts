// From the files that the command line names to problems for the reasoner. Small files are read first, so that their errors come at once.
import { existsSync } from 'node:fs';
import {
  DEFAULT_REGIME,
  formatOfPath,
  harmless,
  inputError,
  InputError,
  listRegimes,
  readInputs,
  Session,
  type GraphSource,
  type Inputs,
  type InputSources,
  type RuleSource,
} from '../library/internal.js';
import {
  isRereadable,
  readFactsFile,
  readGraphFile,
  readRuleFile,
  readTextFile,
  resolveImport,
} from '../node/read-files.js';
import { checkRoomForGoal, checkRoomForRules } from './memory.js';
import type { InputOptions, RegimeOptions } from './options.js';
import type { Run } from './run.js';
import { outputColours } from './terminal.js';

const isBuiltIn = (regime: string): boolean => listRegimes().some(({ name }) => name === regime);

/** A built-in name wins over a file of that name. What is neither counts as a mistyped name. */
export function isRuleFile(regime: string): boolean {
  return /[/\\]|\.dl$/i.test(regime) || (existsSync(regime) && !isBuiltIn(regime));
}

/** A built-in regime's name, or a file's text. */
async function readRegime(
  regime: string,
  read: (path: string) => Promise<RuleSource>,
): Promise<string | RuleSource> {
  const name = regime.replace(/\.dl$/, '');
  if (name !== regime && isBuiltIn(name) && !existsSync(regime))
    throw inputError('there is no such file', {
      file: regime,
      hint: `The built-in regime is -r ${name}.`,
    });
  return isRuleFile(regime) ? read(regime) : regime;
}

async function inTurn<Item, Result>(
  items: readonly Item[],
  read: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await read(item));
  return results;
}

function graphFile(path: string, format?: string, base?: string): GraphSource {
  return (graph, options) =>
    readGraphFile(graph, path, { ...options, format, base }).catch((error) => {
      if (!(error instanceof InputError && existsSync(path))) throw error;
      if (/\.[ct]sv(\.gz)?$/i.test(path))
        throw inputError('this is a table, not RDF', {
          file: path,
          hint: 'Give it with --facts NAME=FILE, as the rows of the predicate NAME.',
        });
      if (!/\.dl$/i.test(path)) throw error;
      throw inputError('this is a rule file, not RDF', {
        file: path,
        hint: 'Give it with --rules or -r. Its ?- line is then the goal.',
      });
    });
}

/** A journal's hash is of all the data, so the graphs that --graph leaves out are read too, and dropped later. */
function withJournal(data: GraphSource, { journal, replay }: InputOptions): GraphSource {
  if (journal === undefined) return data;
  return async (graph, reading) => {
    const { wantsGraph } = reading;
    await data(graph, {
      ...reading,
      wantsGraph: wantsGraph && ((name): boolean => wantsGraph(name) || true),
    });
    if (replay !== undefined) return replay(graph, reading);
    return (await import('../server/journal/replay.js')).replayFile(journal, graph, reading);
  };
}

async function fileSources(
  run: Run,
  data: readonly string[],
  options: InputOptions,
  regimes: readonly string[],
): Promise<InputSources> {
  const { goal, from, base, rules = [], facts = [], prefix = [], context = [] } = options;
  // --from is meant for the data, or for the pipe if there is one. Other files follow it only where
  // their extension names no format.
  const piped = [...data, goal].includes('-');
  const unlessNamed = (path: string): string | undefined =>
    formatOfPath(path) === undefined ? from : undefined;
  const prepared = (source: RuleSource): RuleSource =>
    checkRoomForRules({ ...source, base: base ?? source.base });
  const readRules = async (path: string): Promise<RuleSource> =>
    prepared(await readRuleFile(path, run.budget));
  return {
    // A flag that has the name and the type of a library's option needs nothing more.
    ...options,
    data: withJournal(async (graph, reading) => {
      for (const path of data)
        await graphFile(path, piped ? unlessNamed(path) : from, base)(graph, reading);
    }, options),
    goal:
      goal === undefined
        ? undefined
        : async (graph, reading) => {
            await graphFile(goal, unlessNamed(goal), base)(graph, reading);
            checkRoomForGoal(graph.triples.size);
          },
    isGoalRereadable: goal !== undefined && isRereadable(goal),
    regimes: await inTurn(regimes, (regime) => readRegime(regime, readRules)),
    rules: await inTurn(rules, readRules),
    facts: facts.map(([name, file]) => ({
      name,
      file,
      isNameless: file === '-',
      isRereadable: () => isRereadable(file),
      read: (dictionary, reading) => readFactsFile(dictionary, file, reading),
    })),
    prefixes: Object.fromEntries(prefix),
    contexts: Object.fromEntries(
      await inTurn(context, async ([url, path]) => [url, await readTextFile(path, run.budget)]),
    ),
    resolveImport(specifier, importer) {
      const source = resolveImport(specifier, importer);
      return source && prepared(source);
    },
    onWarning: run.report,
    escape: harmless,
    dim: outputColours.dim,
  };
}

function checkSomethingGiven(
  run: Run,
  data: readonly string[],
  { rules, facts, journal, dataComesLater }: InputOptions,
  regimes?: readonly string[],
): void {
  if (
    dataComesLater ||
    data.length > 0 ||
    rules !== undefined ||
    facts !== undefined ||
    journal !== undefined ||
    regimes?.some(isRuleFile)
  )
    return;
  const hint = 'Name one or more RDF files, or - for standard input.';
  if (regimes === undefined) throw inputError('no data was given', { hint });
  run.report({ severity: 'note', message: 'no data was given, so the graph is empty', hint });
}

/** `named` are the regimes that the user named, if any. */
export function loadInputs(
  run: Run,
  data: readonly string[],
  options: InputOptions,
  named: readonly string[] | undefined,
  defaults: readonly string[],
): Promise<Inputs> {
  checkSomethingGiven(run, data, options, named);
  return run.loading(async () => {
    const inputs = await readInputs(
      await fileSources(run, data, options, named ?? defaults),
      run.budget,
    );
    run.triplesRead = inputs.problems[0].graph.triples.size;
    return inputs;
  });
}

export function regimeOf(options: RegimeOptions): string {
  return options.regime ?? DEFAULT_REGIME;
}

/** For the commands that take one regime. */
export async function load(
  run: Run,
  data: readonly string[],
  options: RegimeOptions,
): Promise<Session> {
  const named = options.regime === undefined ? undefined : [options.regime];
  const session = new Session(await loadInputs(run, data, options, named, [DEFAULT_REGIME]));
  run.statistics.push([regimeOf(options), () => session.reasoner.statistics]);
  return session;
}

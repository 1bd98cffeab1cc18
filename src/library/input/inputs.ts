// From sources to problems for the reasoner: the one way in, for the library and the command line.
import { askedByRules, nearMisses } from '../../diagnose/near-misses.js';
import type { Problem } from '../../embedding/problem.js';
import { loadProgram, regimeTexts, type RuleSource } from '../../embedding/regimes.js';
import { translateGoal } from '../../embedding/translate.js';
import type { Budget } from '../../engine/budget.js';
import type { Dictionary } from '../../engine/storage/dictionary.js';
import type { Table } from '../../engine/storage/table.js';
import { inputError, InputError, type Report } from '../../logic/errors.js';
import { STANDARD_PREFIXES } from '../../logic/names.js';
import { abbreviator, withStandardPrefixes, type Abbreviate } from '../../logic/prefixes.js';
import type { Goal, Program } from '../../logic/program.js';
import { Graph } from '../../rdf/graph.js';
import { GraphPicker } from '../../rdf/named-graphs.js';
import type { ReadOptions } from '../../rdf/read.js';
import { warnAboutVocabulary } from '../../rdf/vocabulary/vocabulary-warnings.js';
import type { TableOptions } from '../../tables/options.js';
import { addTable, aritiesOf, expectedOf } from './tables.js';
import type { InputOptions } from '../types.js';
import { unappliedIn, unappliedWarning } from '../diagnosis/unapplied.js';

export type GraphSource = (graph: Graph, options: ReadOptions) => Promise<void>;

export interface TableSource {
  readonly name: string;
  /** For messages. */
  readonly file?: string;
  /** Set where `file` is only a word for messages. */
  readonly isNameless?: boolean;
  readonly isRereadable?: () => boolean;
  read(dictionary: Dictionary, options: TableOptions): Promise<Table>;
}

/** The library's options, with a way to read each input, be it a caller's value or a file. */
export interface InputSources extends Omit<InputOptions, 'rules' | 'facts'> {
  readonly data: GraphSource;
  readonly goal?: GraphSource;
  /** Whether the goal can be read twice, as a file can and a pipe cannot. */
  readonly isGoalRereadable?: boolean;
  /** A string names a built-in regime. */
  readonly regimes: readonly (string | RuleSource)[];
  readonly rules: readonly RuleSource[];
  readonly facts: readonly TableSource[];
  /** The rule body that will be asked, if it is known. It may say how many columns a table has. */
  readonly where?: string;
  /** For a terminal: how to make users' text safe there, and how to play a text down. */
  readonly escape?: (text: string) => string;
  readonly dim?: (text: string) => string;
}

/** Some rows of a predicate that came from one place. */
export interface TableOrigin {
  readonly source: TableSource;
  /** Those of its first reading. */
  readonly options: TableOptions;
  readonly size: number;
}

export interface Inputs {
  /** One for each regime, over one graph. */
  readonly problems: readonly Problem[];
  readonly names: readonly string[];
  readonly tableOrigins?: readonly TableOrigin[];
  readonly goal?: Goal;
  readonly prefixes: ReadonlyMap<string, string>;
  /** A term in the user's prefixes. */
  readonly show: Abbreviate;
  readonly dim?: (text: string) => string;
  readonly report?: Report;
}

/** The IRI of a name such as `xsd:integer`, `<http://...>` or `http://...`. */
function datatypeIri(name: string, prefixes: ReadonlyMap<string, string>): string {
  if (name.startsWith('<') && name.endsWith('>')) return name.slice(1, -1);
  const colon = name.indexOf(':');
  if (colon < 0)
    throw inputError(`the datatype "${name}" has no prefix`, {
      hint: 'Write it like xsd:integer, or as a whole IRI.',
    });
  const namespace = prefixes.get(name.slice(0, colon));
  return namespace === undefined ? name : namespace + name.slice(colon + 1);
}

export function readOptions(
  { contexts = {}, onWarning }: Pick<InputSources, 'contexts' | 'onWarning'>,
  budget: Budget,
): ReadOptions {
  return { contexts: new Map(Object.entries(contexts)), report: onWarning, budget };
}

/** The goal may use `prefixes` without declaring them. */
export async function readGoal(
  sources: Pick<InputSources, 'goal' | 'contexts' | 'onWarning'>,
  budget: Budget,
  prefixes?: ReadonlyMap<string, string>,
): Promise<Partial<Pick<Inputs, 'goal' | 'prefixes'>>> {
  if (sources.goal === undefined) return {};
  const graph = new Graph();
  await sources.goal(graph, { ...readOptions(sources, budget), prefixes });
  if (sources.onWarning) warnAboutVocabulary(graph, sources.onWarning);
  return { goal: translateGoal(graph), prefixes: graph.prefixes };
}

/** The rules come first, since they say how to read the tables. */
async function readRulesAndTables(
  sources: InputSources,
  dictionary: Dictionary,
  budget: Budget,
  ofData: Iterable<readonly [string, string]>,
): Promise<{ programs: Program[]; tables: Map<string, Table>; tableOrigins: TableOrigin[] }> {
  const { facts, header, onWarning: report } = sources;
  const prefixes = [...ofData, ...Object.entries({ ...STANDARD_PREFIXES, ...sources.prefixes })];
  const load = (arities: Map<string, number | undefined>, report?: Report): Program[] =>
    sources.regimes.map((regime) =>
      loadProgram([regime, ...sources.rules], {
        resolve: sources.resolveImport,
        report,
        tables: arities,
        prefixes,
      }),
    );
  const programs = load(new Map(facts.map(({ name }) => [name, undefined])), report);
  const tables = new Map<string, Table>();
  const tableOrigins: TableOrigin[] = [];
  for (const source of facts) {
    const { name, file } = source;
    const all = programs.map((program) => expectedOf(name, program, sources.where));
    const expected = all.find(({ columns }) => columns) ?? all.find(({ arity }) => arity) ?? all[0];
    const known = new Map([...prefixes, ...(expected.prefixes ?? [])]);
    const options = { ...expected, prefixes: known, header };
    const table = await source.read(dictionary, { ...options, report, budget });
    tableOrigins.push({ source, options, size: table.size });
    addTable(tables, name, table, dictionary, file);
    // With the table's arity, the parser points at the rule that disagrees.
    if (all.some(({ arity = table.arity }) => arity !== table.arity)) load(aritiesOf(tables));
  }
  return { programs, tables, tableOrigins };
}

async function unlessPrefixIsMissing<T>(read: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    const diagnostics = error instanceof InputError ? error.diagnostics : [];
    if (diagnostics.some(({ message }) => /^unde(fined|clared) prefix/.test(message)))
      return undefined;
    throw error;
  }
}

/**
 * The data is read last, so that an error in a small input comes at once. Rules or a goal that lack
 * a prefix are read again after it, with the data's prefixes.
 */
export async function readInputs(sources: InputSources, budget: Budget): Promise<Inputs> {
  const { regimes, customDatatypes, escape, dim, onWarning: report } = sources;
  const given = Object.entries(sources.prefixes ?? {});
  const reading = readOptions(sources, budget);
  const graph = new Graph();
  const early = await unlessPrefixIsMissing(() =>
    readRulesAndTables(sources, graph.dictionary, budget, []),
  );
  const earlyGoal =
    sources.isGoalRereadable && (await unlessPrefixIsMissing(() => readGoal(sources, budget)));
  const picked = [sources.graph ?? []].flat();
  const picker = picked.length > 0 ? new GraphPicker(picked) : undefined;
  await sources.data(graph, { ...reading, wantsGraph: picker?.wants });
  const { programs, tables, tableOrigins } =
    early ?? (await readRulesAndTables(sources, graph.dictionary, budget, graph.prefixes));
  const ofRules = programs.flatMap((program) => [...program.prefixes]);
  const { goal, prefixes: ofGoal = [] } =
    earlyGoal ||
    (await readGoal(sources, budget, withStandardPrefixes(ofRules, graph.prefixes, given)));
  const prefixes = withStandardPrefixes(ofRules, ofGoal, graph.prefixes, given);
  picker?.pick(graph, prefixes);
  if (report)
    warnAboutVocabulary(
      graph,
      report,
      programs.length === 1 ? { program: programs[0], alternatives: regimeTexts } : undefined,
    );

  const abbreviate = abbreviator(prefixes);
  const datatypes = sources.datatypes?.map((name) => datatypeIri(name, prefixes));
  const problems = programs.map((program) => ({
    graph,
    program,
    tables,
    datatypes,
    customDatatypes,
  }));
  const show: Abbreviate = escape ? (text): string => escape(abbreviate(text)) : abbreviate;
  if (report)
    nearMisses(problems[0], askedByRules(problems[0]), show).forEach((one) => report(one));
  for (const problem of report ? problems : []) {
    const unapplied = await unappliedIn(problem, show);
    if (unapplied?.length) report?.(unappliedWarning(unapplied));
  }
  return {
    problems,
    names: regimes.map((regime) => (typeof regime === 'string' ? regime : regime.name)),
    tableOrigins,
    goal,
    prefixes,
    show,
    dim,
    report,
  };
}

// From what a caller hands to `update` to an edit of the input.
import type * as RDF from '@rdfjs/types';
import type { Budget } from '../engine/budget.js';
import type { Table } from '../engine/storage/table.js';
import { inputError } from '../logic/errors.js';
import type { Graph } from '../rdf/graph.js';
import type { Counts } from '../update/editable-input.js';
import { graphSource, inputsOf, tableSources } from './input/data.js';
import { readOptions, type GraphSource, type TableSource } from './input/inputs.js';
import type { Session } from './session.js';
import { isStream } from './input/streams.js';
import { addTable, expectedOf } from './input/tables.js';
import type { Data, LoadOptions, Update } from './types.js';

/** What the model was loaded with, as far as it bears on reading more. */
export type ReadSettings = Pick<LoadOptions, 'contexts' | 'header'>;

interface Sources {
  readonly data?: GraphSource;
  readonly facts: readonly TableSource[];
}

const KEYS = ['add', 'remove', 'addFacts', 'removeFacts'];

/** A source is asked at once: it may be the model itself, which would later wait for the update. */
function opened(data: Data): Data {
  const isSource = (input: unknown): input is RDF.Source =>
    typeof input === 'object' &&
    typeof Object(input).match === 'function' &&
    !(Symbol.iterator in Object(input)) &&
    !isStream(input);
  return inputsOf(data).map((input) => (isSource(input) ? input.match() : input));
}

function sourcesOf(name: string, data: Data | undefined, facts: Update['addFacts']): Sources {
  return {
    data: graphSource(data === undefined ? undefined : opened(data), name),
    facts: tableSources(facts),
  };
}

async function readFacts(
  session: Session,
  { data, facts }: Sources,
  { contexts, header }: ReadSettings,
  budget: Budget,
): Promise<{ graph: Graph; tables: Map<string, Table> }> {
  const { prefixes, report } = session.inputs;
  const { program, graph: loaded } = session.reasoner.problem;
  const graph = session.editor.newGraph();
  await data?.(graph, {
    ...readOptions({ contexts, onWarning: report }, budget),
    prefixes,
    wantsGraph: loaded.picked || loaded.hasNamedGraphs ? (): boolean => true : undefined,
  });
  const tables = new Map<string, Table>();
  for (const { name, file, read } of facts) {
    const expected = expectedOf(name, program);
    const arity =
      expected.arity ?? (session.reasoner.problem.tables?.get(name)?.arity || undefined);
    const known = new Map([...prefixes, ...(expected.prefixes ?? [])]);
    const options = { ...expected, arity, prefixes: known, header, report, budget };
    const table = await read(graph.dictionary, options);
    if (table.size > 0 && table.arity !== (arity ?? table.arity))
      throw inputError(`${name} has ${arity} columns, but these rows have ${table.arity}`, {
        file,
      });
    addTable(tables, name, table, graph.dictionary, file);
  }
  return { graph, tables };
}

/** It takes its place among the session's calls at once. */
export function updateSession(
  session: Session,
  update: Update,
  settings: ReadSettings,
  budgetOf: () => Budget,
): Promise<Counts> {
  const { add, remove, addFacts, removeFacts } = Object(update) as Update;
  const [going, coming] = [
    sourcesOf('data to remove', remove, removeFacts),
    sourcesOf('data to add', add, addFacts),
  ];
  if (Object(update) !== update || Object.keys(update).some((key) => !KEYS.includes(key)))
    throw inputError(`an update is an object with some of the keys ${KEYS.join(', ')}`);
  const budget = budgetOf();
  const { editor } = session;
  return session.timeline.change(
    budget,
    async () => ({
      remove: await readFacts(session, going, settings, budget),
      add: await readFacts(session, coming, settings, budget),
    }),
    async (edit) => {
      const { graph, tables } = edit.add;
      const blanks = editor.newBlanks();
      for (const table of [graph.triples, ...tables.values()]) blanks.renameIn(table);
      blanks.renameIn(graph.runs, 1);
      const counts = await editor.transact(budget, async (transaction) => {
        const done = await transaction.edit(edit);
        budget.check();
        return done;
      });
      session.learnPrefixes(graph.prefixes);
      return counts;
    },
  );
}

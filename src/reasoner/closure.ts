import { isExtensional } from '../embedding/extensional.js';
import type { Problem } from '../embedding/problem.js';
import { standardUseTest } from '../embedding/standard-use.js';
import type { Budget } from '../engine/budget.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import { Relation } from '../engine/storage/relation.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { writtenName } from '../logic/atom.js';
import { inputError } from '../logic/errors.js';
import { DATA } from '../logic/molecule.js';
import { owl, RDF_TYPE, rdfs, W3C } from '../logic/names.js';
import type { Program } from '../logic/program.js';
import { isConstant } from '../logic/term.js';
import { copyVisibleRows, hiddenTerms } from './listing.js';
import { expandButLiteralTypes } from './literal-types.js';
import type { ClosureOptions } from './results.js';
import type { Workspace } from './workspace.js';

const QUOTE = 0x22;
const OPENING_BRACKET = 0x3c;

type RowTest = (rows: Int32Array, start: number) => boolean;

/** The predicate that `--relation` names. */
export function findPredicate(
  { program, tables }: Problem,
  name: string,
): { predicate: string; arity: number } {
  const arities = new Map([
    [DATA, 3],
    ...Array.from(tables ?? [], ([predicate, { arity }]) => [predicate, arity] as const),
  ]);
  for (const { head } of program.rules)
    for (const { predicate, args } of head) arities.set(predicate, args.length);
  const predicate = [...arities.keys()].findLast((candidate) => writtenName(candidate) === name);
  if (predicate !== undefined) return { predicate, arity: arities.get(predicate)! };
  const known = [...arities.keys()].filter((candidate) => candidate === writtenName(candidate));
  throw inputError(`no rule or fact defines the predicate ${name}`, {
    hint: `the predicates are: ${known.join(', ')}`,
  });
}

function legality(dictionary: Dictionary): RowTest {
  const firstBytes = new Uint8Array(dictionary.size);
  for (let id = 0; id < firstBytes.length; id++) firstBytes[id] = dictionary.firstByte(id);
  return (rows, start) =>
    firstBytes[rows[start]] !== QUOTE && firstBytes[rows[start + 1]] === OPENING_BRACKET;
}

/** Passes what is no axiomatic triple, no `rdfs:Resource` typing, and no reflexive inclusion or equality. */
function significance(dictionary: Dictionary, axiomatic: Relation): RowTest {
  const [type, resource] = [RDF_TYPE, rdfs('Resource')].map((text) => dictionary.find(text));
  const reflexive = [rdfs('subClassOf'), rdfs('subPropertyOf'), owl('sameAs')].map((text) =>
    dictionary.find(text),
  );
  return (rows, start) =>
    !(rows[start + 1] === type && rows[start + 2] === resource) &&
    !(rows[start] === rows[start + 2] && reflexive.includes(rows[start + 1])) &&
    axiomatic.find(rows, start) < 0;
}

/** Passes the triples in standard use, but for those about a name of the W3C's that neither the graph nor an unlabelled rule mentions. */
function standardUseOverData(dictionary: Dictionary, graph: Table, program: Program): RowTest {
  const isStandard = standardUseTest(dictionary);
  const named = new Uint8Array(dictionary.size);
  for (let cell = 0; cell < 3 * graph.size; cell++) named[graph.rows[cell]] = 1;
  for (const { head } of program.rules.filter(({ label }) => label === undefined)) {
    for (const { text } of head.flatMap(({ args }) => args).filter(isConstant))
      named[dictionary.find(text)] = 1;
  }
  return (rows, start) =>
    isStandard(rows, start) &&
    (named[rows[start]] === 1 || !dictionary.text(rows[start]).startsWith(W3C));
}

export function distinctRows({ rows, size, arity }: Table): Relation {
  const distinct = new Relation('', arity);
  distinct.reserve(size);
  for (let row = 0; row < size; row++) distinct.add(rows, row * arity);
  return distinct;
}

/** The input's triples as spelled, then the derived ones. `axiomatic` is given to trim the latter. */
export async function collectTriples(
  workspace: Workspace,
  graph: Table,
  options: ClosureOptions,
  axiomatic: Relation | undefined,
  budget: Budget,
): Promise<Table> {
  await (options.generalized
    ? workspace.expand(DATA, budget)
    : expandButLiteralTypes(workspace, budget));
  const { database, program, inputSize, respelled } = workspace.embedding;
  const model = database.relation(DATA, 3);
  const hidden = hiddenTerms(workspace);
  const legal = options.generalized ? undefined : legality(database.dictionary);
  const significant = axiomatic && significance(database.dictionary, axiomatic);
  const table = new TableBuilder(options.count ? 0 : 3);
  table.reserve(model.size - (options.inferred ? inputSize : 0));
  if (!options.inferred) {
    const input = respelled ? distinctRows(graph) : { arity: 3, rows: model.rows, size: inputSize };
    copyVisibleRows(
      input,
      0,
      input.size,
      table,
      hidden,
      legal && ((start): boolean => legal(input.rows, start)),
    );
  }
  const { rows } = model;
  const tests = [
    legal,
    significant,
    isExtensional(program) ? standardUseOverData(database.dictionary, graph, program) : undefined,
  ].filter((test) => test !== undefined);
  copyVisibleRows(
    model,
    inputSize,
    model.size,
    table,
    hidden,
    tests.length === 0 ? undefined : (start): boolean => tests.every((test) => test(rows, start)),
  );
  return table;
}

/** The `rdf:type` triples among these, as pairs of a member and its class. */
export function membershipsIn({ rows, size }: Table, dictionary: Dictionary): Table {
  const type = dictionary.find(RDF_TYPE);
  const pairs = new TableBuilder(2);
  for (let start = 0; start < 3 * size; start += 3)
    if (rows[start + 1] === type) pairs.push([rows[start], rows[start + 2]]);
  return pairs;
}

/** The rows of a predicate from `from` on. */
export async function collectRelation(
  workspace: Workspace,
  predicate: string,
  arity: number,
  from: number,
  budget: Budget,
  count = false,
): Promise<Table> {
  await workspace.expand(predicate, budget);
  const relation = workspace.database.relation(predicate, arity);
  const table = new TableBuilder(count ? 0 : arity);
  copyVisibleRows(relation, from, relation.size, table, hiddenTerms(workspace));
  return table;
}

import { isExtensional } from '../../embedding/extensional.js';
import type { Problem } from '../../embedding/problem.js';
import { standardUseTest } from '../../embedding/standard-use.js';
import type { Dictionary } from '../../engine/storage/dictionary.js';
import { Relation } from '../../engine/storage/relation.js';
import { TableBuilder, type Table } from '../../engine/storage/table.js';
import { writtenName } from '../../logic/atom.js';
import { inputError } from '../../logic/errors.js';
import { DATA } from '../../logic/molecule.js';
import { owl, rdf, RDF_TYPE, rdfs, W3C } from '../../logic/names.js';
import type { Program } from '../../logic/program.js';
import { isConstant } from '../../logic/term.js';
import { classesIn } from '../../rdf/vocabulary/classes.js';
import { surrogateTriples } from '../../rdf/vocabulary/surrogates.js';
import type { ClosureOptions } from '../results.js';
import { barredTerms, concatenated, copyListedRows, distinctRows, type RowTest } from './rows.js';
import type { Scope } from '../scope.js';
import { Spellings } from './spellings.js';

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

/** Passes what does not hold of just any class, property or individual, and has no anonymous class at either end. */
function brevity(dictionary: Dictionary, found: Table): RowTest {
  const idsOf = (...texts: string[]): number[] => texts.map((text) => dictionary.find(text));
  const [type, subclass, nothing] = idsOf(RDF_TYPE, rdfs('subClassOf'), owl('Nothing'));
  const reflexive = idsOf(owl('equivalentClass'), owl('equivalentProperty'));
  const bounding = [type, subclass, ...idsOf(rdfs('domain'), rdfs('range'))];
  const tops = idsOf(owl('Thing'), rdfs('Resource'));
  const kinds = idsOf(rdf('Property'), rdfs('Class'));
  const anonymous = new Set(
    [...classesIn(found, dictionary)].filter((id) => dictionary.isBlank(id)),
  );
  return (rows, start) => {
    const [subject, property, object] = [rows[start], rows[start + 1], rows[start + 2]];
    return !(
      (subject === object && reflexive.includes(property)) ||
      (tops.includes(object) && bounding.includes(property)) ||
      (subject === nothing && property === subclass) ||
      (property === type && kinds.includes(object)) ||
      anonymous.has(subject) ||
      anonymous.has(object)
    );
  };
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

/** The rows of a predicate that a closure shows. With `axiomatic`, derived triples are trimmed. */
export function closureOf(
  scope: Scope,
  predicate: string,
  found: Table,
  { relation, generalized, inferred, count, brief, surrogates, isLast }: ClosureOptions,
  axiomatic: Relation | undefined,
): Table {
  const { dictionary, program, problem } = scope;
  const table = new TableBuilder(count ? 0 : found.arity);
  const { inputSize, respelled } = scope.embedding;
  const given = predicate === DATA ? inputSize : scope.givenCount(predicate);
  const barred = barredTerms(scope, relation === undefined && !generalized);
  const input = { arity: found.arity, rows: found.rows, size: given };
  // The graph shares the input's rows, so they must stay as they are.
  const keepsInput = (): boolean =>
    inferred ||
    relation !== undefined ||
    generalized ||
    (scope.embedding.isLegal ??= copyListedRows(input, barred, new TableBuilder(0)).size === given);
  if (found.size === 0) return table;
  const isInPlace = isLast && !count && !respelled && !surrogates && keepsInput();
  if (isInPlace) table.rows = found.rows.subarray(inferred ? given * found.arity : 0);
  if (relation !== undefined) return copyListedRows(found, barred, table, inferred ? given : 0);
  const { triples } = problem.graph;
  // A surrogate takes a literal's place as a subject or a property.
  const keepsPlace: RowTest = (rows, start) =>
    !dictionary.isLiteral(rows[start]) && !dictionary.isLiteral(rows[start + 1]);
  const unreplaced = surrogates ? [keepsPlace] : [];

  // The input's triples come first, as it spells them. Mostly the graph is just that list.
  const followsGraph =
    !inferred && !count && !surrogates && !isInPlace && triples.size === given && keepsInput();
  table.reserve(found.size - (inferred || followsGraph ? inputSize : 0));
  if (!inferred && !followsGraph)
    copyListedRows(respelled ? distinctRows(triples) : input, barred, table, 0, unreplaced);
  const tests: RowTest[] = [];
  if (axiomatic !== undefined) tests.push(significance(dictionary, axiomatic));
  if (brief) tests.push(brevity(dictionary, found));
  if (isExtensional(program)) tests.push(standardUseOverData(dictionary, triples, program));
  const firstDerived = table.size;
  copyListedRows(found, barred, table, inputSize, [...unreplaced, ...tests]);
  if (respelled && !count) {
    const spellings = new Spellings(scope);
    const { rows, size } = table;
    for (let at = 3 * firstDerived; at < 3 * size; at += 3)
      rows[at + 2] = spellings.of(rows[at], rows[at + 1], rows[at + 2])?.[0] ?? rows[at + 2];
  }
  if (surrogates) {
    const all = new TableBuilder(3);
    const hidden = barredTerms(scope);
    copyListedRows(input, hidden, all);
    copyListedRows(found, hidden, all, inputSize, tests);
    const added = surrogateTriples(all, dictionary);
    copyListedRows(added, barredTerms(scope, !generalized), table);
  }
  return followsGraph ? concatenated(triples, table) : table;
}

/** The `rdf:type` triples among these, as pairs of a member and its class. */
export function membershipsIn({ rows, size }: Table, dictionary: Dictionary): Table {
  const type = dictionary.find(RDF_TYPE);
  const pairs = new TableBuilder(2);
  for (let start = 0; start < 3 * size; start += 3)
    if (rows[start + 1] === type) pairs.push([rows[start], rows[start + 2]]);
  return pairs;
}

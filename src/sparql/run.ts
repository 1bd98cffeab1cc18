// The four forms of a SPARQL query.
import type { Budget } from '../engine/budget.js';
import { Relation } from '../engine/storage/relation.js';
import { LimitError } from '../logic/errors.js';
import { data } from '../logic/molecule.js';
import { blankText } from '../logic/term-text.js';
import { isVariable, variable } from '../logic/term.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import { call, matchedIn, type Select, type Stage } from './algebra.js';
import { Dataset, Unanswerable } from './dataset.js';
import { columnsOf, type Execution } from './evaluate/context.js';
import { QueryTerms } from './evaluate/query-terms.js';
import { solve } from './evaluate/solve.js';
import { UNBOUND, type Solutions } from './evaluate/tables.js';
import {
  batchesOf,
  distinct,
  groundOnly,
  instantiated,
  type Batches,
  type QueryResult,
  type Row,
  type RunOptions,
} from './solutions.js';
import type { SparqlQuery } from './syntax/parse.js';

/** The same query without the solutions that hold a blank node. They go before LIMIT and OFFSET. */
function withoutBlanks(select: Select): Select {
  const filters = select.variables.map((name): Stage => ({
    kind: 'filter',
    formula: call('isground', variable(name)),
  }));
  return { ...select, stages: [...select.stages, ...filters] };
}

function executionOf(
  reasoner: Reasoner,
  query: SparqlQuery,
  dataset: Dataset,
  budget: Budget,
): Execution {
  let blanks = 0;
  // A row of no columns would have no place in its table.
  const names = query.variables.length > 0 ? query.variables : ['_:none'];
  const described = query.form === 'describe' ? query.select.variables : [];
  return {
    dataset,
    terms: new QueryTerms(reasoner.problem, new Set([...matchedIn(query.select), ...described])),
    budget,
    columns: new Map(names.map((name, column) => [name, column])),
    width: names.length,
    base: query.base,
    now: new Date(),
    newBlank: () => blankText(`g3_${++blanks}`),
    solve,
  };
}

async function* selected(solutions: Solutions, select: Select, execution: Execution): Batches {
  const columns = columnsOf(execution, select.variables);
  for await (const table of solutions)
    yield* batchesOf(table, columns, execution.terms, execution.budget);
}

/** The entailed triples that have a described resource as their subject. */
async function* descriptions(
  solutions: Solutions,
  query: SparqlQuery,
  execution: Execution,
): Batches {
  const { dataset, terms, budget } = execution;
  const { dictionary } = terms;
  const subjects = new Relation('', 1);
  for (const term of query.described)
    if (!isVariable(term)) subjects.add([dictionary.intern(term.text)]);
  const columns = columnsOf(execution, query.select.variables);
  for await (const { rows, size, arity } of solutions) {
    for (let start = 0; start < size * arity; start += arity)
      for (const column of columns)
        if (rows[start + column] !== UNBOUND) subjects.add(rows, start + column);
  }
  const projected = ['s', 'p', 'o'];
  const pattern = [data(variable('s'), variable('p'), variable('o'))];
  const seeds = { variables: ['s'], table: subjects };
  const triples = await dataset.matches({ pattern, projected, seeds }, { quiet: true });
  yield* batchesOf(triples, [0, 1, 2], dictionary, budget);
}

/** Works out the first rows at once, so that a clash or an early error is known before any output. */
async function started(
  batches: Batches,
  dataset: Dataset,
): Promise<{ batches: Batches; isEmpty: boolean }> {
  async function* vouchedFor(): AsyncGenerator<readonly Row[]> {
    try {
      for await (const batch of batches) if (batch.length > 0) yield batch;
    } catch (error) {
      if (!(error instanceof Unanswerable)) throw error;
    }
  }
  const rest = vouchedFor();
  const first = await rest.next();
  const isEmpty = (await dataset.settle()).consistent === false || first.done === true;
  async function* all(): Batches {
    if (isEmpty) return;
    yield first.value;
    yield* rest;
  }
  return { batches: all(), isEmpty };
}

export async function runQuery(
  reasoner: Reasoner,
  query: SparqlQuery,
  { ground, report, snapshot }: RunOptions,
  budget: Budget,
): Promise<QueryResult> {
  const { form, template } = query;
  const dataset = new Dataset(reasoner, query, budget, report, snapshot);
  const execution = executionOf(reasoner, query, dataset, budget);
  let select = ground && form !== 'describe' ? withoutBlanks(query.select) : query.select;
  if (form === 'ask')
    select = { ...select, distinct: select.offset === 0, limit: Math.min(select.limit, 1) };
  const solutions = solve(select, { execution });

  let rows =
    form === 'describe'
      ? descriptions(solutions, query, execution)
      : selected(solutions, select, execution);
  if (form === 'describe' && ground) rows = groundOnly(rows);
  if (form === 'construct')
    rows = distinct(
      instantiated(rows, select.variables, template, () => dataset.noteIllegalRows()),
    );
  const { batches, isEmpty } = await started(rows, dataset);

  const { consistent, clash, reason, incomplete } = await dataset.settle();
  if (form === 'ask') {
    // A guess is never given as false.
    if (isEmpty && consistent !== false && incomplete !== undefined)
      throw new LimitError(`the answer is unknown: ${incomplete}`);
    return { form: 'boolean', status: { consistent, clash, reason }, value: !isEmpty };
  }
  // A later pattern's names may bring out a clash.
  const status = {
    get consistent() {
      return dataset.status?.consistent === false ? false : consistent;
    },
    get clash() {
      return clash ?? dataset.status?.clash;
    },
    reason,
    get incomplete() {
      return dataset.status?.incomplete;
    },
  };
  return form === 'select'
    ? { form: 'bindings', status, variables: select.variables, batches }
    : { form: 'triples', status, batches };
}

// What a server needs of the core. This file is imported only by one.
import type { Budget } from '../engine/budget.js';
import type { Report } from '../logic/errors.js';
import { iriText } from '../logic/term-text.js';
import { patchRows } from '../rdf/patch.js';
import { runQuery } from '../sparql/run.js';
import type { QueryResult } from '../sparql/solutions.js';
import { parseSparql, type DatasetClause, type SparqlQuery } from '../sparql/syntax/parse.js';
import type { QueryText } from '../sparql/syntax/tree.js';
import { parseUpdate } from '../sparql/syntax/update.js';
import { UpdateRun } from '../sparql/update.js';
import type { Counts } from '../update/editable-input.js';
import { Lanes } from '../update/lanes.js';
import { textStatus, type TextStatus } from './results.js';
import type { Session } from './session.js';

/** A query or an update, as a client sends it. */
export interface SparqlRequest {
  readonly text: string;
  readonly base: string;
  /** The IRIs that stand for FROM or USING, and for FROM NAMED or USING NAMED. */
  readonly graphs: readonly string[];
  readonly namedGraphs: readonly string[];
  readonly report: Report;
}

/** Makes the rows of a patch last. If it fails, the update is taken back. */
export type Recorder = (rows: Iterable<string>) => Promise<void>;

/** A query that has no answers, since the data entails everything. */
export class Inconsistency extends Error {
  constructor(readonly status: TextStatus) {
    super('the data is inconsistent');
  }
}

function datasetOf({ graphs, namedGraphs }: SparqlRequest): DatasetClause | undefined {
  if (graphs.length + namedGraphs.length === 0) return undefined;
  return { merged: graphs.map(iriText), named: namedGraphs.map(iriText) };
}

/** A session that many clients query and update at once. For `patience`, see `Lanes`. */
export class Service {
  private readonly lanes: Lanes;

  constructor(
    readonly session: Session,
    patience: number,
  ) {
    this.lanes = new Lanes(session.reasoner, session.timeline, patience);
  }

  parseQuery(request: SparqlRequest): SparqlQuery {
    const query = parseSparql(this.sourceOf('query', request), request.report);
    return { ...query, dataset: datasetOf(request) ?? query.dataset };
  }

  /** `read` takes the answers. Where a clash shows before or while it does, this throws an `Inconsistency`. */
  answer(
    query: SparqlQuery,
    report: Report,
    limits: Budget,
    read: (result: QueryResult) => Promise<void>,
  ): Promise<void> {
    return this.lanes.query(limits, async (reasoner, snapshot, budget) => {
      const result = await runQuery(reasoner, query, { report, snapshot }, budget);
      if (result.status.consistent !== false) await read(result);
      if (result.status.consistent !== false) return;
      const status = textStatus(result.status);
      // With FROM, the premises are other than the session's, and so are their clashes.
      if (query.dataset !== undefined || status.clash === undefined)
        throw new Inconsistency(status);
      const { causedClash } = await import('./diagnosis/diagnosis.js');
      const { inputs } = this.session;
      const clash = await snapshot.use(budget, (at) => causedClash(at, undefined, inputs, budget));
      throw new Inconsistency({ ...status, clash: clash ?? status.clash });
    });
  }

  /** All or nothing. `record` gets the net change, if there is one, before any query can see it. */
  async update(request: SparqlRequest, budget: Budget, record: Recorder): Promise<Counts> {
    const { report } = request;
    const operations = parseUpdate(this.sourceOf('update', request), datasetOf(request), report);
    const { editor } = this.session;
    return this.lanes.update(budget, () =>
      editor.transact(budget, async (transaction) => {
        await new UpdateRun(editor, transaction, budget, report).perform(operations);
        // Nothing may fail once the change is recorded.
        const { dictionary } = (await transaction.reasoner()).problem.graph;
        budget.check();
        const { removed, added } = transaction.input.uncommittedQuads();
        if (removed.size + added.size > 0) await record(patchRows(removed, added, dictionary));
        return { added: added.size, removed: removed.size };
      }),
    );
  }

  private sourceOf(name: string, { text, base }: SparqlRequest): QueryText {
    return { name, text, base, prefixes: this.session.inputs.prefixes };
  }
}

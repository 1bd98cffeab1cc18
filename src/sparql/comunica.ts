// The rest of SPARQL: Comunica evaluates the query's algebra over the model as an RDF/JS source. It is an optional peer dependency.
import type { QueryEngine } from '@comunica/query-sparql-rdfjs';
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import type { Budget } from '../engine/budget.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import { inputError, InputError, LimitError } from '../logic/errors.js';
import { PREFIX } from '../logic/prefixes.js';
import { blankText, iriText } from '../logic/term-text.js';
import { termText } from '../rdf/rdfjs.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import { templateVariables, type SparqlQuery } from './parse.js';
import { BATCH_SIZE, type Batches, type Row } from './solutions.js';
import { knownBlank, ModelSource, type Wanted } from './source.js';

const PACKAGE = '@comunica/query-sparql-rdfjs';

/** How often the limits are checked while Comunica works. */
const WATCH_MILLISECONDS = 50;

/** Comunica puts this before the labels of its source's blank nodes. */
const SCOPE = /^bc_\d+_/;

type Operation = Exclude<Parameters<QueryEngine['query']>[0], string> & {
  readonly input: Operation;
  readonly variables?: readonly RDF.Variable[];
};

let engine: QueryEngine | undefined;

/** Throws an InputError that says how to install it. */
export async function loadComunica(file: string): Promise<QueryEngine> {
  const { QueryEngine } = await import('@comunica/query-sparql-rdfjs').catch(
    (error: Error & { code?: string }) => {
      if (error.code !== undefined && !error.code.endsWith('MODULE_NOT_FOUND')) throw error;
      const hint = `Install it beside psilog: npm install ${PACKAGE} (with -g, if psilog is global). Basic graph patterns with DISTINCT, LIMIT and OFFSET need nothing more.`;
      throw inputError(`this query needs the optional package ${PACKAGE}, which is not installed`, {
        file,
        hint,
      });
    },
  );
  return (engine ??= new QueryEngine());
}

/** The query's text after declarations of the prefixes that it may take for granted. */
function withPrefixes({
  source: { text, prefixes = new Map<string, string>() },
}: SparqlQuery): string {
  const usable = [...prefixes].filter(
    ([name, iri]) =>
      PREFIX.test(name) &&
      !name.startsWith('_') &&
      iriText(iri) === `<${iri}>` &&
      iri.includes(':'),
  );
  return usable.map(([name, iri]) => `PREFIX ${name}: <${iri}> `).join('') + text;
}

/** An error that reaches a part of Comunica's plan that was closed would end the process. So it is handed over, and the call never ends. */
class QuietSource extends ModelSource {
  constructor(
    reasoner: Reasoner,
    budget: Budget,
    private readonly fail: (error: unknown) => void,
  ) {
    super(reasoner, () => budget);
  }

  override countQuads(...wanted: Parameters<ModelSource['countQuads']>): Promise<number> {
    return super.countQuads(...wanted).catch((error) => this.stall(error));
  }

  protected override async *quads(
    wanted: readonly Wanted[],
    graph: Wanted,
    budgetOf: () => Budget,
  ): AsyncIterable<RDF.Quad> {
    try {
      yield* super.quads(wanted, graph, budgetOf);
    } catch (error) {
      await this.stall(error);
    }
  }

  private stall(error: unknown): Promise<never> {
    this.fail(error);
    return new Promise(() => {});
  }
}

/** One query's run. FROM is dropped. The outermost LIMIT and OFFSET of a SELECT or a CONSTRUCT, and the template, are left to the caller. */
export class Delegation {
  readonly source: ModelSource;
  private readonly dictionary: Dictionary;
  private readonly newBlanks = new Map<string, string>();
  private failure?: { readonly error: unknown };
  private interrupt = (): void => {};

  constructor(
    private readonly engine: QueryEngine,
    reasoner: Reasoner,
    private readonly query: SparqlQuery,
    private readonly budget: Budget,
  ) {
    this.source = new QuietSource(reasoner, budget, (error) => this.fail(error));
    this.dictionary = reasoner.problem.graph.dictionary;
  }

  async ask(): Promise<boolean> {
    const { offset, limit } = this.query;
    let count = 0;
    for await (const { length } of (await this.select()).batches)
      if ((count += length) > offset) return limit > 0;
    return false;
  }

  async select(): Promise<{ variables: readonly string[]; batches: Batches }> {
    const operation = await this.operation();
    const { form, template } = this.query;
    const projected = (operation.type === 'project' ? operation : operation.input)?.variables ?? [];
    const variables =
      form === 'select' ? projected.map(({ value }) => value) : templateVariables(template ?? []);
    const open = (): Promise<RDF.ResultStream<RDF.Bindings>> =>
      this.engine.queryBindings(operation, this.context());
    return {
      variables,
      batches: this.batches(open, (bindings) => variables.map((name) => bindings.get(name))),
    };
  }

  describe(): Batches {
    const open = async (): Promise<RDF.ResultStream<RDF.Quad>> =>
      this.engine.queryQuads(await this.operation(), this.context());
    return this.batches(open, ({ subject, predicate, object }) => [subject, predicate, object]);
  }

  private context(): { sources: [RDF.Source]; baseIRI?: string } {
    return { sources: [this.source], baseIRI: this.query.source.base };
  }

  private async operation(): Promise<Operation> {
    let operation: Operation = (
      await this.watched(this.engine.explain(withPrefixes(this.query), this.context(), 'parsed'))
    ).data;
    if (operation.type === 'from') operation = operation.input;
    const slice = operation.type === 'slice' ? operation : undefined;
    operation = slice?.input ?? operation;
    // The limit of a DESCRIBE counts solutions, not triples.
    if (operation.type === 'describe')
      return slice === undefined
        ? operation
        : { ...operation, input: { ...slice, input: operation.input } };
    return operation.type === 'construct' || operation.type === 'ask' ? operation.input : operation;
  }

  private async *batches<Item>(
    open: () => Promise<RDF.ResultStream<Item>>,
    termsOf: (item: Item) => (RDF.Term | undefined)[],
  ): Batches {
    const stream = (await this.watched(open())) as RDF.ResultStream<Item> & {
      readonly done: boolean;
      destroy(): void;
    };
    let wake = (): void => {};
    stream.on('error', (error) => this.fail(error));
    for (const event of ['readable', 'end']) stream.on(event, () => wake());
    try {
      while (!stream.done) {
        const batch: Row[] = [];
        for (let item; batch.length < BATCH_SIZE && (item = stream.read()) !== null;)
          batch.push(termsOf(item).map((term) => term && this.textOf(term)));
        if (batch.length > 0) yield batch;
        else if (!stream.done) await this.watched(new Promise<void>((resume) => (wake = resume)));
        if (this.budget.due) await this.budget.pause('matching', 0);
      }
      if (this.failure !== undefined) throw this.described(this.failure.error);
    } finally {
      // An expression that fails in a closed plan would end the process. By the next turn, none is still being evaluated.
      await new Promise((resume) => setTimeout(resume));
      stream.destroy();
    }
  }

  private textOf(term: RDF.Term): string {
    if (term.termType !== 'BlankNode') return termText(term, this.dictionary);
    const known = SCOPE.test(term.value)
      ? knownBlank(DataFactory.blankNode(term.value.replace(SCOPE, '')), this.dictionary)
      : undefined;
    if (known === undefined && !this.newBlanks.has(term.value))
      this.newBlanks.set(term.value, blankText(`g3_${this.newBlanks.size + 1}`));
    return known ?? this.newBlanks.get(term.value)!;
  }

  private fail(error: unknown): void {
    this.failure ??= { error };
    this.interrupt();
  }

  /** Waits for Comunica, but no longer than the limits allow, nor after a failure. */
  private watched<T>(work: Promise<T>): Promise<T> {
    let timer: ReturnType<typeof setInterval>;
    return new Promise<T>((resolve, reject) => {
      timer = setInterval(() => this.budget.pause('matching', 0).catch(reject), WATCH_MILLISECONDS);
      work.then(resolve, reject);
      this.interrupt = () => this.failure && reject(this.failure.error);
      this.interrupt();
    })
      .catch((error: unknown) => Promise.reject(this.described(error)))
      .finally(() => clearInterval(timer));
  }

  /** What Comunica itself throws is about the query. */
  private described(error: unknown): unknown {
    this.budget.check();
    if (
      error instanceof InputError ||
      error instanceof LimitError ||
      error instanceof RangeError ||
      !(error instanceof Error)
    )
      return error;
    return inputError(`Comunica cannot evaluate the query: ${error.message.split('\n')[0]}`, {
      file: this.query.source.name,
    });
  }
}

// The public model: a session, with RDF/JS terms in and out.
import type * as RDF from '@rdfjs/types';
import type { Budget } from '../engine/budget.js';
import type { Goal } from '../logic/program.js';
import { termText } from '../rdf/rdfjs.js';
import { ModelSource } from '../sparql/source.js';
import { budgetOf, graphSource, sourcesOf } from './data.js';
import { readGoal, readInputs } from './inputs.js';
import {
  bindingsOf,
  publicDecision,
  quadOf,
  rowsOf,
  sparqlResultOf,
  termsOf,
} from './rdfjs-results.js';
import { DEFAULT_REGIME } from './regimes.js';
import { unknownAtLimit } from './results.js';
import { decoded } from './rows.js';
import { Session } from './session.js';
import type * as Public from './types.js';

type MatchArguments = Parameters<Public.Model['match']>;

class LoadedModel implements Public.Model {
  readonly #session: Session;
  readonly #source: ModelSource;
  readonly #contexts: Public.LoadOptions['contexts'];

  constructor(session: Session, contexts: Public.LoadOptions['contexts']) {
    this.#session = session;
    this.#source = new ModelSource(session.reasoner, undefined, session.inputs.report);
    this.#contexts = contexts;
  }

  async entails(
    given?: Public.Data,
    options: Public.EntailsOptions = {},
  ): Promise<Public.Entailment> {
    const budget = budgetOf(options);
    const [domain, goalDomain] = [options.domain, options.goalDomain].map(
      (terms) => terms && Array.from(terms, termText),
    );
    const decision = await this.#goal(given, budget)
      .then((goal) => this.#session.entails({ ...options, goal, domain, goalDomain }, budget))
      .catch(unknownAtLimit);
    return publicDecision<Public.Entailment>({ witness: null, ...decision });
  }

  async check(options: Public.ExplainOptions = {}): Promise<Public.Consistency> {
    return publicDecision<Public.Consistency>(
      await this.#session.check(options, budgetOf(options)),
    );
  }

  async verify(proof: unknown, options: Public.VerifyOptions = {}): Promise<Public.Verification> {
    const budget = budgetOf(options);
    return this.#session.verify(proof, { goal: await this.#goal(options.goal, budget) }, budget);
  }

  async closure(options: Public.ClosureOptions = {}): Promise<Public.Closure> {
    const triples = { ...options, relation: undefined, count: false };
    const listing = await this.#session.closure(triples, budgetOf(options));
    return { ...rowsOf(listing, quadOf), serialize: (format) => decoded(listing.write(format)) };
  }

  async relation(
    relation: string,
    options: Public.RelationOptions = {},
  ): Promise<Public.Rows<RDF.Term[]>> {
    const { despiteClashes } = options;
    return rowsOf(
      await this.#session.closure({ relation, despiteClashes }, budgetOf(options)),
      termsOf,
    );
  }

  async where(text: string, options: Public.QueryOptions = {}): Promise<Public.Bindings> {
    return bindingsOf(
      await this.#session.where({ name: 'query', text }, options, budgetOf(options)),
    );
  }

  async sparql(text: string, options: Public.QueryOptions = {}): Promise<Public.SparqlResult> {
    return sparqlResultOf(
      await this.#session.sparql({ name: 'query', text }, options, budgetOf(options)),
    );
  }

  match(
    ...[subject, predicate, object, graph, options = {}]: MatchArguments
  ): RDF.Stream & AsyncIterable<RDF.Quad> {
    return this.#source.match(subject, predicate, object, graph, () => budgetOf(options));
  }

  async countQuads(
    ...[subject, predicate, object, graph, options = {}]: MatchArguments
  ): Promise<number> {
    return this.#source.countQuads(subject, predicate, object, graph, () => budgetOf(options));
  }

  async export(target: string, options: Public.ExportOptions = {}): Promise<Public.ExportedFile[]> {
    const budget = budgetOf(options);
    const goal = await this.#goal(options.goal, budget);
    const axioms =
      options.axioms === undefined ? undefined : { name: 'axioms', text: options.axioms };
    const files = await this.#session.export(
      target,
      { folder: options.folder, goal, axioms },
      budget,
    );
    return files.map(({ name, chunks }) => ({ name, chunks: decoded(chunks) }));
  }

  async #goal(given: Public.Data | undefined, budget: Budget): Promise<Goal | undefined> {
    const sources = {
      goal: graphSource(given, 'goal'),
      contexts: this.#contexts,
      onWarning: this.#session.inputs.report,
    };
    return (await readGoal(sources, budget)).goal;
  }
}

/** Reads the data and the rules. Nothing is derived until the model is asked. */
export async function load(
  data: Public.Data,
  options: Public.LoadOptions = {},
): Promise<Public.Model> {
  const sources = sourcesOf(data, [options.regime ?? DEFAULT_REGIME], options);
  return new LoadedModel(
    new Session(await readInputs(sources, budgetOf(options))),
    options.contexts,
  );
}

import type * as RDF from '@rdfjs/types';
import type { Problem } from '../embedding/problem.js';
import type { Budget } from '../engine/budget.js';
import { exportTheory } from '../export/export.js';
import { inputError, LimitError } from '../logic/errors.js';
import type { Goal } from '../logic/program.js';
import { parseBody } from '../parser/body.js';
import { termText } from '../rdf/rdfjs.js';
import { writeTriples } from '../rdf/write.js';
import { unknown } from '../reasoner/decide.js';
import { entailsInDomain } from '../reasoner/domain/domain.js';
import { Reasoner } from '../reasoner/reasoner.js';
import type { Entailment } from '../reasoner/results.js';
import { prepareSparql, runSparql, runWhere } from '../sparql/query.js';
import { ModelSource } from '../sparql/source.js';
import { bindingsOf, sparqlResultOf } from './answers.js';
import { DEFAULT_REGIME } from './defaults.js';
import { budgetOf, readGoal, readInputs } from './inputs.js';
import { consistencyOf, decoded, entailmentOf, quadOf, rowsOf, termsOf } from './results.js';
import { aritiesOf } from './settings.js';
import type * as Public from './types.js';

type Wanted = RDF.Term | null;

class LoadedModel implements Public.Model {
  readonly #reasoner: Reasoner;
  readonly #source: ModelSource;
  readonly #problem: Problem;
  readonly #prefixes: ReadonlyMap<string, string>;
  readonly #options: Public.LoadOptions;

  constructor(
    problem: Problem,
    prefixes: ReadonlyMap<string, string>,
    options: Public.LoadOptions,
  ) {
    this.#reasoner = new Reasoner(problem, options.onWarning);
    this.#source = new ModelSource(this.#reasoner, undefined, options.onWarning);
    this.#problem = problem;
    this.#prefixes = prefixes;
    this.#options = options;
  }

  async entails(
    given?: Public.Data,
    options: Public.EntailsOptions = {},
  ): Promise<Public.Entailment> {
    const budget = budgetOf(options);
    const [domain, goalDomain] = [options.domain, options.goalDomain].map(
      (terms) => terms && Array.from(terms, termText),
    );
    try {
      const goal = await this.#goal(given, budget);
      if (goal === undefined)
        throw inputError('there is no goal', { hint: 'Pass one, or give the rules a ?- line.' });
      const oracle = (part: Goal): Promise<Entailment> =>
        entailsInDomain(this.#reasoner, part, { domain, goalDomain }, budget);
      if (!options.explain) return entailmentOf(await oracle(goal));
      const { explainResult } = await import('./explanations.js');
      const { result, explanation } = await explainResult(
        { reasoner: this.#reasoner, goal, oracle },
        await oracle(goal),
        this.#prefixes,
        budget,
      );
      return { ...entailmentOf(result), explanation };
    } catch (error) {
      if (error instanceof LimitError) return entailmentOf(unknown(error.message));
      throw error;
    }
  }

  async check(options: Public.ExplainOptions = {}): Promise<Public.Consistency> {
    const budget = budgetOf(options);
    const verdict = await this.#reasoner.check(budget);
    if (!options.explain) return consistencyOf(verdict);
    const { result, explanation } = await (
      await import('./explanations.js')
    ).explainResult({ reasoner: this.#reasoner }, verdict, this.#prefixes, budget);
    return { ...consistencyOf(result), explanation };
  }

  async verify(proof: unknown, options: Public.VerifyOptions = {}): Promise<Public.Verification> {
    const budget = budgetOf(options);
    return (await import('./verify.js')).verifyProof(
      this.#problem,
      proof,
      await this.#goal(options.goal, budget),
      budget,
    );
  }

  async closure(options: Public.ClosureOptions = {}): Promise<Public.Closure> {
    const { inferred, trim, generalized, despiteClashes } = options;
    const { dictionary } = this.#problem.graph;
    const listing = await this.#reasoner.closure(
      { inferred, trim, generalized, despiteClashes },
      budgetOf(options),
    );
    return {
      ...rowsOf(listing, dictionary, quadOf),
      serialize: (format) =>
        decoded(writeTriples(listing.table, dictionary, { format, prefixes: this.#prefixes })),
    };
  }

  async relation(
    name: string,
    options: Public.RelationOptions = {},
  ): Promise<Public.Rows<RDF.Term[]>> {
    const listing = await this.#reasoner.closure(
      { relation: name, despiteClashes: options.despiteClashes },
      budgetOf(options),
    );
    return rowsOf(listing, this.#problem.graph.dictionary, termsOf);
  }

  async where(body: string, options: Public.QueryOptions = {}): Promise<Public.Bindings> {
    const { program, tables = new Map() } = this.#problem;
    const goal = parseBody(body, 'query', this.#prefixes, {
      program,
      tables: aritiesOf(tables),
      report: this.#options.onWarning,
      base: options.base,
    });
    return bindingsOf(await runWhere(this.#reasoner, goal, options, budgetOf(options)));
  }

  async sparql(text: string, options: Public.QueryOptions = {}): Promise<Public.SparqlResult> {
    const budget = budgetOf(options);
    const query = await prepareSparql(
      { text, name: 'query', base: options.base, prefixes: this.#prefixes },
      this.#options.onWarning,
    );
    return sparqlResultOf(await runSparql(this.#reasoner, query, options, budget));
  }

  match(
    subject?: Wanted,
    predicate?: Wanted,
    object?: Wanted,
    graph?: Wanted,
    options: Public.CallOptions = {},
  ): RDF.Stream & AsyncIterable<RDF.Quad> {
    return this.#source.match(subject, predicate, object, graph, () => budgetOf(options));
  }

  async countQuads(
    subject?: Wanted,
    predicate?: Wanted,
    object?: Wanted,
    graph?: Wanted,
    options: Public.CallOptions = {},
  ): Promise<number> {
    return this.#source.countQuads(subject, predicate, object, graph, () => budgetOf(options));
  }

  async export(target: string, options: Public.ExportOptions = {}): Promise<Public.ExportedFile[]> {
    const budget = budgetOf(options);
    const axioms =
      options.axioms === undefined ? undefined : { name: 'axioms', text: options.axioms };
    const theory = await this.#reasoner.theory(await this.#goal(options.goal, budget), budget);
    const files = await exportTheory(theory, target, { folder: options.folder, axioms, budget });
    return files.map(({ name, chunks }) => ({ name, chunks: decoded(chunks) }));
  }

  async #goal(given: Public.Data | undefined, budget: Budget): Promise<Goal | undefined> {
    return (await readGoal(given, this.#options, budget)) ?? this.#problem.program.goal;
  }
}

/** Reads the data and the rules. Nothing is derived until the model is asked. */
export async function load(
  data: Public.Data,
  options: Public.LoadOptions = {},
): Promise<Public.Model> {
  const { problems, prefixes } = await readInputs(
    data,
    [options.regime ?? DEFAULT_REGIME],
    options,
    budgetOf(options),
  );
  return new LoadedModel(problems[0], prefixes, { ...options });
}

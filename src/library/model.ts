// The public model: a session, with RDF/JS terms in and out.
import type { Budget } from '../engine/budget.js';
import type { Goal } from '../logic/program.js';
import { termText, textQuad } from '../rdf/rdfjs.js';
import type { Snapshot } from '../reasoner/snapshot.js';
import { ModelSource } from '../sparql/source.js';
import { budgetOf, graphSource, sourcesOf } from './input/data.js';
import { readGoal, readInputs, type GraphSource } from './input/inputs.js';
import { bindingsOf, publicDecision, rowsOf, sparqlResultOf, termsOf } from './rdfjs-results.js';
import { DEFAULT_REGIME } from './regimes.js';
import { unknownAtLimit } from './results.js';
import { decoded } from './rows.js';
import { Session } from './session.js';
import type * as Public from './types.js';
import { updateSession, type ReadSettings } from './update.js';

function modelOf(session: Session, settings: ReadSettings): Public.Model {
  const { contexts } = settings;
  const { reasoner, timeline } = session;
  const onWarning = session.inputs.report;
  const source = new ModelSource(reasoner, undefined, onWarning, () => timeline.snapshot());
  const { dictionary } = reasoner.problem.graph;
  /** Each call comes here before it first waits, which gives it its place among the updates. */
  const ask = <T>(
    options: Public.CallOptions,
    work: (budget: Budget, snapshot: Snapshot) => Promise<T>,
  ): Promise<T> => {
    const budget = budgetOf(options);
    return timeline.ask(budget, (snapshot) => work(budget, snapshot));
  };
  const goalOf = async (goal: GraphSource | undefined, budget: Budget): Promise<Goal | undefined> =>
    (await readGoal({ goal, contexts, onWarning }, budget, session.inputs.prefixes)).goal;
  return {
    async entails(given, options = {}) {
      const goalSource = graphSource(given, 'goal');
      const [domain, goalDomain] = [options.domain, options.goalDomain].map(
        (terms) => terms && Array.from(terms, (term) => termText(term)),
      );
      const decision = await ask(options, async (budget) => {
        const goal = await goalOf(goalSource, budget);
        return session.entails({ ...options, goal, domain, goalDomain }, budget);
      }).catch(unknownAtLimit);
      return publicDecision<Public.Entailment>({ witness: null, ...decision }, dictionary);
    },

    check: async (options = {}) =>
      publicDecision<Public.Consistency>(
        await ask(options, (budget) => session.check(options, budget)).catch(unknownAtLimit),
        dictionary,
      ),

    async verify(proof, options = {}) {
      const goalSource = graphSource(options.goal, 'goal');
      return ask(options, async (budget) =>
        session.verify(proof, { goal: await goalOf(goalSource, budget) }, budget),
      );
    },

    async closure(options = {}) {
      const triples = { ...options, relation: undefined, count: false, isLast: false };
      const listing = await ask(options, (budget) => session.closure(triples, budget));
      return {
        ...rowsOf(listing, dictionary, textQuad),
        ...(listing.explanation && { explanation: listing.explanation }),
        serialize: (format) => decoded(listing.write(format)),
      };
    },

    async relation(relation, options = {}) {
      const { despiteClashes } = options;
      return rowsOf(
        await ask(options, (budget) => session.closure({ relation, despiteClashes }, budget)),
        dictionary,
        termsOf,
      );
    },

    where: async (text, options = {}) =>
      bindingsOf(
        await ask(options, (budget) => session.where({ name: 'query', text }, options, budget)),
        dictionary,
      ),

    sparql: async (text, options = {}) =>
      sparqlResultOf(
        await ask(options, (budget, snapshot) =>
          session.sparql({ name: 'query', text }, options, budget, snapshot),
        ),
        dictionary,
      ),

    match: (subject, predicate, object, graph, options = {}) =>
      source.match(subject, predicate, object, graph, () => budgetOf(options)),

    countQuads: async (subject, predicate, object, graph, options = {}) =>
      source.countQuads(subject, predicate, object, graph, () => budgetOf(options)),

    update: async (update, options = {}) =>
      updateSession(session, update, settings, () => budgetOf(options)),

    async export(target, options = {}) {
      const goalSource = graphSource(options.goal, 'goal');
      const axioms =
        options.axioms === undefined ? undefined : { name: 'axioms', text: options.axioms };
      const files = await ask(options, async (budget) => {
        const goal = await goalOf(goalSource, budget);
        const where =
          options.where === undefined ? undefined : { name: 'query', text: options.where };
        return session.export(target, { ...options, goal, where, axioms }, budget);
      });
      return files.map(({ name, chunks }) => ({ name, chunks: decoded(chunks) }));
    },
  };
}

/** Reads the data and the rules. Nothing is derived until the model is asked. */
export async function load(
  data: Public.Data,
  options: Public.LoadOptions = {},
): Promise<Public.Model> {
  const sources = sourcesOf(data, [options.regime ?? DEFAULT_REGIME], options);
  const { contexts, header } = options;
  return modelOf(new Session(await readInputs(sources, budgetOf(options))), { contexts, header });
}

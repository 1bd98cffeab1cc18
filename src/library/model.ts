// The public model: a session, with RDF/JS terms in and out.
import type { Budget } from '../engine/budget.js';
import type { Goal } from '../logic/program.js';
import { termText, textQuad } from '../rdf/rdfjs.js';
import { ModelSource } from '../sparql/source.js';
import { budgetOf, graphSource, sourcesOf } from './data.js';
import { readGoal, readInputs, type GraphSource } from './inputs.js';
import { bindingsOf, publicDecision, rowsOf, sparqlResultOf, termsOf } from './rdfjs-results.js';
import { DEFAULT_REGIME } from './regimes.js';
import { unknownAtLimit } from './results.js';
import { decoded } from './rows.js';
import { Session } from './session.js';
import type * as Public from './types.js';

function modelOf(session: Session, contexts: Public.LoadOptions['contexts']): Public.Model {
  const onWarning = session.inputs.report;
  const source = new ModelSource(session.reasoner, undefined, onWarning);
  const { dictionary } = session.reasoner.problem.graph;
  const goalOf = async (goal: GraphSource | undefined, budget: Budget): Promise<Goal | undefined> =>
    (await readGoal({ goal, contexts, onWarning }, budget, session.inputs.prefixes)).goal;
  return {
    async entails(given, options = {}) {
      const goalSource = graphSource(given, 'goal');
      const budget = budgetOf(options);
      const [domain, goalDomain] = [options.domain, options.goalDomain].map(
        (terms) => terms && Array.from(terms, (term) => termText(term)),
      );
      const decision = await goalOf(goalSource, budget)
        .then((goal) => session.entails({ ...options, goal, domain, goalDomain }, budget))
        .catch(unknownAtLimit);
      return publicDecision<Public.Entailment>({ witness: null, ...decision }, dictionary);
    },

    check: async (options = {}) =>
      publicDecision<Public.Consistency>(
        await session.check(options, budgetOf(options)),
        dictionary,
      ),

    async verify(proof, options = {}) {
      const goalSource = graphSource(options.goal, 'goal');
      const budget = budgetOf(options);
      return session.verify(proof, { goal: await goalOf(goalSource, budget) }, budget);
    },

    async closure(options = {}) {
      const triples = { ...options, relation: undefined, count: false };
      const listing = await session.closure(triples, budgetOf(options));
      return {
        ...rowsOf(listing, dictionary, textQuad),
        serialize: (format) => decoded(listing.write(format)),
      };
    },

    async relation(relation, options = {}) {
      const { despiteClashes } = options;
      return rowsOf(
        await session.closure({ relation, despiteClashes }, budgetOf(options)),
        dictionary,
        termsOf,
      );
    },

    where: async (text, options = {}) =>
      bindingsOf(
        await session.where({ name: 'query', text }, options, budgetOf(options)),
        dictionary,
      ),

    sparql: async (text, options = {}) =>
      sparqlResultOf(
        await session.sparql({ name: 'query', text }, options, budgetOf(options)),
        dictionary,
      ),

    match: (subject, predicate, object, graph, options = {}) =>
      source.match(subject, predicate, object, graph, () => budgetOf(options)),

    countQuads: async (subject, predicate, object, graph, options = {}) =>
      source.countQuads(subject, predicate, object, graph, () => budgetOf(options)),

    async export(target, options = {}) {
      const goalSource = graphSource(options.goal, 'goal');
      const budget = budgetOf(options);
      const goal = await goalOf(goalSource, budget);
      const axioms =
        options.axioms === undefined ? undefined : { name: 'axioms', text: options.axioms };
      const files = await session.export(target, { ...options, goal, axioms }, budget);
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
  return modelOf(new Session(await readInputs(sources, budgetOf(options))), options.contexts);
}

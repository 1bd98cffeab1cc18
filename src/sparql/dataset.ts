// The graphs that one query reads. The default graph is the entailed one; a named graph is what it asserts.
import type { Problem } from '../embedding/problem.js';
import type { Budget } from '../engine/budget.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { atom, type Atom } from '../logic/atom.js';
import type { Report } from '../logic/errors.js';
import { isMolecule } from '../logic/molecule.js';
import type { Term } from '../logic/term.js';
import { Graph } from '../rdf/graph.js';
import { namedQuads } from '../rdf/named-graphs.js';
import { Reasoner } from '../reasoner/reasoner.js';
import type { Listing } from '../reasoner/results.js';
import { QUAD } from './algebra.js';
import { unchanging, type Snapshot } from '../reasoner/snapshot.js';
import { legalMatches } from './basic.js';
import { storedReach, type PathStep } from './reach.js';
import type { Selection } from './selection.js';
import type { DatasetClause, SparqlQuery } from './syntax/parse.js';

type Status = Omit<Listing, 'table'>;

/** Ends the evaluation where no more rows can be vouched for. The dataset's status says why. */
export class Unanswerable extends Error {}

/** The directives that say which literals have one value. */
const OF_VALUES = new Set(['datatypes', 'require', 'optional', 'requiredOnly']);

/** A model of the named graphs alone: no rules, but literals match as under the regime. */
function withoutRules(problem: Problem, quads: Table): Reasoner {
  const directives = problem.program.directives
    .filter(({ name }) => OF_VALUES.has(name))
    .map((directive) =>
      directive.name === 'datatypes' ? { ...directive, args: ['values'] } : directive,
    );
  const program = {
    ...problem.program,
    rules: problem.program.rules.clear(),
    goal: undefined,
    directives,
  };
  const graph = new Graph(problem.graph.dictionary);
  return new Reasoner({ ...problem, program, graph, tables: new Map([[QUAD, quads]]) });
}

/** The first `arity` columns of the quads in these graphs. */
function quadsIn({ rows, size }: Table, names: ReadonlySet<number>, arity: number): TableBuilder {
  const kept = new TableBuilder(arity);
  for (let row = 0; row < size; row++) if (names.has(rows[4 * row + 3])) kept.push(rows, 4 * row);
  return kept;
}

interface NamedGraphs {
  readonly quads: Table;
  readonly names: ReadonlySet<number>;
  readonly reasoner: Reasoner;
}

function namedGraphsOf(problem: Problem, quads: Table): NamedGraphs {
  const names = new Set<number>();
  for (let row = 0; row < quads.size; row++) names.add(quads.rows[4 * row + 3]);
  return { quads, names, reasoner: withoutRules(problem, quads) };
}

/** They are listed when a query first reads them, and kept for later ones. */
const allNamed = new WeakMap<Problem, NamedGraphs>();

export class Dataset {
  /** What the default graph's answers have shown so far. */
  status: Status | undefined;
  private readonly problem: Problem;
  private chosen: NamedGraphs | undefined;
  private hasNoted = false;

  constructor(
    whole: Reasoner,
    private readonly query: SparqlQuery,
    private readonly budget: Budget,
    private readonly report?: Report,
    private premises: Snapshot = unchanging(whole),
  ) {
    this.problem = whole.problem;
    const hasNamed = whole.problem.graph.hasNamedGraphs;
    if (query.dataset && (hasNamed || query.dataset.isBinding)) this.choose(query.dataset);
    else if (query.dataset)
      this.warn('FROM is ignored: nothing is fetched, and the data has no named graphs');
    if (query.readsNamedGraphs && !hasNamed)
      this.warn('GRAPH matches nothing: the data has no named graphs');
  }

  /** How many triples the input has. */
  get size(): number {
    return this.problem.graph.triples.size;
  }

  /** The ids of the named graphs' names. */
  get names(): ReadonlySet<number> {
    return this.named.names;
  }

  inGraph(triples: readonly Atom[], name: Term): Atom[] {
    return triples.map((part) => (isMolecule(part) ? atom(QUAD, ...part.args, name) : part));
  }

  /** With `needsAll`, a list that may lack rows is of no use. */
  async matches(
    selection: Selection,
    {
      needsAll,
      quiet,
      graph,
    }: { readonly needsAll?: boolean; readonly quiet?: boolean; readonly graph?: Term } = {},
  ): Promise<Table> {
    const isNamed = graph !== undefined;
    const snapshot = isNamed ? unchanging(this.named.reasoner) : this.premises;
    const { table, leftOut, ...status } = await snapshot.use(this.budget, (reasoner) =>
      legalMatches(reasoner, selection, this.budget),
    );
    if (leftOut && !quiet) this.noteIllegalRows();
    if (isNamed) return table;
    if (status.incomplete !== undefined) this.budget.check();
    this.status = { ...status, incomplete: this.status?.incomplete ?? status.incomplete };
    if (status.consistent === false || (needsAll && status.incomplete !== undefined))
      throw new Unanswerable();
    return table;
  }

  /** Whether the default graph is known to have a triple for each path of this property. */
  isTransitive(property: Term): Promise<boolean> {
    return this.premises.use(this.budget, (reasoner) =>
      reasoner.isTransitive(property, this.budget),
    );
  }

  /** See `storedReach`. */
  guessReach(step: PathStep, starts: Table): Promise<Table> {
    return this.premises.use(this.budget, (reasoner) =>
      storedReach(reasoner, step, starts, this.budget),
    );
  }

  /** Finds out whether the data is consistent, if no pattern has. */
  async settle(): Promise<Status> {
    return (this.status ??= {
      ...(await this.premises.use(this.budget, (reasoner) =>
        reasoner.answers([], [], this.budget),
      )),
      incomplete: undefined,
    });
  }

  noteIllegalRows(): void {
    if (this.hasNoted) return;
    this.hasNoted = true;
    this.report?.({
      severity: 'note',
      file: this.query.file,
      message: 'rows were left out that need a literal as subject, or a property that is no IRI',
      hint: 'SPARQL answers only with legal RDF. --where lists such rows too.',
    });
  }

  private get named(): NamedGraphs {
    const { problem } = this;
    if (!allNamed.has(problem))
      allNamed.set(problem, namedGraphsOf(problem, namedQuads(problem.graph)));
    return this.chosen ?? allNamed.get(problem)!;
  }

  /** The graphs after FROM become the premises, and those after FROM NAMED the named graphs. */
  private choose({ merged, named }: DatasetClause): void {
    const { problem } = this;
    const { dictionary, prefixes } = problem.graph;
    const { quads, names } = this.named;
    for (const text of new Set([...merged, ...(named ?? [])]))
      if (!names.has(dictionary.find(text))) this.warn(`there is no graph ${text}, so it is empty`);
    const idsOf = (texts: readonly string[]): Set<number> =>
      new Set(texts.map((text) => dictionary.intern(text)));
    const graph = new Graph(dictionary);
    graph.open('FROM');
    prefixes.forEach((iri, prefix) => graph.prefixes.set(prefix, iri));
    const { rows, size } = quadsIn(quads, idsOf(merged), 3);
    Object.assign(graph.triples, { rows, size });
    this.premises = unchanging(new Reasoner({ ...problem, graph }));
    this.chosen = named && {
      ...namedGraphsOf(problem, quadsIn(quads, idsOf(named), 4)),
      names: idsOf(named),
    };
  }

  private warn(message: string): void {
    this.report?.({ severity: 'warning', file: this.query.file, message });
  }
}

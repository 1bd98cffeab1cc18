import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import { Readable } from 'readable-stream';
import { Budget } from '../engine/budget.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Report } from '../logic/errors.js';
import { termText, textTerm } from '../rdf/rdfjs.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import { perInput, unchanging, type Snapshot } from '../reasoner/snapshot.js';
import { ANY, EntailedTriples, type TriplePattern } from './triples.js';

export type Wanted = RDF.Term | null | undefined;

/** What `countQuads` says of a pattern with too many triples to count. */
const VERY_MANY = 2 ** 40;

const isOpen = (term: Wanted): term is RDF.Variable | null | undefined =>
  !term || term.termType === 'Variable';

/** The text of a blank node that the data has. */
export function knownBlank(node: RDF.BlankNode, dictionary: Dictionary): string | undefined {
  const text = termText(node, dictionary);
  return dictionary.find(text) >= 0 ? text : undefined;
}

/** The legal triples that the data entails, as the default graph. A stream over inconsistent data ends in an error. */
export class ModelSource implements RDF.Source {
  private readonly triplesOf: (reasoner: Reasoner) => EntailedTriples;
  private readonly dictionary: Dictionary;

  /** `budgetOf` gives the limits of each call. A stream has no other way than `report` to say that triples may be missing. */
  constructor(
    private readonly reasoner: Reasoner,
    private readonly budgetOf: () => Budget = () => new Budget(),
    report?: Report,
    private readonly snapshot: () => Snapshot = () => unchanging(reasoner),
  ) {
    this.triplesOf = perInput((asked) => new EntailedTriples(asked, report));
    this.dictionary = reasoner.problem.graph.dictionary;
  }

  /** Why triples may have been missing so far. */
  get incomplete(): string | undefined {
    return this.triplesOf(this.reasoner).incomplete;
  }

  /** Nothing is derived until the stream is read. A quad holds the given terms as they were given, however the data spells their values. */
  match(
    subject?: Wanted,
    property?: Wanted,
    object?: Wanted,
    graph?: Wanted,
    budgetOf = this.budgetOf,
  ): RDF.Stream & AsyncIterable<RDF.Quad> {
    return Readable.from(this.quads([subject, property, object], graph, budgetOf, this.snapshot()));
  }

  /** Exact, unless the pattern has far more triples than the input. */
  async countQuads(
    subject?: Wanted,
    property?: Wanted,
    object?: Wanted,
    graph?: Wanted,
    budgetOf = this.budgetOf,
  ): Promise<number> {
    const budget = budgetOf();
    return this.snapshot().use(budget, async (reasoner) => {
      const pattern = this.patternOf([subject, property, object], graph);
      if (pattern === undefined) return 0;
      return (await this.triplesOf(reasoner).count(pattern, budget)) ?? VERY_MANY;
    });
  }

  protected async *quads(
    wanted: readonly Wanted[],
    graph: Wanted,
    budgetOf: () => Budget,
    snapshot: Snapshot,
  ): AsyncIterable<RDF.Quad> {
    const budget = budgetOf();
    const table = await snapshot.use(budget, async (reasoner) => {
      const pattern = this.patternOf(wanted, graph);
      return pattern && this.triplesOf(reasoner).match(pattern, budget);
    });
    if (table === undefined) return;
    const { rows, size } = table;
    for (let row = 0; row < size; row++) {
      const [subject, property, object] = wanted.map((term, column) =>
        isOpen(term)
          ? textTerm(this.dictionary.text(rows[3 * row + column]), this.dictionary)
          : term,
      );
      yield DataFactory.quad(
        subject as RDF.Quad_Subject,
        property as RDF.Quad_Predicate,
        object as RDF.Quad_Object,
      );
      if (budget.due) await budget.pause('matching', row);
    }
  }

  /** Undefined where no triple can match. */
  private patternOf(wanted: readonly Wanted[], graph: Wanted): TriplePattern | undefined {
    if (!isOpen(graph) && graph.termType !== 'DefaultGraph') return undefined;
    const pattern = wanted.map((term) => (isOpen(term) ? ANY : this.idOf(term)));
    return pattern.every((id) => id !== undefined) ? pattern : undefined;
  }

  private idOf(term: RDF.Term): number | undefined {
    if (term.termType === 'Quad') {
      const parts = [term.subject, term.predicate, term.object];
      if (parts.some((part) => this.idOf(part) === undefined)) return undefined;
      return this.dictionary.intern(termText(term, this.dictionary));
    }
    const isName = term.termType === 'NamedNode' || term.termType === 'Literal';
    const text =
      term.termType === 'BlankNode'
        ? knownBlank(term, this.dictionary)
        : isName
          ? termText(term)
          : undefined;
    return text === undefined ? undefined : this.dictionary.intern(text);
  }
}

import type * as RDF from '@rdfjs/types';
import { Budget } from '../engine/budget.js';
import type { Diagnostic, Report } from '../logic/errors.js';
import { owl } from '../logic/names.js';
import type { Graph, Rereading } from './graph.js';
import { checkTermLength } from './limits.js';
import { canonicalText, isBlankLabel } from './terms.js';

export interface ReadOptions {
  /** A format's name, extension or media type. Without it, the name and the content decide. */
  readonly format?: string;
  readonly base?: string;
  /** Prefixes that Turtle, TriG and N3 may use without declaring them. */
  readonly prefixes?: ReadonlyMap<string, string>;
  /**
   * Given where the caller picks among the graphs, so that there is no merge to tell of. A graph
   * that it does not want is checked, but not kept. The default graph has no name.
   */
  readonly wantsGraph?: (name: string | undefined) => boolean;
  /** From the URL of a JSON-LD context to its JSON text. */
  readonly contexts?: ReadonlyMap<string, string>;
  readonly report?: Report;
  readonly budget?: Budget;
  readonly onTriples?: Rereading['onTriples'];
}

const ANONYMOUS = /^anon\d+$/;
const NAMES_SHOWN = 3;

const unchanged = (label: string): string => label;

/** One file or stream on its way into a graph: it scopes the blank nodes, tracks the named graphs, and gives the notes. */
export class Source {
  readonly budget: Budget;
  readonly blankPrefix: string;
  /** Whether the current graph is not wanted. A reader then adds no triple and no term. */
  isSkipping: boolean;

  private readonly firstRow: number;
  private readonly renamed = new Map<string, string>();
  /** The first few that were seen. */
  private readonly graphNames = new Set<string>();
  private anonymousCount = 0;
  private current: string | undefined;
  private enteredAt: number;
  private usesDefault = false;

  constructor(
    readonly graph: Graph,
    readonly name: string,
    readonly options: ReadOptions,
  ) {
    this.budget = options.budget ?? new Budget();
    this.isSkipping = options.wantsGraph?.(undefined) === false;
    graph.enter(undefined);
    this.firstRow = this.enteredAt = graph.triples.size;
    this.blankPrefix = graph.open(name);
  }

  /** The label in the graph of a blank node that the file labels so, or leaves without a label. */
  label(written?: string): string {
    if (written === undefined) return `${this.blankPrefix}anon${++this.anonymousCount}`;
    if (isBlankLabel(written) && !ANONYMOUS.test(written)) return this.blankPrefix + written;
    if (!this.renamed.has(written)) this.renamed.set(written, this.label());
    return this.renamed.get(written) ?? written;
  }

  /** The next triples lie in the graph with that name, or in the default graph. */
  enter(graphName: string | undefined): void {
    if (graphName === this.current) return;
    this.leave();
    if (graphName !== undefined && this.graphNames.size <= NAMES_SHOWN)
      this.graphNames.add(graphName);
    this.current = graphName;
    this.isSkipping = this.options.wantsGraph?.(graphName) === false;
    if (!this.isSkipping) this.graph.enter(graphName);
  }

  private leave(): void {
    const { size } = this.graph.triples;
    this.usesDefault ||= this.current === undefined && size > this.enteredAt;
    this.enteredAt = size;
  }

  /** Its blank nodes have their final labels, unless `relabel` gives them. */
  add(quad: RDF.BaseQuad, relabel = unchanged): void {
    const subject = canonicalText(quad.subject, relabel);
    const property = canonicalText(quad.predicate, relabel);
    const object = canonicalText(quad.object, relabel);
    checkTermLength(Math.max(subject.length, property.length, object.length));
    const named = quad.graph !== undefined && quad.graph.termType !== 'DefaultGraph';
    this.enter(named ? canonicalText(quad.graph, relabel) : undefined);
    if (!this.isSkipping) this.graph.add(subject, property, object);
  }

  /** Runs between chunks. */
  async pace(): Promise<void> {
    this.budget.checkFacts(this.graph.triples.size);
    if (this.budget.due) await this.budget.pause('loading', this.graph.triples.size);
  }

  tell(severity: Diagnostic['severity'], message: string, hint?: string, line?: number): void {
    this.options.report?.({ severity, file: this.name, line, message, hint });
  }

  /** Runs after the last triple. */
  close(): void {
    this.budget.checkFacts(this.graph.triples.size);
    const names = [...this.graphNames];
    const listed =
      names.slice(0, NAMES_SHOWN).join(', ') + (names.length > NAMES_SHOWN ? ' and more' : '');
    this.leave();
    if (!this.options.wantsGraph && names.length + Number(this.usesDefault) > 1)
      this.tell('note', `named graphs were merged: ${listed}`, 'Pick some with --graph IRI.');
    this.noteImports();
  }

  private noteImports(): void {
    const { dictionary, triples } = this.graph;
    const imports = dictionary.find(owl('imports'));
    if (imports < 0) return;
    const imported = new Set<number>();
    for (let row = this.firstRow; row < triples.size; row++)
      if (triples.rows[3 * row + 1] === imports) imported.add(triples.rows[3 * row + 2]);
    if (imported.size === 0) return;
    const names = [...imported].slice(0, NAMES_SHOWN).map((id) => dictionary.text(id));
    const more = imported.size > NAMES_SHOWN ? ` and ${imported.size - NAMES_SHOWN} more` : '';
    this.tell(
      'note',
      `owl:imports is not followed: ${names.join(', ')}${more}`,
      'Nothing is fetched. Give each imported file as more data.',
    );
  }
}

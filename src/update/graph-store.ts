import type { Budget } from '../engine/budget.js';
import { Relation } from '../engine/storage/relation.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { DEFAULT_GRAPH, type InputGraph, type Origin } from '../rdf/graph.js';
import { RowStore, type Version } from './row-store.js';
import { forEachRow, tableOf } from './table-store.js';

/** A row's tag is 0 in the default graph. */
const tagOf = (graph: number): number => graph - DEFAULT_GRAPH;
const graphOf = (tag: number): number => tag + DEFAULT_GRAPH;

type Places = Pick<InputGraph, 'origins' | 'runs' | 'setAside'>;

/** Calls `take` with where each triple starts, its graph, and its origin. */
export function forEachPlaced(
  { triples, runs, origins }: InputGraph,
  budget: Budget,
  take: (start: number, graph: number, origin: Origin | undefined) => void,
): Promise<void> {
  let [run, origin, graph] = [0, -1, DEFAULT_GRAPH];
  return forEachRow(triples.size, budget, (row) => {
    while (run < runs.size && runs.rows[2 * run] <= row) graph = runs.rows[2 * run++ + 1];
    while (origin + 1 < origins.length && origins[origin + 1].start <= row) origin++;
    take(3 * row, graph, origins[origin]);
  });
}

/** The quads of the input, as a set that changes. Each of its versions reads as a graph. */
export class GraphStore {
  readonly rows: RowStore;
  /** Their starts count the removed rows too. The list only grows. */
  private readonly origins: Origin[] = [];
  private lastOrigin: Origin | undefined;
  /** The triples that the rules have seen in named graphs, and in how many each is now. */
  private readonly named = new Relation('', 3);
  private readonly copies: number[] = [];
  private namedCount = 0;
  private asideCount = 0;

  private constructor(
    private readonly shared: Pick<InputGraph, 'dictionary' | 'prefixes' | 'picked'>,
    expected: number,
  ) {
    this.rows = new RowStore(3, expected);
  }

  static async of(graph: InputGraph, budget: Budget): Promise<GraphStore> {
    const { dictionary, prefixes, picked, triples, setAside } = graph;
    const store = new GraphStore({ dictionary, prefixes, picked }, triples.size + setAside.size);
    const { rows } = triples;
    await forEachPlaced(graph, budget, (start, name, origin) =>
      store.add(rows, start, name, origin),
    );
    await forEachRow(setAside.size, budget, (row) =>
      store.add(setAside.rows, 4 * row, setAside.rows[4 * row + 3]),
    );
    store.rows.commit();
    return store;
  }

  /** Whether the rules see this triple, in any graph. */
  holds(triple: ArrayLike<number>, offset: number): boolean {
    return (
      this.rows.has(triple, offset) ||
      (this.namedCount > 0 && this.copies[this.named.find(triple, offset)] > 0)
    );
  }

  /** Whether a graph's quads are read at all. */
  keeps(graph: number): boolean {
    return this.isMerged(graph) || this.isMerged(DEFAULT_GRAPH);
  }

  add(triple: ArrayLike<number>, offset: number, graph: number, origin?: Origin): boolean {
    if (!this.keeps(graph)) return false;
    const start = this.rows.end;
    if (graph !== DEFAULT_GRAPH && this.named.add(triple, offset)) this.copies.push(0);
    if (!this.rows.add(triple, offset, tagOf(graph))) return false;
    if (origin !== undefined && origin !== this.lastOrigin) {
      this.origins.push({ ...origin, start });
      this.lastOrigin = origin;
    }
    this.count(triple, offset, graph, 1);
    return true;
  }

  remove(triple: ArrayLike<number>, offset: number, graph: number): boolean {
    if (!this.rows.remove(triple, offset, tagOf(graph))) return false;
    this.count(triple, offset, graph, -1);
    return true;
  }

  /** The quads that went and came since the last commit. */
  uncommitted(): { removed: Table; added: Table } {
    const { rows, tags } = this.rows.columns;
    const quadsOf = (numbers: readonly number[]): Table => {
      const quads = new TableBuilder(4);
      for (const row of numbers)
        quads.push([rows[3 * row], rows[3 * row + 1], rows[3 * row + 2], graphOf(tags[row])]);
      return quads;
    };
    const { removed, added } = this.rows.uncommitted();
    return { removed: quadsOf(removed), added: quadsOf(added) };
  }

  rollback(): void {
    const { rows, tags } = this.rows.columns;
    const { removed, added } = this.rows.uncommitted();
    for (const row of removed) this.count(rows, 3 * row, graphOf(tags[row]), 1);
    for (const row of added) this.count(rows, 3 * row, graphOf(tags[row]), -1);
    this.rows.rollback();
  }

  /** The quads as they are now. Nothing is listed until it is read. */
  version(): InputGraph {
    const version = this.rows.version();
    const isMerged = (tag: number): boolean => this.isMerged(graphOf(tag));
    let known: Places | undefined;
    const places = (): Places => (known ??= this.placesOf(version));
    return {
      ...this.shared,
      triples: tableOf(version, 3, version.size - this.asideCount, isMerged),
      hasNamedGraphs: this.namedCount > 0,
      get origins() {
        return places().origins;
      },
      get runs() {
        return places().runs;
      },
      get setAside() {
        return places().setAside;
      },
      read: (work) => work(false),
      reclaim: async () => {},
    };
  }

  private isMerged(graph: number): boolean {
    return this.shared.picked?.has(graph) ?? true;
  }

  private count(triple: ArrayLike<number>, offset: number, graph: number, step: number): void {
    if (graph === DEFAULT_GRAPH) return;
    this.namedCount += step;
    if (this.isMerged(graph)) this.copies[this.named.find(triple, offset)] += step;
    else this.asideCount += step;
  }

  private placesOf(version: Version): Places {
    const { rows, tags } = version.columns;
    const origins: Origin[] = [];
    const [runs, setAside] = [new TableBuilder(2), new TableBuilder(4)];
    let [size, current, next, listed] = [0, DEFAULT_GRAPH, 0, 0];
    for (let row = 0; row < version.end; row++) {
      if (!version.has(row)) continue;
      const graph = graphOf(tags[row]);
      if (!this.isMerged(graph)) {
        setAside.push([rows[3 * row], rows[3 * row + 1], rows[3 * row + 2], graph]);
        continue;
      }
      while (next < this.origins.length && this.origins[next].start <= row) next++;
      if (next > listed) origins.push({ ...this.origins[(listed = next) - 1], start: size });
      if (graph !== current) runs.push([size, (current = graph)]);
      size++;
    }
    return { origins, runs, setAside };
  }
}

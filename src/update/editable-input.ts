import type { Problem } from '../embedding/problem.js';
import type { Budget } from '../engine/budget.js';
import { Relation } from '../engine/storage/relation.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { inputError } from '../logic/errors.js';
import { DATA } from '../logic/molecule.js';
import type { InputGraph } from '../rdf/graph.js';
import type { Changes } from '../reasoner/updates/changes.js';
import { forEachPlaced, GraphStore } from './graph-store.js';
import { RowStore } from './row-store.js';
import { forEachRow, storeOf, tableOf } from './table-store.js';

/** Quads and rows, over the problem's dictionary. */
export interface Facts {
  readonly graph?: InputGraph;
  readonly tables?: ReadonlyMap<string, Table>;
}

/** Removal comes first. */
export interface Edit {
  readonly remove?: Facts;
  readonly add?: Facts;
}

/** How many quads and rows were really added and removed. */
export interface Counts {
  readonly added: number;
  readonly removed: number;
}

/** The distinct rows of one predicate that were edited, and whether each held before. */
class Touched {
  readonly rows: Relation;
  readonly held: boolean[] = [];

  constructor(arity: number) {
    this.rows = new Relation('', arity);
  }
}

/**
 * The input of a problem, indexed for changes. Edits add up until `commit` or `rollback`. A problem
 * stays a value: each edit gives a new one, which shares the stored rows with the earlier ones.
 */
export class EditableInput {
  /** With all edits so far. */
  problem: Problem;
  private committed: Problem;
  /** Since `takeChanges`. */
  private touched = new Map<string, Touched>();

  private constructor(
    problem: Problem,
    private quads: GraphStore,
    private readonly tables: Map<string, RowStore>,
  ) {
    this.problem = this.committed = problem;
  }

  static async of(problem: Problem, budget: Budget): Promise<EditableInput> {
    const { graph } = problem;
    await graph.reclaim();
    const tables = new Map<string, RowStore>();
    for (const [predicate, table] of problem.tables ?? [])
      if (table.size > 0) tables.set(predicate, await storeOf(table, budget));
    return new EditableInput(problem, await GraphStore.of(graph, budget), tables);
  }

  /** Whether quads in this graph are read at all. */
  keeps(graph: number): boolean {
    return this.quads.keeps(graph);
  }

  /** Frees the room of removed rows, where that pays. No edit may be uncommitted. */
  async tidy(budget: Budget): Promise<void> {
    if (this.quads.rows.isWasteful) this.quads = await GraphStore.of(this.quads.version(), budget);
    for (const [predicate, store] of this.tables)
      if (store.isWasteful)
        this.tables.set(predicate, await storeOf(tableOf(store.version(), store.arity), budget));
  }

  /** After a failure, only `rollback` makes sense. */
  async edit({ remove = {}, add = {} }: Edit, budget: Budget): Promise<Counts> {
    const edited = new Set<string | GraphStore>();
    const removed = await this.apply(remove, false, edited, budget);
    const added = await this.apply(add, true, edited, budget);
    if (edited.size === 0) return { added, removed };

    const tables = new Map(this.problem.tables);
    let size = this.quads.rows.size;
    for (const [predicate, store] of this.tables) {
      if (edited.has(predicate)) tables.set(predicate, tableOf(store.version(), store.arity));
      size += store.size;
    }
    if (added > removed) budget.checkFacts(size);
    const graph = edited.has(this.quads) ? this.quads.version() : this.problem.graph;
    this.problem = { ...this.problem, graph, tables };
    return { added, removed };
  }

  /** The net change since the last call, as the rules see it. */
  takeChanges(): Changes {
    const changes = new Map<string, { added: Table; removed: Table }>();
    for (const [predicate, { rows: touched, held }] of this.touched) {
      const { rows, size, arity } = touched;
      const [added, removed] = [new TableBuilder(arity), new TableBuilder(arity)];
      for (let row = 0; row < size; row++)
        if (this.holds(predicate, rows, row * arity) !== held[row])
          (held[row] ? removed : added).push(rows, row * arity);
      if (added.size + removed.size > 0) changes.set(predicate, { added, removed });
    }
    this.touched = new Map();
    return changes;
  }

  /** The quads that went and came since the last commit. The fourth column is the graph. */
  uncommittedQuads(): { removed: Table; added: Table } {
    return this.quads.uncommitted();
  }

  commit(): void {
    for (const store of [this.quads.rows, ...this.tables.values()]) store.commit();
    this.committed = this.problem;
  }

  /** Takes back every edit since the last commit. That is a change like any other. */
  rollback(): void {
    for (const [predicate, store] of [[DATA, this.quads.rows] as const, ...this.tables]) {
      const { removed, added } = store.uncommitted();
      for (const row of [...removed, ...added])
        this.touch(predicate, store.arity, store.columns.rows, row * store.arity);
    }
    this.quads.rollback();
    for (const [predicate, store] of this.tables) {
      store.rollback();
      if (store.size === 0 && !this.committed.tables?.get(predicate)?.arity)
        this.tables.delete(predicate);
    }
    this.problem = this.committed;
  }

  /** Gives the number of rows that it changed. `edited` gets their stores' keys. */
  private async apply(
    { graph, tables = new Map() }: Facts,
    adds: boolean,
    edited: Set<string | GraphStore>,
    budget: Budget,
  ): Promise<number> {
    const { quads } = this;
    let count = 0;
    if (graph !== undefined) {
      const { rows } = graph.triples;
      await forEachPlaced(graph, budget, (start, name, origin) => {
        this.touch(DATA, 3, rows, start);
        if (adds ? quads.add(rows, start, name, origin) : quads.remove(rows, start, name)) count++;
      });
      if (count > 0) edited.add(quads);
    }
    for (const [predicate, { rows, size, arity }] of tables) {
      if (size === 0) continue;
      if (adds && !this.tables.has(predicate)) this.tables.set(predicate, new RowStore(arity));
      const store = this.tables.get(predicate);
      if (store === undefined) continue;
      if (store.arity !== arity)
        throw inputError(`${predicate} has ${store.arity} columns, but these rows have ${arity}`);
      const before = count;
      await forEachRow(size, budget, (row) => {
        this.touch(predicate, arity, rows, row * arity);
        if (adds ? store.add(rows, row * arity) : store.remove(rows, row * arity)) count++;
      });
      if (count > before) edited.add(predicate);
    }
    return count;
  }

  private holds(predicate: string, tuple: Int32Array, offset: number): boolean {
    return (
      (predicate === DATA && this.quads.holds(tuple, offset)) ||
      this.tables.get(predicate)?.has(tuple, offset) === true
    );
  }

  private touch(predicate: string, arity: number, tuple: Int32Array, offset: number): void {
    let touched = this.touched.get(predicate);
    if (touched === undefined) this.touched.set(predicate, (touched = new Touched(arity)));
    if (touched.rows.add(tuple, offset)) touched.held.push(this.holds(predicate, tuple, offset));
  }
}

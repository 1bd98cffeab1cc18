import type { Problem } from '../embedding/problem.js';
import type { Table } from '../engine/storage/table.js';
import { DATA } from '../logic/molecule.js';
import type { Scope } from '../reasoner/scope.js';
import type { Derivation } from './derivation.js';
import type { Fact } from './history.js';

/** Finds the facts of the input where, and as, they were written. */
export class Sources {
  /** By predicate and row of the model: 1 + the row of the graph, or else of the table, counted on from the graph's. */
  private readonly places = new Map<string, Int32Array>();

  constructor(
    private readonly problem: Problem,
    private readonly scope: Scope,
  ) {}

  has({ predicate, row }: Fact): boolean {
    return row >= 0 && row < this.scope.givenCount(predicate);
  }

  derive({ predicate, terms, row }: Fact): Derivation {
    const [first, second] = this.tablesOf(predicate);
    const place = this.placesOf(predicate)[row] - 1;
    const [table, at] = place < first.size ? [first, place] : [second, place - first.size];
    const written = Array.from(table.rows.subarray(at * table.arity, (at + 1) * table.arity));
    const { triples, origins } = this.problem.graph;
    const file = table === triples ? origins.findLast(({ start }) => start <= at)?.name : undefined;
    const input: Derivation = { kind: 'input', predicate, terms: written, premises: [], file };
    return written.every((term, column) => term === terms[column])
      ? input
      : { kind: 'same-value', predicate, terms, premises: [input] };
  }

  private tablesOf(predicate: string): Table[] {
    return [
      predicate === DATA ? this.problem.graph.triples : undefined,
      this.problem.tables?.get(predicate),
    ].filter((table) => table !== undefined);
  }

  private placesOf(predicate: string): Int32Array {
    let places = this.places.get(predicate);
    if (places !== undefined) return places;
    this.places.set(predicate, (places = new Int32Array(this.scope.givenCount(predicate))));
    const { vocabulary } = this.scope;
    const relation = this.scope.stored(predicate, this.tablesOf(predicate)[0].arity);
    const tuple = new Int32Array(relation.arity);
    let place = 0;
    for (const { rows, size, arity } of this.tablesOf(predicate)) {
      for (let row = 0; row < size; row++) {
        for (let column = 0; column < arity; column++)
          tuple[column] = vocabulary.constantOf(rows[row * arity + column]);
        place++;
        places[relation.find(tuple)] ||= place;
      }
    }
    return places;
  }
}

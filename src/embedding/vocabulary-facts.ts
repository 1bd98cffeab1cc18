import { containing, type Region } from '../datatypes/regions.js';
import type { Database } from '../engine/storage/database.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Relation } from '../engine/storage/relation.js';
import { BATCH_ROWS, rowFunctions } from '../engine/storage/row-functions.js';
import { TableBuilder } from '../engine/storage/table.js';
import { atomsIn, type Atom } from '../logic/atom.js';
import { isBuiltin } from '../logic/builtins.js';
import { append } from '../logic/collections.js';
import type { Program } from '../logic/program.js';
import { iriText } from '../logic/term-text.js';
import { isConstant } from '../logic/term.js';

/** Beyond so many, there is likely to be one for nearly every term. */
const MANY_FACTS = 1 << 14;

/** Takes the facts of one built-in predicate, of up to four arguments. */
export class Sink {
  /** Facts wait here at first: a table that is sized once, and filled in batches, is far cheaper than one that grows. */
  private readonly waiting: TableBuilder;
  private direct = false;

  /** With `seconds`, it drops the facts whose second argument is none of them. */
  constructor(
    readonly relation: Relation,
    private readonly dictionary: Dictionary,
    private readonly seconds?: readonly number[],
  ) {
    this.waiting = new TableBuilder(relation.arity);
  }

  add(first: number, second = 0, third = 0, fourth = 0): void {
    if (this.seconds !== undefined && !this.seconds.includes(second)) return;
    const { waiting } = this;
    const { arity } = waiting;
    const at = waiting.size * arity;
    if (at + arity > waiting.rows.length)
      waiting.reserve(
        waiting.size < MANY_FACTS ? 1 : Math.max(1, this.dictionary.size - waiting.size),
      );
    const { rows } = waiting;
    rows[at] = first;
    if (arity > 1) rows[at + 1] = second;
    if (arity > 2) rows[at + 2] = third;
    if (arity > 3) rows[at + 3] = fourth;
    if (this.direct) this.relation.add(rows);
    else waiting.size++;
  }

  /** Stores the waiting facts, and from now on each as it comes. */
  flush(): void {
    const { relation, waiting } = this;
    const { rows, size, arity } = waiting;
    const { batch, addBatch } = rowFunctions(arity);
    relation.reserve(size);
    for (let row = 0; row < size; row += BATCH_ROWS) {
      const count = Math.min(BATCH_ROWS, size - row);
      batch.set(rows.subarray(row * arity, (row + count) * arity));
      addBatch(relation, count);
    }
    waiting.size = 0;
    waiting.rows = new Int32Array(arity);
    this.direct = true;
  }
}

/** The built-in predicates that a program reads. Facts that no atom of it could match are never made. */
export class BuiltinFacts {
  private readonly uses = new Map<string, Atom[]>();
  private readonly sinks: Sink[] = [];

  constructor(
    program: Program,
    private readonly database: Database,
  ) {
    for (const body of [...program.rules.map((rule) => rule.body), program.goal ?? []]) {
      for (const atom of atomsIn(body))
        if (isBuiltin(atom.predicate)) append(this.uses, atom.predicate, atom);
    }
  }

  /** Undefined where the program does not read the predicate. */
  sink(predicate: string, seconds?: readonly number[]): Sink | undefined {
    const uses = this.uses.get(predicate);
    if (uses === undefined) return undefined;
    const sink = new Sink(
      this.database.relation(predicate, uses[0].args.length),
      this.database.dictionary,
      seconds,
    );
    this.sinks.push(sink);
    return sink;
  }

  /** For a predicate whose second argument is a datatype: it drops the facts about datatypes that the program never asks for. */
  sinkByDatatype(predicate: string): Sink | undefined {
    const asked = this.uses.get(predicate)?.map((atom) => atom.args[1]);
    return this.sink(
      predicate,
      asked?.every(isConstant)
        ? asked.map((datatype) => this.database.dictionary.intern(datatype.text))
        : undefined,
    );
  }

  flush(): void {
    for (const sink of this.sinks) sink.flush();
  }

  /** The datatypes, and how their value spaces lie to each other and to the regions, which are given by their terms. */
  describeDatatypes(datatypes: readonly string[], regions: ReadonlyMap<number, Region>): void {
    const ids = new Map(
      datatypes.map((iri) => [iri, this.database.dictionary.intern(iriText(iri))]),
    );
    const names = ['$datatype', '$inside', '$outside', '$contained', '$disjoint', '$overlap'];
    const [datatype, inside, outside, contained, disjoint, overlap] = names.map((name) =>
      this.sink(name),
    );
    for (const [iri, id] of ids) {
      datatype?.add(id);
      for (const [term, region] of regions)
        (region.datatypes.includes(iri) ? inside : outside)?.add(term, id);
    }
    if (!contained && !disjoint && !overlap) return;
    const all = [...regions.values()];
    const wider = new Map(datatypes.map((iri) => [iri, containing(all, [iri]) ?? []]));
    for (const [first, firstId] of ids) {
      const own = all.filter((region) => region.datatypes.includes(first));
      for (const [second, secondId] of ids) {
        if (first !== second && wider.get(first)!.includes(second))
          contained?.add(firstId, secondId);
        const shared = containing(own, [second]);
        if (shared === undefined) disjoint?.add(firstId, secondId);
        for (const third of shared ?? []) {
          if (
            first < second &&
            !wider.get(first)!.includes(third) &&
            !wider.get(second)!.includes(third)
          )
            overlap?.add(firstId, secondId, ids.get(third));
        }
      }
    }
  }
}

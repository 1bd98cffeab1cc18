import { containing, type Region } from '../datatypes/regions.js';
import type { Database } from '../engine/database.js';
import type { Relation } from '../engine/relation.js';
import type { Atom } from '../logic/atom.js';
import { isBuiltin } from '../logic/builtins.js';
import type { Program } from '../logic/program.js';
import { isConstant } from '../logic/term.js';
import { iriText } from '../logic/term-text.js';

/** Takes the facts of one built-in predicate, of up to three arguments. */
export type Sink = (first: number, second?: number, third?: number) => void;

/** The built-in predicates that a program reads. Facts that no atom of it could match are never made. */
export class BuiltinFacts {
  private readonly uses = new Map<string, Atom[]>();

  constructor(
    program: Program,
    private readonly database: Database,
  ) {
    for (const body of [...program.rules.map((rule) => rule.body), program.goal ?? []]) {
      for (const condition of body) {
        const atom = condition.kind === 'not' ? condition.atom : condition;
        if (atom.kind !== 'atom' || !isBuiltin(atom.predicate)) continue;
        if (!this.uses.has(atom.predicate)) this.uses.set(atom.predicate, []);
        this.uses.get(atom.predicate)!.push(atom);
      }
    }
  }

  /** Undefined where the program does not read the predicate. */
  sink(predicate: string): Sink | undefined {
    const uses = this.uses.get(predicate);
    return uses && sinkOf(this.database.relation(predicate, uses[0].args.length));
  }

  /** For a predicate whose second argument is a datatype: it drops the facts about datatypes that the program never asks for. */
  sinkByDatatype(predicate: string): Sink | undefined {
    const sink = this.sink(predicate);
    const asked = this.uses.get(predicate)?.map((atom) => atom.args[1]);
    if (sink === undefined || !asked?.every(isConstant)) return sink;
    const ids = asked.map((datatype) => this.database.dictionary.intern(datatype.text));
    return (literal, datatype = -1) => {
      if (ids.includes(datatype)) sink(literal, datatype);
    };
  }

  /** The datatypes, and how their value spaces lie to each other and to the regions, which are given by their terms. */
  describeDatatypes(datatypes: readonly string[], regions: ReadonlyMap<number, Region>): void {
    const ids = new Map(datatypes.map((iri) => [iri, this.database.dictionary.intern(iriText(iri))]));
    const names = ['$datatype', '$inside', '$outside', '$contained', '$disjoint', '$overlap'];
    const [datatype, inside, outside, contained, disjoint, overlap] = names.map((name) => this.sink(name));
    for (const [iri, id] of ids) {
      datatype?.(id);
      for (const [term, region] of regions) (region.datatypes.includes(iri) ? inside : outside)?.(term, id);
    }
    if (!contained && !disjoint && !overlap) return;
    const all = [...regions.values()];
    const wider = new Map(datatypes.map((iri) => [iri, containing(all, [iri]) ?? []]));
    for (const [first, firstId] of ids) {
      const own = all.filter((region) => region.datatypes.includes(first));
      for (const [second, secondId] of ids) {
        if (first !== second && wider.get(first)!.includes(second)) contained?.(firstId, secondId);
        const shared = containing(own, [second]);
        if (shared === undefined) disjoint?.(firstId, secondId);
        for (const third of shared ?? []) {
          if (first < second && !wider.get(first)!.includes(third) && !wider.get(second)!.includes(third)) overlap?.(firstId, secondId, ids.get(third));
        }
      }
    }
  }
}

function sinkOf(relation: Relation): Sink {
  const tuple = new Int32Array(3);
  return (first, second = 0, third = 0) => {
    tuple[0] = first;
    tuple[1] = second;
    tuple[2] = third;
    relation.add(tuple);
  };
}

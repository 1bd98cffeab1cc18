// A model has one constant for each value: its first spelling. An answer spells a value as the triples
// that it comes from do, so that an unrelated triple cannot change a literal's datatype.
import { Relation } from '../../engine/storage/relation.js';
import type { Table } from '../../engine/storage/table.js';
import { DATA } from '../../logic/molecule.js';
import { rdfs } from '../../logic/names.js';
import { DEFAULT_GRAPH } from '../../rdf/graph.js';
import type { Scope } from '../scope.js';

/** An input triple's property, and its object as written. */
type Use = readonly [property: number, spelling: number];

export class Spellings {
  /** A subject, a constant and a graph, for the values that the input spells in more than one way. */
  private readonly pairs = new Relation('', 3);
  /** By row of `pairs`, in the order of the input. */
  private readonly uses: Use[][] = [];
  /** By property: the properties next above it. */
  private readonly parents = new Map<number, number[]>();
  private readonly ancestors = new Map<number, Set<number>>();

  /** The scope must have derived its `rdfs:subPropertyOf` triples. It is not kept. The input may be quads. */
  constructor(scope: Scope, { rows, size, arity }: Table = scope.problem.graph.triples) {
    const constantOf = (id: number): number => scope.vocabulary.constantOf(id);
    const varies = new Uint8Array(scope.dictionary.size);
    for (let at = 2; at < arity * size; at += arity)
      if (constantOf(rows[at]) !== rows[at]) varies[constantOf(rows[at])] = 1;
    for (let start = 0; start < arity * size; start += arity) {
      if (!varies[constantOf(rows[start + 2])]) continue;
      const graph = arity > 3 ? rows[start + 3] : DEFAULT_GRAPH;
      const pair = [constantOf(rows[start]), constantOf(rows[start + 2]), graph];
      if (this.pairs.add(pair)) this.uses.push([]);
      this.uses[this.pairs.find(pair)].push([rows[start + 1], rows[start + 2]]);
    }

    const below = scope.dictionary.find(rdfs('subPropertyOf'));
    const model = scope.stored(DATA, 3);
    for (let start = 0; start < 3 * model.size; start += 3) {
      if (model.rows[start + 1] !== below) continue;
      if (!this.parents.has(model.rows[start])) this.parents.set(model.rows[start], []);
      this.parents.get(model.rows[start])!.push(model.rows[start + 2]);
    }
  }

  get isEmpty(): boolean {
    return this.uses.length === 0;
  }

  /**
   * The spellings of a triple's object: all that the input gives this triple; else that of an input
   * triple with this subject and a subproperty; else with this subject. Undefined where the constant serves.
   */
  of(
    subject: number,
    property: number,
    object: number,
    graph = DEFAULT_GRAPH,
  ): readonly number[] | undefined {
    const uses = this.uses[this.pairs.find([subject, object, graph])];
    if (uses === undefined) return undefined;
    if (uses.length === 1) return [uses[0][1]];
    const own = uses.filter(([used]) => used === property);
    if (own.length > 0) return [...new Set(own.map(([, spelling]) => spelling))];
    return [(uses.find(([used]) => this.above(used).has(property)) ?? uses[0])[1]];
  }

  private above(property: number): ReadonlySet<number> {
    if (!this.ancestors.has(property)) {
      const reached = new Set([property]);
      for (const next of reached) this.parents.get(next)?.forEach((parent) => reached.add(parent));
      this.ancestors.set(property, reached);
    }
    return this.ancestors.get(property)!;
  }
}

import { isSlot, type Clause, type Operand, type Pattern } from '../joins/clause.js';
import type { JoinContext } from '../joins/context.js';
import type { Source } from '../joins/source.js';
import { wordOf } from '../storage/bit-sets.js';
import { ANY, NO_KEY, type Matrix, type Orientation } from '../storage/matrix.js';
import { reversedChain, type Chain } from './chain.js';
import { Waves, type Destination } from './waves.js';
import { intersect, type Workbench } from './workbench.js';
import type { Work } from '../work.js';

/** A larger delta is joined in pieces, which bounds the scratch memory. */
const MOST_DELTA_ROWS = 1 << 21;
/** One end makes a better key than the other, and an atom a filter, from this ratio of sizes on. */
const DECISIVE_RATIO = 4;
const BESIDE_HASH_TABLE = 8;

function orientationOf({ args }: Pattern, key: Operand | undefined, value: Operand): Orientation {
  return {
    filter: args.map((operand) => (isSlot(operand) ? ANY : operand)),
    keyColumn: key === undefined ? NO_KEY : args.indexOf(key),
    valueColumn: args.indexOf(value),
  };
}

/**
 * Joins a chain a set at a time. It goes back from the delta to the keys that lead to it, as in
 * Yannakakis's semi-joins, and then forward from each key, uniting sets.
 *
 * Beside the delta it reads all rows, also those that no round has shown yet. That is sound, and
 * the rounds show them later.
 */
export class SetJoin {
  private readonly waves = new Waves();
  private readonly delta?: Source;
  private turned?: Chain;

  constructor(
    private readonly clause: Clause,
    private readonly written: Chain,
    private readonly sources: readonly Source[],
  ) {
    this.delta = sources.find(({ range }) => range === 'delta');
  }

  /** What its matrices have yet to read, in rows. They are worth less where a hash table must be kept beside them. */
  get backlog(): number {
    const { head } = this.clause;
    const { hops } = this.chain;
    const behind = (pattern: Pattern, key: Operand, value: Operand): number =>
      pattern.relation.size - pattern.relation.matrixSoFar(orientationOf(pattern, key, value)).size;
    return (
      (head.relation.arity === 2 ? 1 : BESIDE_HASH_TABLE) *
      hops.reduce(
        (sum, { position, from, to }) =>
          sum +
          (this.sources[position] === this.delta ? 0 : behind(this.sources[position], from, to)),
        behind(head, hops[0].from, hops[hops.length - 1].to),
      )
    );
  }

  *run(context: JoinContext): Work {
    const bench = context.workbench(wordOf(context.dictionary.size));
    const { delta } = this;
    const chain = (this.turned = this.chain);
    const destination = yield* this.destination(chain, bench, context);
    const [first, end] =
      delta === undefined
        ? [0, 1]
        : [delta.view.rowAt(delta.view.stable), delta.view.rowAt(delta.view.size - 1) + 1];
    const piece =
      delta !== undefined && chain.hops.some(({ position }) => this.sources[position] === delta)
        ? MOST_DELTA_ROWS
        : end;
    for (let from = first; from < end; from += piece) {
      const read = function* (
        source: Source,
        key: Operand | undefined,
        value: Operand,
      ): Work<Matrix> {
        const orientation = orientationOf(source, key, value);
        return source === delta
          ? bench.deltaOf(source.view, from, Math.min(end, from + piece), orientation)
          : yield* bench.matrixOf(source.relation, orientation);
      };
      const hops: Matrix[] = [];
      for (const hop of chain.hops)
        hops.push(yield* read(this.sources[hop.position], hop.from, hop.to));
      const wanted = chain.guards.map((_, node) => bench.vector(node).fill(-1));
      for (const [node, positions] of chain.guards.entries()) {
        const slot = node === 0 ? chain.hops[0].from : chain.hops[node - 1].to;
        for (const position of positions)
          bench.keepImage(wanted[node], yield* read(this.sources[position], undefined, slot));
      }
      yield* this.narrow(chain, hops, wanted, bench);
      yield* this.waves.run(bench, hops, wanted, destination);
    }
  }

  /** The chain from the end that makes the better key: the one that the head is kept by, or has far fewer values. */
  private get chain(): Chain {
    const { written, sources } = this;
    const { keyed } = this.clause.head.relation;
    if (keyed !== undefined) return keyed.keyColumn === 0 ? written : reversedChain(written);
    const [first, last] = [written.hops[0], written.hops[written.hops.length - 1]];
    const valuesOf = ({ view, args }: Source, slot: Operand): number =>
      view.distinct(args.indexOf(slot));
    const turns =
      DECISIVE_RATIO * valuesOf(sources[last.position], last.to) <
      valuesOf(sources[first.position], first.from);
    return this.turned ?? (turns ? reversedChain(written) : written);
  }

  /** Leaves `wanted` only the ids that lead on to the delta, or to a far smaller atom beyond it. */
  private *narrow(
    { hops, guards }: Chain,
    matrices: readonly Matrix[],
    wanted: readonly Int32Array[],
    bench: Workbench,
  ): Work {
    const { sources, delta } = this;
    const isDelta = (position: number): boolean => sources[position] === delta;
    const sizeAt = (hop: number): number => sources[hops[hop].position].view.size;
    const deltaHop = hops.findIndex(({ position }) => isDelta(position));
    const deltaNode = Math.max(
      deltaHop,
      guards.findIndex((positions) => positions.some(isDelta)),
    );
    const deltaSize = delta === undefined ? Infinity : delta.view.size - delta.view.stable;
    const filter = hops.findLastIndex(
      (_, hop) =>
        hop > deltaHop + 1 &&
        hop > deltaNode &&
        sizeAt(hop) < deltaSize &&
        DECISIVE_RATIO * sizeAt(hop) < sizeAt(hop - 1),
    );

    matrices.forEach(({ keys }, hop) => intersect(wanted[hop], keys, bench.width));
    for (let hop = Math.max(deltaNode, filter) - 1; hop >= 0; hop--) {
      if (hop === deltaHop) continue;
      const { position, from, to } = hops[hop];
      const backwards = yield* bench.matrixOf(
        sources[position].relation,
        orientationOf(sources[position], to, from),
      );
      bench.keepImage(wanted[hop], backwards, wanted[hop + 1]);
    }
  }

  private *destination(
    { hops, tests }: Chain,
    bench: Workbench,
    { compare, feedOf }: JoinContext,
  ): Work<Destination> {
    const { head, negated } = this.clause;
    const { relation } = head;
    const keySlot = hops[0].from;
    const orientation = orientationOf(head, keySlot, hops[hops.length - 1].to);
    const matrix = yield* bench.matrixOf(relation, orientation);
    if (relation.arity === 2 && relation.keyed === undefined)
      relation.keepByKey(matrix, orientation.keyColumn);
    if (tests.length + negated.length === 0) return { relation, orientation, matrix };

    const idOf = (operand: Operand, key: number, value: number): number =>
      !isSlot(operand) ? operand : operand === keySlot ? key : value;
    const accepts = (key: number, value: number): boolean => {
      for (const { operator, args } of tests) {
        const [left, right] = [idOf(args[0], key, value), idOf(args[1], key, value)];
        if (operator === 'distinct' ? left === right : !compare(operator, left, right))
          return false;
      }
      // -1, for no row, is the largest number when unsigned.
      return negated.every(
        (atom) =>
          atom.relation.find(atom.args.map((operand) => idOf(operand, key, value))) >>> 0 >=
          (atom.isFrozen ? feedOf(atom).frozen : atom.relation.size),
      );
    };
    return { relation, orientation, matrix, accepts };
  }
}

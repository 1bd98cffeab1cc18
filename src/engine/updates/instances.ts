import { isSlot, type Absence, type Clause, type Operand, type Pattern } from '../joins/clause.js';
import type { View } from '../joins/view.js';
import type { Compare } from '../storage/database.js';
import type { Relation } from '../storage/relation.js';
import type { Effort } from './effort.js';
import { agrees, AtomRows, shortestWay, UNBOUND, valueOf, type SlotValues } from './atom-rows.js';

/** Whether a row is known to have no proof. */
export type IsRefuted = (relation: Relation, row: number) => boolean;

/** Rows that can take another's place in all its instances, as soon as `needed` of them hold. */
export interface StandIns {
  readonly rows: Iterable<number>;
  readonly needed: number;
}

/**
 * The instances of one clause among the stored facts, found from one known row. It works a row at a
 * time and needs no plan, which suits the few facts that an update touches.
 */
export class Instances {
  private readonly body: readonly AtomRows[];
  private readonly head: AtomRows;
  private readonly variableCount: number;

  /** `views` go with the body's atoms, as far as there are any. The head may have variables of its own. */
  constructor(
    readonly clause: Clause,
    private readonly compare: Compare,
    views: readonly View[] = [],
  ) {
    const { head, body, calculations } = clause;
    this.body = body.map((pattern, position) => new AtomRows(pattern, views[position]));
    this.head = new AtomRows(head);
    const operands = [head, ...body, ...calculations].flatMap(({ args }) => args);
    this.variableCount = -Math.min(0, ...operands);
  }

  /** False where there can be no instance. */
  get isLive(): boolean {
    return this.body.every(({ size }) => size > 0);
  }

  /** For each instance that concludes this row, the rows of its body. `unless` is no obstacle. */
  *derivationsOf(row: number, effort: Effort, isRefuted: IsRefuted): Iterable<number[]> {
    const { head, negated } = this.clause;
    const start = this.bind(head, head.relation.rows, row * head.relation.arity);
    const obstacles = negated.filter(({ isFrozen }) => isFrozen);
    for (const bindings of this.search(start, this.body, effort, isRefuted)) {
      if (this.isBlocked(obstacles, bindings)) continue;
      yield this.body.map((lookup) => lookup.pattern.relation.find(lookup.tupleUnder(bindings)));
    }
  }

  /** The stored rows that instances conclude, in which an atom, negated or not, is this tuple. */
  *conclusionsOf(
    atom: Pattern,
    cells: ArrayLike<number>,
    start: number,
    effort: Effort,
  ): Iterable<number> {
    const { head } = this;
    const open = [...this.body.filter(({ pattern }) => pattern !== atom), head];
    for (const bindings of this.search(this.bind(atom, cells, start), open, effort))
      yield head.pattern.relation.find(head.tupleUnder(bindings));
  }

  /**
   * For an atom with a variable that the rest of the clause only keeps apart from others. Such a
   * row takes part in many instances, and none of them needs just that row.
   */
  standInsFor(atom: Pattern, row: number, effort: Effort): StandIns | undefined {
    const { head, body, negated, tests, calculations } = this.clause;
    if (head.args.every((operand) => !isSlot(operand) || atom.args.includes(operand)))
      return undefined;
    const apart = tests.filter(({ operator }) => operator === 'distinct');
    const readers = [
      head,
      ...body,
      ...negated,
      ...calculations,
      ...tests.filter((test) => !apart.includes(test)),
    ];
    const isOwn = (operand: Operand): boolean =>
      isSlot(operand) &&
      readers.every((reader) => reader === atom || !reader.args.includes(operand));
    if (!atom.args.some(isOwn)) return undefined;
    const tested = apart.flatMap(({ args }) => args.filter(isOwn));
    const shared = this.bind(atom, atom.relation.rows, row * atom.relation.arity);
    if (shared === undefined) return { rows: [], needed: 0 };
    for (const operand of atom.args.filter(isOwn)) shared[~operand] = UNBOUND;
    // Each test rules out one value, so one row more than there are tests will do.
    return {
      rows: this.differing(this.body[body.indexOf(atom)], shared, tested, effort),
      needed: 1 + tested.length,
    };
  }

  /** The atom's rows under the bindings, no two of them with one value for any of these variables. */
  private *differing(
    lookup: AtomRows,
    shared: SlotValues,
    slots: readonly Operand[],
    effort: Effort,
  ): Iterable<number> {
    const earlier: SlotValues[] = [];
    for (const bindings of this.search(shared, [lookup], effort)) {
      if (earlier.some((other) => slots.some((slot) => other[~slot] === bindings[~slot]))) continue;
      earlier.push(bindings);
      yield lookup.pattern.relation.find(lookup.tupleUnder(bindings));
    }
  }

  /** What the clause concludes now that a negated atom, as this tuple, no longer holds it back. */
  *firingsWithout(
    atom: Absence,
    cells: ArrayLike<number>,
    start: number,
    effort: Effort,
  ): Iterable<number[]> {
    for (const bindings of this.search(this.bind(atom, cells, start), this.body, effort))
      if (!this.isBlocked(this.clause.negated, bindings)) yield this.head.tupleUnder(bindings);
  }

  private *search(
    bindings: SlotValues | undefined,
    open: readonly AtomRows[],
    effort: Effort,
    isRefuted?: IsRefuted,
  ): Iterable<SlotValues> {
    if (bindings === undefined) return;
    if (open.length === 0) return yield bindings;
    const known = open.find((lookup) => lookup.isKnown(bindings));
    // The head waits for the body to bind it, which spares it an index.
    const rivals = open.length > 1 ? open.filter((lookup) => lookup !== this.head) : open;
    const { lookup, column } = known
      ? { lookup: known, column: undefined }
      : shortestWay(rivals, bindings, effort);
    const rest = open.filter((other) => other !== lookup);
    const { pattern } = lookup;
    for (const row of lookup.rows(bindings, column, effort)) {
      if (isRefuted?.(pattern.relation, row)) continue;
      const { rows, arity } = pattern.relation;
      const extended = known ? bindings : this.bind(pattern, rows, row * arity, bindings);
      for (const match of this.search(extended, rest, effort, isRefuted)) {
        yield match;
        // Further matches would conclude the same row, or rest on one that has failed meanwhile.
        if (lookup === this.head || isRefuted?.(pattern.relation, row)) break;
      }
    }
  }

  /** The bindings with those of one more row. Undefined if that contradicts them, or fails a test. */
  private bind(
    { args }: Pattern,
    cells: ArrayLike<number>,
    start: number,
    earlier?: SlotValues,
  ): SlotValues | undefined {
    const bindings = earlier?.slice() ?? new Int32Array(this.variableCount).fill(UNBOUND);
    for (let column = 0; column < args.length; column++)
      if (isSlot(args[column])) bindings[~args[column]] = cells[start + column];
    return agrees(args, cells, start, bindings) && this.calculate(bindings) && this.passes(bindings)
      ? bindings
      : undefined;
  }

  /** Works out the expressions whose inputs are bound, and binds their results. */
  private calculate(bindings: SlotValues): boolean {
    for (const { inputs, result, run } of this.clause.calculations) {
      const values = inputs.map((operand) => valueOf(operand, bindings));
      if (values.includes(UNBOUND)) continue;
      const value = run(...values);
      if (value === false || (value as number) < 0) return false;
      if (result === undefined || valueOf(result, bindings) === value) continue;
      if (valueOf(result, bindings) !== UNBOUND) return false;
      bindings[~result] = value as number;
      return this.calculate(bindings);
    }
    return true;
  }

  private passes(bindings: SlotValues): boolean {
    return this.clause.tests.every(({ operator, args }) => {
      const [left, right] = [valueOf(args[0], bindings), valueOf(args[1], bindings)];
      if (left === UNBOUND || right === UNBOUND) return true;
      return operator === 'distinct' ? left !== right : this.compare(operator, left, right);
    });
  }

  private isBlocked(negated: readonly Absence[], bindings: SlotValues): boolean {
    return negated.some(({ relation, args }) =>
      relation.has(args.map((operand) => valueOf(operand, bindings))),
    );
  }
}

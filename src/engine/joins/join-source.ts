import { hashSource } from '../generate.js';
import type { LimitCheck } from '../storage/arrays.js';
import { SPREAD } from '../storage/index-chains.js';
import { BATCH_ROWS } from '../storage/row-functions.js';
import {
  isSlot,
  type Absence,
  type Calculation,
  type Clause,
  type Operand,
  type Pattern,
} from './clause.js';
import type { JoinContext } from './context.js';
import { narrowed } from './narrowed-view.js';
import { accessOf, type Source } from './source.js';

/** Loop iterations between two calls of `poll`. */
export const FUEL = 1 << 10;
/** What `poll` answers: to go on, to return before the next row of the outermost loop, or to return at once and repeat its present row later. */
export const [GO_ON, PAUSE, STOP] = [0, 1, 2];

/**
 * The source of `(cursor, attempt, compare, target, ...inputs) => cursor`: nested loops over ids, one for each body atom.
 * It starts its outermost loop at `cursor`, and returns where to go on if `poll` interrupts it, or else -1.
 *
 * Until V8 has optimized a function it runs ten times as slowly, which can be most of a run. So the loops hold nothing
 * that could be done before them, and take arrays, bounds, columns and constants as inputs: joins of one shape share one function.
 */
export interface JoinSource {
  readonly text: string;
  /** To run before each call: they bring views and indexes up to date. */
  readonly preparations: readonly ((check: LimitCheck) => void)[];
  readonly inputs: readonly (() => unknown)[];
}

/** The source of a walk along an index's chain, newest row first. */
interface Walk {
  readonly first: string;
  readonly links: string;
  /** The positions in range. */
  readonly low: string;
  readonly high: string;
}

/** About how many values a variable takes. */
function valuesOf(slot: Operand, sources: readonly Source[]): number {
  return Math.min(
    ...sources.map(({ args, view }) =>
      args.includes(slot) ? view.distinct(args.indexOf(slot)) : Infinity,
    ),
  );
}

class JoinWriter {
  readonly preparations: ((check: LimitCheck) => void)[] = [];
  readonly inputs: (() => unknown)[] = [];
  private readonly lines: string[] = [];
  private readonly closers: string[] = [];
  private readonly bound = new Set<Operand>();
  /** Of the bound variables that are read. */
  private readonly names = new Map<Operand, string>();
  private readonly written = new Set<unknown>();
  /** Where to go when the current bindings fail. */
  private skip = 'break join;';

  constructor(
    private readonly clause: Clause,
    private readonly intersects: boolean,
    private readonly context: JoinContext,
  ) {}

  write(sources: readonly Source[]): string {
    const { head, tests, negated, calculations } = this.clause;
    let afterHead = this.skip;
    this.filters();
    for (const [depth, source] of sources.entries()) {
      if (this.written.has(source)) continue;
      const known = this.bound.size;
      const fresh = this.freshSlots(source);
      const rivals =
        this.intersects && fresh.length === 1
          ? sources.slice(depth).filter((other) => this.closes(other, fresh[0]))
          : [];
      if (rivals.length > 1 && rivals[0] === source) this.intersection(rivals, fresh[0], depth);
      else this.loop(this.narrowed(source, sources.slice(0, depth)), depth);
      this.filters();
      const gained = [...this.bound].slice(known);
      if (gained.some((slot) => head.args.includes(slot))) afterHead = this.skip;
      // A loop whose bindings nothing reads further in needs only its first match.
      const later = [
        head,
        ...sources.slice(depth + 1),
        ...tests,
        ...negated,
        ...calculations,
      ].filter((reader) => !this.written.has(reader));
      if (!gained.some((slot) => later.some(({ args }) => args.includes(slot))))
        this.closers.push(`break loop${depth};`);
    }
    this.emit(sources);
    const inputs = this.inputs.map((_, serial) => `c${serial}`).join(', ');
    // The last batch is added outside the loops' function: V8 drops optimized code on reaching a call that it has not seen made.
    return `(() => {
      let left = 0;
      const loops = function (cursor, attempt, compare, target, ${inputs}) {
        let fuel = ${FUEL}, signal = ${GO_ON}, next = -1, count = 0;
        join: {
          ${[...this.lines, afterHead, ...this.closers.reverse()].join('\n')}
        }
        left = count;
        return next;
      };
      return function (cursor, attempt, compare, target, ...inputs) {
        const next = loops(cursor, attempt, compare, target, ...inputs);
        if (left > 0) addBatch(target, left, attempt.context.check);
        return next;
      };
    })()`;
  }

  private emit(sources: readonly Source[]): void {
    const { relation, args } = this.clause.head;
    // In the order of their binding, so that heads which differ only in their columns share a text.
    const rank = (operand: Operand): number => [...this.names.keys()].indexOf(operand);
    const cells = [...args.entries()]
      .sort(([, left], [, right]) => rank(left) - rank(right))
      .map(
        ([column, operand]) =>
          `batch[count * ${args.length} + ${this.input(() => column)}] = ${this.value(operand)};`,
      );
    const adding = [
      ...cells,
      `if (++count === ${BATCH_ROWS}) { addBatch(target, count, attempt.context.check); count = 0; }`,
    ].join('\n');
    const slots = [...new Set(args.filter(isSlot))];
    if (slots.length === 0 || slots.length > 2) return void this.lines.push(adding);
    // Rules with one head should agree on its key, so the first is given up only for one with far fewer values.
    if (slots.length === 2 && valuesOf(slots[1], sources) * 4 < valuesOf(slots[0], sources))
      slots.reverse();
    const form = args
      .map((operand) => (isSlot(operand) ? ~slots.indexOf(operand) : operand))
      .join();
    const pair = ['0', ...slots.map((slot) => this.value(slot))].slice(-2);
    const { dictionary } = this.context;
    this.lines.push(
      `if (${this.input(() => relation.seen.pairs(form, dictionary.size))}.offer(${pair.join(', ')})) { ${adding} }`,
    );
  }

  private freshSlots({ args }: Source): Operand[] {
    return args.filter((operand) => isSlot(operand) && !this.bound.has(operand));
  }

  /** Whether the atom has a bound variable, and lacks only this one. */
  private closes(source: Source, slot: Operand): boolean {
    return (
      this.freshSlots(source).join() === `${slot}` && accessOf(source, this.bound).kind === 'chain'
    );
  }

  private narrowed(source: Source, outer: readonly Source[]): Source {
    const view = narrowed(source, accessOf(source, this.bound), outer);
    if (view === undefined) return source;
    this.preparations.push(() => view.catchUp(source.feed));
    return { ...source, view };
  }

  private loop(source: Source, depth: number): void {
    const { range, view } = source;
    const { kind } = accessOf(source, this.bound);
    const [label, position] = [`loop${depth}`, `position${depth}`];
    this.closers.push('}');
    if (kind === 'probe')
      return void this.lines.push(`if (!${this.probe(source)}) ${this.skip}`, `${label}: {`);
    if (kind === 'scan') {
      const start =
        depth === 0 ? 'cursor' : this.input(() => (range === 'delta' ? view.stable : 0));
      const end = this.input(() => (range === 'old' ? view.stable : view.size));
      this.lines.push(
        `${label}: for (let ${position} = ${start}; ${position} < ${end}; ${position}++) {`,
      );
      if (depth === 0)
        this.lines.push(`if (signal === ${PAUSE}) { next = ${position}; break join; }`);
    } else {
      const { first, links, low, high } = this.walk(source);
      this.lines.push(
        `${label}: for (let ${position} = ${first}; ${position} >= ${low}; ${position} = ${links}[${position}] - 1) {`,
        `if (${position} >= ${high}) continue;`,
      );
    }
    this.enter(label);
    this.readRow(source, position, (slot, cell) => {
      if (this.isRead(slot)) this.lines.push(`const ${this.name(slot)} = ${cell()};`);
      this.bound.add(slot);
    });
  }

  /**
   * A step of Ngo, Ré and Rudra's generic join: of the atoms that lack only this variable, it walks
   * the one with the fewest rows, and probes the others. A race along their chains finds that one.
   */
  private intersection(rivals: readonly Source[], slot: Operand, depth: number): void {
    const [label, position, winner] = [`loop${depth}`, `position${depth}`, `winner${depth}`];
    const walks = rivals.map((rival) => this.walk(rival));
    const ofWinner = (part: keyof Walk): string =>
      walks
        .map((walk, at) =>
          at < walks.length - 1 ? `${winner} === ${at} ? ${walk[part]} : ` : walk[part],
        )
        .join('');
    this.lines.push(
      `let ${winner} = 0;`,
      `for (let ${walks.map(({ first }, at) => `p${at} = ${first}`).join(', ')}; ; ) {`,
      ...walks.map(
        ({ links, low }, at) =>
          `if (p${at} < ${low}) { ${winner} = ${at}; break; } p${at} = ${links}[p${at}] - 1;`,
      ),
      '}',
      `const links${depth} = ${ofWinner('links')}, low${depth} = ${ofWinner('low')}, high${depth} = ${ofWinner('high')};`,
      `${label}: for (let ${position} = ${ofWinner('first')}; ${position} >= low${depth}; ${position} = links${depth}[${position}] - 1) {`,
      `if (${position} >= high${depth}) continue;`,
      `let ${this.name(slot)} = 0;`,
    );
    this.closers.push('}');
    this.enter(label);
    for (const [at, rival] of rivals.entries()) {
      this.lines.push(`if (${winner} === ${at}) {`);
      this.readRow(rival, position, (_slot, cell) =>
        this.lines.push(`${this.value(slot)} = ${cell()};`),
      );
      this.lines.push('}');
    }
    this.bound.add(slot);
    for (const [at, rival] of rivals.entries()) {
      this.lines.push(`if (${winner} !== ${at} && !${this.probe(rival)}) continue;`);
      this.written.add(rival);
    }
  }

  /** Starts the body of a loop. */
  private enter(label: string): void {
    this.skip = `continue ${label};`;
    this.lines.push(
      `if (--fuel === 0) { fuel = ${FUEL}; if ((signal = attempt.poll()) === ${STOP}) { next = position0; break join; } }`,
    );
  }

  private walk(source: Source): Walk {
    const { args, range, view } = source;
    const { keys } = accessOf(source, this.bound);
    const index = view.index(keys);
    const end = (): number => (range === 'old' ? view.stable : view.size);
    this.preparations.push((check) => index.extend(end(), check));
    const key = keys.map((column) => this.value(args[column]));
    const hash =
      key.length > 1
        ? hashSource(key)
        : `(${key[0]} + Math.imul(${key[0]} >>> ${this.input(() => index.bits)}, ${SPREAD}))`;
    const heads = this.input(() => index.heads);
    return {
      first: `${heads}[${hash} & (${heads}.length - 1)] - 1`,
      links: this.input(() => index.links),
      low: this.input(() => (range === 'delta' ? view.stable : 0)),
      high: this.input(end),
    };
  }

  /** Compares the bound variables with the row at a position, and hands each other one to `bind`. */
  private readRow(
    { relation, args, view }: Source,
    position: string,
    bind: (slot: Operand, cell: () => string) => void,
  ): void {
    const row = view.whole ? position : `${this.input(() => view.members)}[${position}]`;
    this.lines.push(`const ${position}Start = ${row} * ${relation.arity};`);
    // Rows never change, so the array stays good even if adding to the head replaces it.
    const rows = this.input(() => relation.rows);
    for (const [column, operand] of args.entries()) {
      const cell = (): string => `${rows}[${position}Start + ${this.input(() => column)}]`;
      if (this.bound.has(operand))
        this.lines.push(`if (${cell()} !== ${this.value(operand)}) continue;`);
      else if (isSlot(operand)) bind(operand, cell);
    }
  }

  /** Whether an atom whose variables are all bound has a row in its range. */
  private probe(source: Source): string {
    const { relation, args, range, feed } = source;
    const { keyed } = relation;
    if (keyed !== undefined && range !== 'delta' && this.context.readsAhead) {
      const [key, value] = [keyed.keyColumn, 1 - keyed.keyColumn].map((column) =>
        this.value(args[column]),
      );
      return `${this.input(() => keyed.matrix)}.has(${key}, ${value})`;
    }
    const low = (): number => (range === 'delta' ? feed.stable : 0);
    return this.isBelow(
      `${this.find(source)} - ${this.input(low)}`,
      () => (range === 'old' ? feed.stable : feed.visible) - low(),
    );
  }

  private isPresent(absence: Absence): string {
    const feed = this.context.feedOf(absence);
    return this.isBelow(this.find(absence), () =>
      absence.isFrozen ? feed.frozen : absence.relation.size,
    );
  }

  /** A negative number, such as -1 for no row, is larger than any other when unsigned. */
  private isBelow(row: string, end: () => number): string {
    return `((${row} >>> 0) < ${this.input(end)})`;
  }

  private name(slot: Operand): string {
    return this.names.set(slot, `x${this.names.size}`).get(slot)!;
  }

  private isRead(slot: Operand): boolean {
    const { head, body, tests, negated, calculations } = this.clause;
    return (
      [head, ...body, ...tests, ...negated, ...calculations]
        .flatMap(({ args }) => args)
        .filter((operand) => operand === slot).length > 1
    );
  }

  /** Writes each test, negation and calculation as soon as what it needs is bound. */
  private filters(): void {
    const isReady = (calculation: Calculation): boolean =>
      !this.written.has(calculation) &&
      calculation.inputs.every((operand) => this.isKnown(operand));
    for (;;) {
      this.tests();
      const next = this.clause.calculations.find(isReady);
      if (next === undefined) return;
      this.calculate(next);
    }
  }

  private isKnown(operand: Operand): boolean {
    return !isSlot(operand) || this.bound.has(operand);
  }

  private calculate(calculation: Calculation): void {
    const { inputs, result, run } = calculation;
    this.written.add(calculation);
    const value = `${this.input(() => run)}(${inputs.map((operand) => this.value(operand)).join(', ')})`;
    if (result === undefined) this.lines.push(`if (!${value}) ${this.skip}`);
    else if (this.isKnown(result))
      this.lines.push(`if (${value} !== ${this.value(result)}) ${this.skip}`);
    else {
      this.lines.push(
        `const ${this.name(result)} = ${value};`,
        `if (${this.value(result)} < 0) ${this.skip}`,
      );
      this.bound.add(result);
    }
  }

  private tests(): void {
    for (const filter of [...this.clause.tests, ...this.clause.negated]) {
      if (this.written.has(filter) || !filter.args.every((operand) => this.isKnown(operand)))
        continue;
      this.written.add(filter);
      if ('relation' in filter) {
        this.lines.push(`if (${this.isPresent(filter)}) ${this.skip}`);
        continue;
      }
      const [left, right] = filter.args.map((operand) => this.value(operand));
      this.lines.push(
        `if (${filter.operator === 'distinct' ? `${left} === ${right}` : `!compare('${filter.operator}', ${left}, ${right})`}) ${this.skip}`,
      );
    }
  }

  private find({ relation, args }: Pattern): string {
    this.preparations.push((check) => relation.hashRows(0, check));
    return `find${relation.arity}(${[this.input(() => relation), ...args.map((operand) => this.value(operand))].join(', ')})`;
  }

  private value(operand: Operand): string {
    return isSlot(operand) ? this.names.get(operand)! : this.input(() => operand);
  }

  private input(read: () => unknown): string {
    return `c${this.inputs.push(read) - 1}`;
  }
}

/** `sources` are in loop order, outermost first. Loops that `intersect` are worst-case optimal on atoms of two variables. */
export function joinSource(
  clause: Clause,
  sources: readonly Source[],
  intersects: boolean,
  context: JoinContext,
): JoinSource {
  const writer = new JoinWriter(clause, intersects, context);
  return { text: writer.write(sources), preparations: writer.preparations, inputs: writer.inputs };
}

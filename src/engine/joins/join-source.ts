import { isSlot, type Clause, type Operand, type Pattern } from './clause.js';
import type { Dictionary } from '../storage/dictionary.js';
import type { Feed } from './feed.js';
import { hashSource } from '../generate.js';
import { narrowed } from './narrowed-view.js';
import { accessOf, type Source } from './source.js';
import { BATCH_ROWS } from '../storage/row-functions.js';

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
  readonly preparations: readonly (() => void)[];
  readonly inputs: readonly (() => unknown)[];
}

export interface Surroundings {
  readonly feedOf: (pattern: Pattern) => Feed;
  readonly dictionary: Dictionary;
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
  readonly preparations: (() => void)[] = [];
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
    private readonly context: Surroundings,
  ) {}

  write(sources: readonly Source[]): string {
    const { head, tests, negated } = this.clause;
    let afterHead = this.skip;
    this.filters();
    for (const [depth, source] of sources.entries()) {
      const fresh = source.args.filter((operand) => isSlot(operand) && !this.bound.has(operand));
      this.loop(this.narrowed(source, sources.slice(0, depth)), depth);
      this.filters();
      if (fresh.some((slot) => head.args.includes(slot))) afterHead = this.skip;
      // A loop whose bindings nothing reads further in needs only its first match.
      const later = [
        head,
        ...sources.slice(depth + 1),
        ...[...tests, ...negated].filter((filter) => !this.written.has(filter)),
      ];
      if (!fresh.some((slot) => later.some(({ args }) => args.includes(slot))))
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
        if (left > 0) addBatch(target, left);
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
      `if (++count === ${BATCH_ROWS}) { addBatch(target, count); count = 0; }`,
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

  private narrowed(source: Source, outer: readonly Source[]): Source {
    const view = narrowed(source, accessOf(source, this.bound), outer);
    if (view === undefined) return source;
    this.preparations.push(() => view.catchUp(source.feed));
    return { ...source, view };
  }

  private loop(source: Source, depth: number): void {
    const { relation, args, range, view, feed } = source;
    const { kind, keys } = accessOf(source, this.bound);
    const label = `loop${depth}`;
    const position = `position${depth}`;
    const extent = kind === 'probe' ? feed : view;
    const end = (): number =>
      range === 'old' ? extent.stable : kind === 'probe' ? feed.visible : view.size;
    const [low, high] = [
      this.input(() => (range === 'delta' ? extent.stable : 0)),
      this.input(end),
    ];
    this.closers.push('}');
    if (kind === 'probe') {
      this.lines.push(
        `const ${position} = ${this.find(source)};`,
        `if (${position} < ${low} || ${position} >= ${high}) ${this.skip}`,
        `${label}: {`,
      );
      return;
    }
    if (kind === 'scan') {
      this.lines.push(
        `${label}: for (let ${position} = ${depth === 0 ? 'cursor' : low}; ${position} < ${high}; ${position}++) {`,
      );
      if (depth === 0)
        this.lines.push(`if (signal === ${PAUSE}) { next = ${position}; break join; }`);
    } else {
      const index = view.index(keys);
      this.preparations.push(() => index.extend(end()));
      const [heads, links] = [this.input(() => index.heads), this.input(() => index.links)];
      const key = keys.map((column) => this.value(args[column]));
      const first =
        key.length === 1
          ? `(${key[0]} < ${heads}.length ? ${heads}[${key[0]}] : 0)`
          : `${heads}[${hashSource(key)} & (${heads}.length - 1)]`;
      this.lines.push(
        `${label}: for (let ${position} = ${first} - 1; ${position} >= ${low}; ${position} = ${links}[${position}] - 1) {`,
      );
      this.lines.push(`if (${position} >= ${high}) continue;`);
    }
    this.skip = `continue ${label};`;
    this.lines.push(
      `if (--fuel === 0) { fuel = ${FUEL}; if ((signal = attempt.poll()) === ${STOP}) { next = position0; break join; } }`,
    );
    const row = view.whole ? position : `${this.input(() => view.members)}[${position}]`;
    this.lines.push(`const start${depth} = ${row} * ${relation.arity};`);
    // Rows never change, so the array stays good even if adding to the head replaces it.
    const rows = this.input(() => relation.rows);
    for (const [column, operand] of args.entries()) {
      if (!isSlot(operand) || (keys.length === 1 && keys[0] === column)) continue;
      const cell = (): string => `${rows}[start${depth} + ${this.input(() => column)}]`;
      if (this.bound.has(operand))
        this.lines.push(`if (${cell()} !== ${this.value(operand)}) continue;`);
      else if (this.isRead(operand)) {
        this.names.set(operand, `x${this.names.size}`);
        this.lines.push(`const ${this.value(operand)} = ${cell()};`);
      }
      this.bound.add(operand);
    }
  }

  private isRead(slot: Operand): boolean {
    const { head, body, tests, negated } = this.clause;
    return (
      [head, ...body, ...tests, ...negated]
        .flatMap(({ args }) => args)
        .filter((operand) => operand === slot).length > 1
    );
  }

  /** Writes each test and negation as soon as its variables are bound. */
  private filters(): void {
    for (const filter of [...this.clause.tests, ...this.clause.negated]) {
      if (
        this.written.has(filter) ||
        filter.args.some((operand) => isSlot(operand) && !this.bound.has(operand))
      )
        continue;
      this.written.add(filter);
      if ('relation' in filter) {
        const feed = this.context.feedOf(filter);
        // -1, for no row, is the largest number when unsigned.
        this.lines.push(
          `if ((${this.find(filter)} >>> 0) < ${this.input(() => feed.frozen)}) ${this.skip}`,
        );
        continue;
      }
      const [left, right] = filter.args.map((operand) => this.value(operand));
      this.lines.push(
        `if (${filter.operator === 'distinct' ? `${left} === ${right}` : `!compare('${filter.operator}', ${left}, ${right})`}) ${this.skip}`,
      );
    }
  }

  private find({ relation, args }: Pattern): string {
    return `find${relation.arity}(${[this.input(() => relation), ...args.map((operand) => this.value(operand))].join(', ')})`;
  }

  private value(operand: Operand): string {
    return isSlot(operand) ? this.names.get(operand)! : this.input(() => operand);
  }

  private input(read: () => unknown): string {
    return `c${this.inputs.push(read) - 1}`;
  }
}

/** `sources` are in loop order, outermost first. */
export function joinSource(
  clause: Clause,
  sources: readonly Source[],
  context: Surroundings,
): JoinSource {
  const writer = new JoinWriter(clause, context);
  return { text: writer.write(sources), preparations: writer.preparations, inputs: writer.inputs };
}

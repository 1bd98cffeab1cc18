import { isSlot, type Clause, type Operand, type Pattern } from './clause.js';
import type { Feed } from './feed.js';
import { hashSource } from './generate.js';
import { NarrowedView } from './narrowed-view.js';
import { accessOf, type Source } from './plan.js';
import { BATCH_ROWS } from './row-functions.js';

/** Loop iterations between two calls of `poll`. */
export const FUEL = 1 << 14;
/** What `poll` answers: to go on, to return before the next row of the outermost loop, or to return at once and repeat its present row later. */
export const [GO_ON, PAUSE, STOP] = [0, 1, 2];
/** A head with one variable remembers so many of its latest values, and skips them. */
export const RECENT_VALUES = 512;
/** A view is narrowed only by one that is so many times smaller. */
const NARROWING_RATIO = 8;

/**
 * The source of `(objects, cursor, poll, compare) => cursor`: nested loops over ids, one for each body atom.
 * It starts its outermost loop at `cursor`, and returns where to go on if `poll` interrupts it, or else -1.
 * Relations, indexes and constants are read from `objects`, so rules of one shape share one function.
 */
export interface JoinSource {
  readonly text: string;
  readonly objects: readonly unknown[];
}

class JoinWriter {
  readonly objects: unknown[] = [];
  private readonly prologue: string[] = [];
  private readonly lines: string[] = [];
  private readonly closers: string[] = [];
  private readonly bound = new Set<Operand>();
  private readonly written = new Set<unknown>();
  /** Where to go when the current bindings fail. */
  private skip = 'break join;';

  constructor(
    private readonly clause: Clause,
    private readonly feedOf: (pattern: Pattern) => Feed,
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
      const later = [head, ...sources.slice(depth + 1), ...[...tests, ...negated].filter((filter) => !this.written.has(filter))];
      if (!fresh.some((slot) => later.some(({ args }) => args.includes(slot)))) this.closers.push(`break loop${depth};`);
    }
    const target = this.local(head.relation);
    this.emit(target);
    return [
      'function (objects, cursor, poll, compare) {',
      ...this.prologue,
      `let fuel = ${FUEL}, signal = ${GO_ON}, next = -1, count = 0;`,
      'join: {',
      ...this.lines,
      afterHead,
      ...this.closers.reverse(),
      '}',
      `if (count > 0) addBatch(${target}, count);`,
      'return next; }',
    ].join('\n');
  }

  private emit(target: string): void {
    const { args } = this.clause.head;
    const cells = args.map((operand, column) => `batch[count * ${args.length} + ${column}] = ${this.value(operand)};`);
    const adding = [...cells, `if (++count === ${BATCH_ROWS}) { addBatch(${target}, count); count = 0; }`].join('\n');
    const [only, ...others] = new Set(args.filter(isSlot).map((slot) => this.value(slot)));
    if (only === undefined || others.length > 0) return void this.lines.push(adding);
    const place = `recent[${only} & ${RECENT_VALUES - 1}]`;
    this.prologue.push('recent.fill(-1);');
    this.lines.push(`if (${place} !== ${only}) { ${place} = ${only}; ${adding} }`);
  }

  /** Before a large view gets an index on several columns, it is narrowed on the one with the fewest values that a small view binds. */
  private narrowed(source: Source, outer: readonly Source[]): Source {
    const { kind, keys } = accessOf(source, this.bound);
    if (kind !== 'chain' || keys.length < 2) return source;
    const bySize = outer
      .filter(({ view }) => view.size * NARROWING_RATIO <= source.view.size)
      .sort((left, right) => left.view.size - right.view.size);
    for (const column of keys.toSorted((left, right) => source.view.distinct(left) - source.view.distinct(right))) {
      const small = bySize.find(({ args }) => args.includes(source.args[column]));
      if (small === undefined) continue;
      const view = NarrowedView.of(source.view, column, small.view, small.args.indexOf(source.args[column]));
      this.prologue.push(`${this.local(view)}.catchUp(${this.local(source.feed)});`);
      return { ...source, view };
    }
    return source;
  }

  private loop(source: Source, depth: number): void {
    const { relation, args, range } = source;
    const { kind, keys } = accessOf(source, this.bound);
    const label = `loop${depth}`;
    const position = `position${depth}`;
    const extent = this.local(kind === 'probe' ? source.feed : source.view);
    const low = range === 'delta' ? this.hoist(`${extent}.stable`) : '0';
    const high = this.hoist(`${extent}.${range === 'old' ? 'stable' : kind === 'probe' ? 'visible' : 'size'}`);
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
        `${label}: for (let ${position} = ${depth === 0 ? `Math.max(${low}, cursor)` : low}; ${position} < ${high}; ${position}++) {`,
      );
      if (depth === 0) this.lines.push(`if (signal === ${PAUSE}) { next = ${position}; break join; }`);
    } else {
      const index = this.local(source.view.index(keys));
      this.prologue.push(`${index}.extend(${high});`);
      const [heads, links] = [this.hoist(`${index}.heads`), this.hoist(`${index}.links`)];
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
    this.lines.push(`if (--fuel === 0) { fuel = ${FUEL}; if ((signal = poll()) === ${STOP}) { next = position0; break join; } }`);
    // Rows never change, so the array stays good even if adding to the head replaces it.
    const rows = this.hoist(`${this.local(relation)}.rows`);
    const row = source.view.whole ? position : `${this.hoist(`${extent}.members`)}[${position}]`;
    this.lines.push(`const start${depth} = ${row} * ${relation.arity};`);
    for (const [column, operand] of args.entries()) {
      if (!isSlot(operand) || (keys.length === 1 && keys[0] === column)) continue;
      const cell = `${rows}[start${depth} + ${column}]`;
      this.lines.push(
        this.bound.has(operand) ? `if (${cell} !== ${this.value(operand)}) continue;` : `const ${this.value(operand)} = ${cell};`,
      );
      this.bound.add(operand);
    }
  }

  /** Writes each test and negation as soon as its variables are bound. */
  private filters(): void {
    for (const filter of [...this.clause.tests, ...this.clause.negated]) {
      if (this.written.has(filter) || filter.args.some((operand) => isSlot(operand) && !this.bound.has(operand))) continue;
      this.written.add(filter);
      if ('relation' in filter) {
        // -1, for no row, is the largest number when unsigned.
        this.lines.push(
          `if ((${this.find(filter)} >>> 0) < ${this.hoist(`${this.local(this.feedOf(filter))}.frozen`)}) ${this.skip}`,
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
    return `find${relation.arity}(${[this.local(relation), ...args.map((operand) => this.value(operand))].join(', ')})`;
  }

  private value(operand: Operand): string {
    return isSlot(operand) ? `x${~operand}` : this.hoist(`objects[${this.objects.push(operand) - 1}] | 0`);
  }

  private local(object: object): string {
    return this.hoist(`objects[${this.objects.push(object) - 1}]`);
  }

  private hoist(expression: string): string {
    const name = `c${this.prologue.length}`;
    this.prologue.push(`const ${name} = ${expression};`);
    return name;
  }
}

/** `sources` are in loop order, outermost first. */
export function joinSource(clause: Clause, sources: readonly Source[], feedOf: (pattern: Pattern) => Feed): JoinSource {
  const writer = new JoinWriter(clause, feedOf);
  return { text: writer.write(sources), objects: writer.objects };
}

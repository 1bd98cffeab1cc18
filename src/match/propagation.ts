// Backtracking for dense goals: it keeps the domains arc consistent, and branches on a smallest one.
import { Candidates } from './candidates.js';
import {
  FREE,
  isAtomConstraint,
  type Admits,
  type Assignment,
  type AtomConstraint,
  type Constraint,
  type Network,
} from './constraint.js';
import { Heap } from './heap.js';
import { SLICE, type Work } from '../engine/work.js';

/** A revision reads at most so many rows. It is given up beyond that, so that no domain grows to the size of the data. */
const MAX_ROWS = 2048;

/** A larger domain is narrowed by its neighbours, but does not narrow them. */
const MAX_DRIVER = 64;

/** Scales a domain's size, so that dividing it by a weight keeps the order in whole numbers. */
const PRECISION = 1024;

/** Undefined while any value is possible. A variable is assigned once its domain has one value. */
type Domain = ReadonlySet<number> | undefined;

interface Choice {
  readonly variable: number;
  readonly next: () => number;
  readonly tried: Set<number>;
  /** The length of the trail, and the place in the order, before the choice. */
  readonly mark: number;
  readonly place: number;
}

export class PropagatingSearch {
  private readonly assignment: Assignment;
  private readonly domains: Domain[];
  private readonly trail: { variable: number; domain: Domain }[] = [];
  private readonly pending = new Set<Constraint>();
  /** A variable's degree, plus the failures of its constraints. */
  private readonly weights: number[];
  private open: Heap;
  private steps = 0;
  private readonly isAssigned = (variable: number): boolean => this.assignment[variable] !== FREE;

  /** Where no variable has a domain yet, `order` says which comes next. */
  constructor(
    private readonly network: Network,
    private readonly order: readonly number[],
    private readonly admits: Admits,
  ) {
    this.assignment = new Int32Array(network.size).fill(FREE);
    this.domains = order.map(() => undefined);
    this.weights = network.byVariable.map((constraints) => constraints.length);
    this.open = new Heap(network.size);
  }

  *run(): Work<Assignment | undefined> {
    const choices: Choice[] = [];
    for (let choice = this.choose(0); choice !== undefined; choice = this.choose(choice.place)) {
      while (!(yield* this.tryNext(choice))) {
        this.offer(choice.variable);
        choice = choices.pop();
        if (choice === undefined) return undefined;
      }
      choices.push(choice);
    }
    return this.assignment;
  }

  private choose(from: number): Choice | undefined {
    const mark = this.trail.length;
    if (this.open.size > 8 * this.network.size) {
      this.open = new Heap(this.network.size);
      for (const variable of this.order) this.offer(variable);
    }
    while (this.open.size > 0) {
      const { item: variable, priority } = this.open.pop();
      const domain = this.domains[variable];
      if (domain === undefined || domain.size === 1 || priority < this.priorityOf(variable, domain))
        continue;
      const values = domain.values();
      return {
        variable,
        next: () => values.next().value ?? FREE,
        tried: new Set(),
        mark,
        place: from,
      };
    }
    let place = from;
    while (place < this.order.length && this.isAssigned(this.order[place])) place++;
    if (place === this.order.length) return undefined;
    const variable = this.order[place];
    const candidates = new Candidates(this.network, variable, this.isAssigned);
    return {
      variable,
      next: () => candidates.next(this.assignment),
      tried: new Set(),
      mark,
      place,
    };
  }

  /** Moves on to the choice's next value that survives propagation. */
  private *tryNext({ variable, next, tried, mark }: Choice): Work<boolean> {
    for (;;) {
      this.undo(mark);
      const value = next();
      if (value === FREE) return false;
      this.steps++;
      let consistent = !tried.has(value) && this.admits(variable, value);
      if (consistent) {
        tried.add(value);
        this.narrow(variable, new Set([value]));
      }
      do {
        consistent &&= this.propagate();
        if (this.steps >= SLICE) {
          this.steps = 0;
          yield;
        }
      } while (consistent && this.pending.size > 0);
      if (consistent) return true;
    }
  }

  /** Revises pending constraints for one slice, and tells whether all could hold. */
  private propagate(): boolean {
    for (const constraint of this.pending) {
      this.steps += 8;
      const consistent = isAtomConstraint(constraint)
        ? this.revisePattern(constraint)
        : this.reviseTest(constraint);
      this.pending.delete(constraint);
      if (!consistent) {
        for (const variable of constraint.variables) if (variable >= 0) this.weights[variable]++;
        this.pending.clear();
        return false;
      }
      if (this.steps >= SLICE) break;
    }
    return true;
  }

  private unassignedOf({ variables }: Constraint): number[] {
    return variables.filter(
      (variable, column) =>
        variable >= 0 && !this.isAssigned(variable) && variables.indexOf(variable) === column,
    );
  }

  /** A comparison or a negation narrows its last unassigned variable. */
  private reviseTest(test: Constraint): boolean {
    const { assignment } = this;
    const unassigned = this.unassignedOf(test);
    if (unassigned.length === 0) return test.holds(assignment);
    const [variable] = unassigned;
    const domain = this.domains[variable];
    if (unassigned.length > 1 || domain === undefined) return true;
    const kept = new Set<number>();
    for (const value of domain) {
      assignment[variable] = value;
      if (test.holds(assignment)) kept.add(value);
    }
    assignment[variable] = FREE;
    this.steps += domain.size;
    return this.narrow(variable, kept);
  }

  /** Keeps the values that some row of the atom supports. The rows are found from the smallest domain, the driver. */
  private revisePattern(pattern: AtomConstraint): boolean {
    const { assignment, domains } = this;
    const { variables, constants, relation } = pattern;
    const unassigned = this.unassignedOf(pattern);
    if (unassigned.length === 0) return pattern.holds(assignment);
    const sizeOf = (variable: number): number => domains[variable]?.size ?? Infinity;
    const smallest = unassigned.reduce((best, variable) =>
      sizeOf(variable) < sizeOf(best) ? variable : best,
    );
    const driver = sizeOf(smallest) <= MAX_DRIVER ? smallest : -1;
    if (
      driver < 0 &&
      unassigned.length > 1 &&
      !variables.some((variable) => variable >= 0 && this.isAssigned(variable))
    )
      return true;

    const lookup = this.network.facts.lookup(
      pattern,
      (variable) => variable === driver || this.isAssigned(variable),
    );
    const tuple = variables.map((variable, column) =>
      variable < 0 ? constants[column] : assignment[variable],
    );
    const columns = unassigned.map((variable) => variables.indexOf(variable));
    const supported = unassigned.map(() => new Set<number>());
    const { rows, arity } = relation;
    let read = 0;
    for (const driven of (driver < 0 ? undefined : domains[driver]) ?? [FREE]) {
      for (const column of lookup.columns)
        if (driver >= 0 && variables[column] === driver) tuple[column] = driven;
      for (let row = lookup.first(tuple); row >= 0; row = lookup.next(row, tuple)) {
        this.steps++;
        if (++read > MAX_ROWS) return true;
        let at = 0;
        while (at < columns.length && this.allows(unassigned[at], rows[row * arity + columns[at]]))
          at++;
        if (at === columns.length)
          while (at-- > 0) supported[at].add(rows[row * arity + columns[at]]);
      }
    }
    // A repeated variable was read in its first column only, so a row that assigns it is not yet known to fit.
    return (
      unassigned.every((variable, at) => this.narrow(variable, supported[at])) &&
      (!unassigned.every(this.isAssigned) || pattern.holds(assignment))
    );
  }

  private allows(variable: number, value: number): boolean {
    return this.domains[variable]?.has(value) ?? this.admits(variable, value);
  }

  /** Takes a subset of the variable's domain, and tells whether any value is left. */
  private narrow(variable: number, domain: ReadonlySet<number>): boolean {
    if (domain.size === 0) return false;
    if (domain.size === this.domains[variable]?.size) return true;
    this.trail.push({ variable, domain: this.domains[variable] });
    this.domains[variable] = domain;
    if (domain.size === 1) [this.assignment[variable]] = domain;
    this.offer(variable);
    for (const constraint of this.network.byVariable[variable]) this.pending.add(constraint);
    return true;
  }

  private undo(mark: number): void {
    for (const { variable, domain } of this.trail.splice(mark).reverse()) {
      this.domains[variable] = domain;
      this.assignment[variable] = FREE;
      this.offer(variable);
    }
  }

  private offer(variable: number): void {
    const domain = this.domains[variable];
    if (domain !== undefined && domain.size > 1)
      this.open.push(variable, this.priorityOf(variable, domain));
  }

  private priorityOf(variable: number, domain: ReadonlySet<number>): number {
    return Math.floor((PRECISION * domain.size) / this.weights[variable]);
  }
}

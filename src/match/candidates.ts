import {
  FREE,
  isAtomConstraint,
  shapeOf,
  type Assignment,
  type AtomConstraint,
  type Constraint,
  type Network,
} from './constraint.js';
import type { Lookup } from './lookup.js';

/** How many rows a source gives in its turn. One that ends within its first turn spares the others their indexes. */
const TURN = 32;

/** The rows of one atom under the known variables. Every value that a variable can take is in `column` of one of them. */
interface Source {
  readonly pattern: AtomConstraint;
  readonly column: number;
  lookup?: Lookup;
  tuple?: number[];
  row: number;
}

/**
 * The values to try for one variable, some of them more than once. It takes rows from the variable's atoms in turns,
 * and ends when any of them does: so it costs what the most selective atom does, and nothing is counted beforehand.
 */
export class Candidates {
  /** Whether a known variable narrows the values. */
  readonly tied: boolean;
  /** The constraints whose other variables are all known. */
  readonly decided: Constraint[];
  private readonly sources: Source[];
  private taken = 0;

  constructor(
    private readonly network: Network,
    variable: number,
    private readonly known: (variable: number) => boolean,
  ) {
    const constraints = network.byVariable[variable];
    const isTied = ({ variables }: Constraint): boolean =>
      variables.some((other) => other >= 0 && known(other));
    const isDecided = ({ variables }: Constraint): boolean =>
      variables.every((other) => other < 0 || other === variable || known(other));
    const patterns = constraints.filter(isAtomConstraint);
    const tied = patterns.filter(isTied);
    this.tied = tied.length > 0;
    this.decided = constraints.filter(isDecided);
    const loose = patterns.filter(
      (pattern) => !isTied(pattern) && (!this.tied || isDecided(pattern)),
    );
    const distinct =
      loose.length > 2
        ? new Map(
            loose.map((pattern) => [
              `${pattern.variables.indexOf(variable)} ${shapeOf(pattern)}`,
              pattern,
            ]),
          ).values()
        : loose;
    this.sources = [...tied, ...distinct].map((pattern) => ({
      pattern,
      column: pattern.variables.indexOf(variable),
      lookup: undefined,
      tuple: undefined,
      row: -1,
    }));
  }

  restart(): void {
    this.taken = 0;
  }

  /** A value, or FREE at the end. The known variables must keep their values from one restart to the next. */
  next(assignment: Assignment): number {
    const turn = Math.floor(this.taken / TURN);
    const source = this.sources[turn % this.sources.length];
    const { variables, constants, relation } = source.pattern;
    const lookup = (source.lookup ??= this.network.facts.lookup(source.pattern, this.known));
    const tuple = (source.tuple ??= constants.slice());
    if (turn < this.sources.length && this.taken % TURN === 0) {
      for (const column of lookup.columns)
        if (variables[column] >= 0) tuple[column] = assignment[variables[column]];
      source.row = lookup.first(tuple);
    } else {
      source.row = lookup.next(source.row, tuple);
    }
    this.taken++;
    return source.row < 0 ? FREE : relation.rows[source.row * relation.arity + source.column];
  }

  /** Tests the decided constraints. One that fails is tried first the next time. */
  accepts(assignment: Assignment): boolean {
    const { decided } = this;
    for (let at = 0; at < decided.length; at++) {
      const constraint = decided[at];
      if (constraint.holds(assignment)) continue;
      decided[at] = decided[0];
      decided[0] = constraint;
      return false;
    }
    return true;
  }
}

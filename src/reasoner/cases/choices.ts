import type { Region } from '../../datatypes/regions.js';
import type { Budget } from '../../engine/budget.js';
import { LimitError } from '../../logic/errors.js';
import { Sat, type Literal } from '../../match/sat.js';
import type { Range } from './open.js';
import type { Guess } from './suppositions.js';
import type { ValueSupply } from './values.js';

/** The search gives up on a term once it has tried this many values for it. */
const MOST_VALUES_TRIED = 1024;

/** Guesses that cannot all be right in the model sought. */
export type Conflict = readonly Guess[];

/** A term that some conflict mentions. */
interface Disputed {
  readonly conflicts: Conflict[];
  /** The values that those conflicts mention. Any other value of a region is as good as the next. */
  readonly tried: Map<Region, Set<number>>;
  triedCount: number;
}

export function fallsUnder(guess: Guess, { region, value }: Guess): boolean {
  return guess.region === region && (value === undefined || guess.value === value);
}

/** Of these guesses about one term, those that between them leave it nothing else to be. Undefined if something is left. */
export function covering(guesses: readonly Guess[], { regions }: Range): Guess[] | undefined {
  const byRegion = regions.map((region) => {
    const own = guesses.filter((guess) => guess.region === region);
    const values = new Set(own.flatMap(({ value }) => value ?? []));
    return values.size === region.size ? own : own.filter(({ value }) => value === undefined);
  });
  return byRegion.every((own) => own.length > 0) ? byRegion.flat() : undefined;
}

/** One guess for each open term, kept clear of all the known conflicts. */
export class Choices {
  readonly guesses = new Map<number, Guess>();
  readonly conflicts: Conflict[] = [];
  /** All that each term may denote, in any case. */
  readonly ranges = new Map<number, Range>();
  private readonly disputed = new Map<number, Disputed>();
  /** Loaded only when no change to one term resolves a conflict. It has a variable for each region and each tried value of a disputed term. */
  private sat?: Sat;
  private readonly variables = new Map<number, Map<Region | number, Literal>>();
  private encoded = 0;

  constructor(
    private readonly supply: ValueSupply,
    private readonly budget: Budget,
    private readonly show: (term: number) => string,
  ) {}

  isDisputed(term: number): boolean {
    return this.disputed.has(term);
  }

  forbid(conflict: Conflict): void {
    this.conflicts.push(conflict);
    for (const { term, region, value } of conflict) {
      let dispute = this.disputed.get(term);
      if (dispute === undefined)
        this.disputed.set(term, (dispute = { conflicts: [], tried: new Map(), triedCount: 0 }));
      dispute.conflicts.push(conflict);
      const tried = dispute.tried.get(region) ?? new Set();
      if (value === undefined || tried.has(value)) continue;
      dispute.tried.set(region, tried.add(value));
      if (++dispute.triedCount > MOST_VALUES_TRIED)
        throw new LimitError(
          `reasoning by cases reached its limit of ${MOST_VALUES_TRIED} values for ${this.show(term)}`,
        );
    }
  }

  /** Changes guesses until these conflicts are resolved too. False if no guesses avoid every conflict. */
  async resolve(conflicts: readonly Conflict[]): Promise<boolean> {
    const movable = (conflict: Conflict): boolean =>
      !this.arises(conflict) || conflict.some(({ term }) => this.move(term));
    const stuck = conflicts.find((conflict) => !movable(conflict));
    return (
      stuck === undefined || (!stuck.some(({ term }) => this.isHopeless(term)) && this.solve())
    );
  }

  /** A guess in the region, with none of these values. Undefined if it has no other. */
  guessBeside(
    term: number,
    region: Region,
    values: ReadonlySet<number> = new Set(),
  ): Guess | undefined {
    if (values.size > 0 && values.size >= region.size) return undefined;
    let value = this.supply.next(region);
    while (value !== undefined && values.has(value)) value = this.supply.next(region);
    return { term, region, value };
  }

  private arises(conflict: Conflict): boolean {
    return conflict.every((guess) => fallsUnder(this.guesses.get(guess.term)!, guess));
  }

  /** Whether the term has a conflict of its own whatever it denotes. */
  private isHopeless(term: number): boolean {
    const own = this.disputed.get(term)!.conflicts.filter((conflict) => conflict.length === 1);
    return covering(own.flat(), this.ranges.get(term)!) !== undefined;
  }

  /** Tries to find the term a guess under which none of its conflicts arises, in the other regions first. */
  private move(term: number): boolean {
    const { conflicts, tried } = this.disputed.get(term)!;
    const { regions } = this.ranges.get(term)!;
    const old = this.guesses.get(term)!;
    for (let step = 1, start = regions.indexOf(old.region); step <= regions.length; step++) {
      const region = regions[(start + step) % regions.length];
      const untried = this.guessBeside(term, region, tried.get(region));
      for (const guess of untried
        ? [untried]
        : Array.from(tried.get(region)!, (value) => ({ term, region, value }))) {
        this.guesses.set(term, guess);
        if (!conflicts.some((conflict) => this.arises(conflict))) return true;
      }
    }
    this.guesses.set(term, old);
    return false;
  }

  private async solve(): Promise<boolean> {
    const sat = (this.sat ??= await Sat.create(this.budget));
    for (; this.encoded < this.conflicts.length; this.encoded++)
      sat.add(this.conflicts[this.encoded].map((guess) => -this.variableOf(guess, sat)));
    if (!(await sat.solve())) return false;
    // Conflicts only forbid, so of the options that a solution leaves a term, any will do.
    for (const [term, variables] of this.variables) {
      const allowed = (option: Region | number): boolean => sat.holds(variables.get(option)!);
      const old = this.guesses.get(term)!;
      const region = allowed(old.region)
        ? old.region
        : this.ranges.get(term)!.regions.find(allowed)!;
      const tried = this.disputed.get(term)!.tried.get(region);
      if (region === old.region && (old.value === undefined || !tried?.has(old.value))) continue;
      this.guesses.set(
        term,
        this.guessBeside(term, region, tried) ?? { term, region, value: [...tried!].find(allowed) },
      );
    }
    return true;
  }

  /** A term lies in one of its regions. It has one of a region's tried values only once they are all that there are. */
  private variableOf({ term, region, value }: Guess, sat: Sat): Literal {
    let variables = this.variables.get(term);
    if (variables === undefined) {
      this.variables.set(
        term,
        (variables = new Map(
          this.ranges.get(term)!.regions.map((option) => [option, sat.variable()]),
        )),
      );
      sat.add([...variables.values()]);
    }
    if (value === undefined) return variables.get(region)!;
    if (!variables.has(value)) {
      variables.set(value, sat.variable());
      const values = Array.from(this.disputed.get(term)!.tried.get(region)!, (other) =>
        variables.get(other),
      );
      if (values.length === region.size && values.every((variable) => variable !== undefined))
        sat.add([-variables.get(region)!, ...values]);
    }
    return variables.get(value)!;
  }
}

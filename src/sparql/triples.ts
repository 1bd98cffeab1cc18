import { hasDatatypes } from '../datatypes/recognized.js';
import type { Budget } from '../engine/budget.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import { Index } from '../engine/storage/index-chains.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { variablesOf } from '../logic/atom.js';
import { inputError, type Report } from '../logic/errors.js';
import { data } from '../logic/molecule.js';
import { constant, variable } from '../logic/term.js';
import { isIriText } from '../logic/term-text.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import { Turns } from '../reasoner/turns.js';
import { attempt } from './attempt.js';
import { legalMatches } from './basic.js';

/** In a pattern: any term. */
export const ANY = -1;

/** A subject, a property and an object, each an id or ANY. */
export type TriplePattern = readonly number[];

const COLUMNS = [0, 1, 2];
const mayHaveSpellings = (dictionary: Dictionary, id: number): boolean =>
  dictionary.isLiteral(id) || dictionary.isTriple(id);

/** After so many questions about one property, or about none, it pays to derive all its triples. */
const QUESTIONS_BEFORE_WIDENING = 8;
const MOST_SLICES = 1 << 12;

/** All the triples of one pattern, indexed as narrower patterns need. */
class Slice {
  private readonly indexes = new Map<string, Index>();

  constructor(
    private readonly pattern: TriplePattern,
    private readonly table: Table,
  ) {}

  select(pattern: TriplePattern): Table {
    const { table } = this;
    const columns = COLUMNS.filter((column) => pattern[column] !== this.pattern[column]);
    if (columns.length === 0) return table;
    const index = this.indexes.get(columns.join()) ?? new Index(table, columns);
    this.indexes.set(columns.join(), index);
    index.extend(table.size);
    const selected = new TableBuilder(3);
    for (let row = index.first(pattern); row >= 0; row = index.next(row, pattern))
      selected.push(table.rows, 3 * row);
    return selected;
  }
}

/**
 * The legal triples that the data entails, by pattern. Each pattern is a question to the reasoner, so the closure is not computed
 * for a few triples; the answers are kept, and serve narrower patterns.
 */
export class EntailedTriples {
  /** Why triples may have been missing so far. */
  incomplete?: string;
  private readonly slices = new Map<string, Slice>();
  private readonly questions = new Map<number, number>();
  private readonly tooLarge = new Set<string>();
  /**
   * Terms that a wider pattern's triples hold as they are. A new name, or another spelling of a value,
   * has entailed triples too, but only a question that names it finds them.
   */
  private settled?: Uint8Array;
  private readonly turns = new Turns();
  /** The last call's limit on facts. Whatever is kept was found under this one, or a higher one. */
  private maxFacts = Infinity;

  constructor(
    private readonly reasoner: Reasoner,
    private readonly report?: Report,
  ) {}

  match(pattern: TriplePattern, budget: Budget): Promise<Table> {
    return this.inTurn(
      budget,
      async () => (await this.known(pattern, budget)) ?? this.derive(pattern, budget),
    );
  }

  /** Undefined where there are far more triples than the input has. */
  count(pattern: TriplePattern, budget: Budget): Promise<number | undefined> {
    return this.inTurn(
      budget,
      async () =>
        ((await this.known(pattern, budget)) ?? (await this.deriveIfSmall(pattern, budget)))?.size,
    );
  }

  /** So that a question can use the answers to those that were put before it, but for what a lower limit may have cut short. */
  private inTurn<T>(budget: Budget, work: () => Promise<T>): Promise<T> {
    return this.turns.take(budget, () => {
      if (budget.maxFacts > this.maxFacts) {
        this.tooLarge.clear();
        if (this.incomplete !== undefined) this.slices.clear();
      }
      this.maxFacts = budget.maxFacts;
      return work();
    });
  }

  private async known(pattern: TriplePattern, budget: Budget): Promise<Table | undefined> {
    const [subject, property, object] = pattern.map((id) =>
      this.settledTerms()[id] === 1 ? [id, ANY] : [id],
    );
    const wider = subject.flatMap((s) =>
      property.flatMap((p) => object.map((o) => [s, p, o].join())),
    );
    const find = (): Slice | undefined =>
      this.slices.get(wider.find((key) => this.slices.has(key)) ?? '');
    const wide = [ANY, pattern[1], ANY];
    if (find() === undefined && wider.includes(wide.join())) {
      const questions = (this.questions.get(pattern[1]) ?? 0) + 1;
      this.questions.set(pattern[1], questions);
      if (questions > QUESTIONS_BEFORE_WIDENING) await this.deriveIfSmall(wide, budget);
    }
    return find()?.select(pattern);
  }

  private async deriveIfSmall(pattern: TriplePattern, budget: Budget): Promise<Table | undefined> {
    if (this.tooLarge.has(pattern.join())) return undefined;
    const table = await attempt(this.reasoner, budget, (allowance) =>
      this.derive(pattern, allowance),
    );
    if (table === undefined) this.tooLarge.add(pattern.join());
    return table;
  }

  private async derive(pattern: TriplePattern, budget: Budget): Promise<Table> {
    const { dictionary } = this.reasoner.problem.graph;
    const table = new TableBuilder(3);
    if (pattern[1] !== ANY && !isIriText(dictionary.text(pattern[1]))) return table;
    const [subject, property, object] = pattern.map((id, column) =>
      id === ANY ? variable(`v${column}`) : constant(dictionary.text(id)),
    );
    const body = [data(subject, property, object)];
    const {
      table: matches,
      consistent,
      incomplete,
    } = await legalMatches(
      this.reasoner,
      { pattern: body, projected: [...variablesOf(body)] },
      budget,
    );
    if (consistent === false)
      throw inputError('the data is inconsistent, so it entails every triple');
    // Triples that are missing for want of time must not be kept.
    if (incomplete !== undefined) budget.check();
    if (incomplete !== undefined && incomplete !== this.incomplete)
      this.report?.({ severity: 'warning', message: `triples may be missing: ${incomplete}` });
    this.incomplete = incomplete ?? this.incomplete;

    const settled = this.settledTerms();
    const matchesByValue = hasDatatypes(this.reasoner.problem.program);
    const open = COLUMNS.filter((column) => pattern[column] === ANY);
    const triple = [...pattern];
    table.reserve(matches.size);
    for (let row = 0, at = 0; row < matches.size; row++) {
      for (const column of open) {
        const id = (triple[column] = matches.rows[at++]);
        if (!pattern.includes(id) && !(matchesByValue && mayHaveSpellings(dictionary, id)))
          settled[id] = 1;
      }
      table.push(triple);
    }
    if (this.slices.size === MOST_SLICES) this.slices.clear();
    this.slices.set(pattern.join(), new Slice(pattern, table));
    return table;
  }

  private settledTerms(): Uint8Array {
    const { dictionary, triples } = this.reasoner.problem.graph;
    if (this.settled === undefined) {
      this.settled = new Uint8Array(dictionary.size);
      for (const id of triples.rows.subarray(0, 3 * triples.size))
        if (!mayHaveSpellings(dictionary, id)) this.settled[id] = 1;
    }
    return this.settled;
  }
}

import { givenCount, type Embedding } from '../../embedding/embed.js';
import type { Problem } from '../../embedding/problem.js';
import type { Evaluator } from '../../engine/evaluator.js';
import { Moves } from '../../engine/storage/moves.js';
import { Relation } from '../../engine/storage/relation.js';
import type { Table } from '../../engine/storage/table.js';
import { StartOver } from '../../engine/updates/effort.js';
import type { StoredFact } from '../../engine/updates/support.js';
import { isLegalTriple } from '../../logic/legal.js';
import { DATA } from '../../logic/molecule.js';
import { rowsIn } from '../listing/rows.js';
import type { PendingChanges, Touched } from './changes.js';
import type { TermsInUse } from './terms-in-use.js';

/** Normalized rows that join and leave one relation's given rows. */
interface Turnover {
  readonly coming: Relation;
  readonly going: Relation;
}

const tableOf = ({ graph, tables }: Problem, predicate: string): Table | undefined =>
  predicate === DATA ? graph.triples : tables?.get(predicate);

/** One change of a model's input. The given rows of a relation come first, before and after it. */
export class InputRows {
  private readonly turnovers = new Map<Relation, Turnover>();

  /** Admits the new terms, and leaves the rest to be done. The embedding has its new problem. */
  constructor(
    private readonly embedding: Embedding,
    private readonly terms: TermsInUse,
    { byPredicate }: PendingChanges,
  ) {
    const { database, problem } = embedding;
    if (problem.tables?.has(DATA)) throw new StartOver('triples come from a table too');
    for (const [predicate, { rows }] of byPredicate)
      if ((database.find(predicate) ?? rows).arity !== rows.arity)
        throw new StartOver('a predicate has another arity');
    terms.admit([...byPredicate.values()]);
    for (const [predicate, touched] of byPredicate) {
      const relation = database.relation(predicate, touched.rows.arity);
      this.turnovers.set(relation, this.turnoverOf(relation, touched));
    }
    for (const { coming } of this.turnovers.values()) terms.count(coming, 1);
    for (const { going } of this.turnovers.values()) terms.count(going, -1);
    const triples = this.turnovers.get(database.relation(DATA, 3))?.coming;
    const isLegal = ([subject, property]: Int32Array): boolean =>
      isLegalTriple(database.dictionary, subject, property);
    if (!embedding.isLegal || (triples && !rowsIn(triples).every(isLegal)))
      embedding.isLegal = undefined;
  }

  isGiven({ relation, row }: StoredFact): boolean {
    return (
      row < givenCount(this.embedding, relation.name) &&
      !this.turnovers.get(relation)?.going.has(relation.rows, row * relation.arity)
    );
  }

  /** The rows that are no longer given. They may still be derived. */
  get withdrawn(): StoredFact[] {
    return [...this.turnovers].flatMap(([relation, { going }]) =>
      rowsIn(going).map((tuple) => ({ relation, row: relation.find(tuple) })),
    );
  }

  /** Plans to put the withdrawn rows behind the given ones, and counts them as derived. */
  demote(): Map<Relation, Moves> {
    const planned = new Map<Relation, Moves>();
    for (const { relation, row } of this.withdrawn) {
      if (!planned.has(relation)) planned.set(relation, new Moves(relation.size));
      planned.get(relation)!.moveTo(row, this.setGivenCount(relation, -1));
    }
    for (const { going } of this.turnovers.values()) going.truncate(0);
    return planned;
  }

  /** Stores the new rows, as if they were derived. */
  store(): void {
    for (const [relation, { coming }] of this.turnovers)
      for (const tuple of rowsIn(coming)) relation.add(tuple);
  }

  /** Puts the new rows among the given ones. Only at the fixpoint. */
  promote(evaluator: Evaluator): void {
    for (const [relation, { coming }] of this.turnovers) {
      if (coming.size === 0) continue;
      const moves = new Moves(relation.size);
      for (const tuple of rowsIn(coming))
        moves.moveTo(relation.find(tuple), this.setGivenCount(relation, 1) - 1);
      evaluator.rearrange(relation, moves);
      coming.truncate(0);
    }
  }

  private setGivenCount(relation: Relation, step: number): number {
    const count = givenCount(this.embedding, relation.name) + step;
    if (relation.name === DATA) this.embedding.inputSize = count;
    else this.embedding.tableSizes.set(relation.name, count);
    return count;
  }

  private turnoverOf(relation: Relation, { rows, signs }: Touched): Turnover {
    const { vocabulary } = this.embedding;
    const [coming, going, doubtful] = [0, 1, 2].map(() => new Relation('', relation.arity));
    const settle = (tuple: Int32Array, isGiven: boolean): void => {
      const wasGiven = relation.find(tuple) >>> 0 < givenCount(this.embedding, relation.name);
      if (isGiven !== wasGiven) (isGiven ? coming : going).add(tuple);
    };
    for (const [row, written] of rowsIn(rows).entries()) {
      if (signs[row] === 0) continue;
      const tuple = written.map((id) => vocabulary.constantOf(id));
      if (tuple.some((id) => vocabulary.varied.has(id))) doubtful.add(tuple);
      else settle(tuple, signs[row] > 0);
    }
    const found = this.spelledInInput(relation.name, doubtful);
    for (const tuple of rowsIn(doubtful)) settle(tuple, found.has(tuple));
    return { coming, going };
  }

  /** Those of the rows that the input has in any spelling. */
  private spelledInInput(predicate: string, wanted: Relation): Relation {
    const { problem, vocabulary } = this.embedding;
    const { arity } = wanted;
    const found = new Relation('', arity);
    if (wanted.size === 0) return found;
    const { rows, size } = tableOf(problem, predicate) ?? found;
    const tuple = new Int32Array(arity);
    for (let start = 0; start < size * arity; start += arity) {
      for (let column = 0; column < arity; column++)
        tuple[column] = vocabulary.constantOf(rows[start + column]);
      if (wanted.has(tuple)) found.add(tuple);
    }
    return found;
  }
}

import type { Embedding } from '../../embedding/embed.js';
import { grown, integers } from '../../engine/storage/arrays.js';
import type { Table } from '../../engine/storage/table.js';
import type { InstalledRule } from '../../engine/evaluator.js';
import { isSlot } from '../../engine/joins/clause.js';
import { StartOver } from '../../engine/updates/effort.js';
import { Instances } from '../../engine/updates/instances.js';
import type { StoredFact } from '../../engine/updates/support.js';
import { computes } from '../../logic/atom.js';
import { DATA } from '../../logic/molecule.js';
import { makesTerms, mapRuleTerms } from '../../logic/rule.js';
import { isConstant } from '../../logic/term.js';
import { rowsIn } from '../listing/rows.js';
import type { Touched } from './changes.js';

/**
 * Keeps the vocabulary as a fresh load would make it: a term leaves with its last use. The constant
 * of a value is its first spelling, so where that changes, the model must start over.
 */
export class TermsInUse {
  /** By constant: how often the given rows hold it, also inside a triple term. */
  private uses: Int32Array;
  /** The constants that the rules or the regime name. */
  private readonly stated: Set<number>;
  private readonly computes: boolean;
  private readonly makesTerms: boolean;
  /** Since the change began: the constants that have lost their last use in the input. */
  private unused = new Set<number>();

  constructor(private readonly embedding: Embedding) {
    const { database, program, vocabulary, inputSize, tableSizes } = embedding;
    this.uses = integers(database.dictionary.size);
    for (const [predicate, size] of [[DATA, inputSize] as const, ...tableSizes]) {
      const relation = database.find(predicate);
      if (relation !== undefined) this.count({ ...relation, size }, 1, false);
    }
    this.stated = new Set(vocabulary.ownNames);
    for (const rule of program.rules) {
      mapRuleTerms(rule, (term) => {
        if (isConstant(term))
          this.withParts(database.dictionary.intern(term.text), (id) => this.stated.add(id));
        return term;
      });
    }
    this.computes = program.rules.some(({ body }) => body.some(computes));
    this.makesTerms = program.rules.some(makesTerms);
  }

  /** Begins a change, and admits the terms that come with it. */
  admit(changes: readonly Touched[]): void {
    const { vocabulary, calculator } = this.embedding;
    this.unused = new Set();
    const [touched, canonical] = [new Set<number>(), new Set<number>()];
    for (const { rows, signs } of changes) {
      for (const [row, tuple] of rowsIn(rows).entries()) {
        for (const id of tuple) {
          this.withParts(id, (part) => {
            if (signs[row] !== 0 || vocabulary.isAdmitted(part)) touched.add(part);
            if (signs[row] > 0 && this.computes && vocabulary.constantOf(part) < 0)
              if (calculator.canonicalId(part) !== part)
                canonical.add(calculator.canonicalId(part));
          });
          if (signs[row] > 0 && vocabulary.admit(id, 'data') !== id)
            this.embedding.respelled = true;
        }
      }
    }
    // A value on its way through a rule has no constant yet, and goes by its canonical form.
    this.refuseStored(canonical);
    this.checkSpellings(
      [...touched].filter((id) => vocabulary.varied.has(vocabulary.constantOf(id))),
    );
  }

  /** Counts these given rows in or out. */
  count({ rows, size, arity }: Table, step: 1 | -1, isChange = true): void {
    const { vocabulary, database } = this.embedding;
    if (this.uses.length < database.dictionary.size)
      this.uses = grown(this.uses, database.dictionary.size);
    const { uses } = this;
    const take = (id: number): void => {
      uses[id] += step;
      if (!isChange || uses[id] !== Math.max(0, step)) return;
      const isStated = this.stated.has(id);
      if (vocabulary.witnesses.has(id) || (step < 0 && isStated && vocabulary.isIllTyped(id)))
        throw new StartOver('the input shares a literal with the regime or the rules');
      if (step < 0 && !isStated) this.unused.add(id);
    };
    const hasParts = vocabulary.tripleTerms.size > 0;
    for (let cell = 0; cell < size * arity; cell++) {
      if (hasParts) this.withParts(rows[cell], take);
      else take(rows[cell]);
    }
  }

  /** For a built-in fact about a term: whether it needs no rule to make the term. Else undefined. */
  isGiven({ relation, row }: StoredFact): boolean | undefined {
    const { vocabulary } = this.embedding;
    if (!relation.name.startsWith('$')) return undefined;
    if (!vocabulary.descriptions.includes(relation)) return true;
    const id = relation.rows[row * relation.arity];
    if (this.uses[id] > 0 || this.stated.has(id) || vocabulary.witnesses.has(id)) return true;
    if (vocabulary.varied.has(id) || (this.makesTerms && vocabulary.tripleTerms.size > 0))
      throw new StartOver('a computed term has parts, or several spellings');
    return false;
  }

  /** The built-in facts about the terms that the input no longer uses. */
  get withdrawn(): StoredFact[] {
    const facts: StoredFact[] = [];
    for (const relation of this.unused.size > 0 ? this.embedding.vocabulary.descriptions : []) {
      const index = relation.index([0]);
      for (const id of this.unused)
        for (let row = index.first([id]); row >= 0; row = index.next(row, [id]))
          facts.push({ relation, row });
    }
    return facts;
  }

  /** Says that the built-in facts about a term rest on a rule that concludes it. */
  justificationsBy({ clause, views }: InstalledRule): Instances[] {
    const { vocabulary, database } = this.embedding;
    const { head, body, calculations } = clause;
    const last = Math.min(0, ...[head, ...body, ...calculations].flatMap(({ args }) => args));
    return vocabulary.descriptions.flatMap((relation) =>
      [...new Set(head.args.filter(isSlot))].map((term) => {
        const args = Array.from({ length: relation.arity }, (_, at) =>
          at === 0 ? term : last - at,
        );
        // The rule's head binds the inputs from which the term was computed.
        const described = { ...clause, head: { relation, args }, body: [...body, head] };
        return new Instances(described, database.compare, views);
      }),
    );
  }

  /** Forgets the terms whose built-in facts are about to go, and those that never had any. */
  forget(going: readonly StoredFact[]): void {
    const { vocabulary } = this.embedding;
    for (const { relation, row } of going)
      if (vocabulary.descriptions.includes(relation))
        vocabulary.forget(relation.rows[row * relation.arity]);
    // A term without built-in facts does no harm, and a rule may be making it still.
    if (!this.makesTerms) for (const id of this.unused) vocabulary.forget(id);
  }

  /** Ends the change. A value that is now only computed must go by its canonical form. */
  finish(): void {
    const { vocabulary, calculator } = this.embedding;
    if (!this.computes) return;
    const odd = [...this.unused].filter((id) => calculator.canonicalId(id) !== id);
    this.refuseStored(new Set(odd));
    for (const id of odd) vocabulary.forget(id);
  }

  private withParts(id: number, take: (id: number) => void): void {
    const { vocabulary, database } = this.embedding;
    take(id);
    if (database.dictionary.isTriple(id))
      for (const part of vocabulary.partsOf(id)) this.withParts(part, take);
  }

  private refuseStored(ids: ReadonlySet<number>): void {
    if (ids.size === 0) return;
    const { database } = this.embedding;
    const marks = new Uint8Array(database.dictionary.size);
    for (const id of ids) marks[id] = 1;
    for (const { rows, size, arity, name } of database.relations)
      for (let cell = 0; cell < size * arity && !name.endsWith('.folds'); cell++)
        if (marks[rows[cell]] === 1) throw new StartOver('a computed value changes its spelling');
  }

  /** Each of these spellings must still be in the input, and its value's constant the first there. */
  private checkSpellings(spellings: readonly number[]): void {
    if (spellings.length === 0) return;
    const { problem, vocabulary, database } = this.embedding;
    const missing = new Set(spellings);
    const unmet = new Set(spellings.map((id) => vocabulary.constantOf(id)));
    const seen = new Uint8Array(database.dictionary.size);
    const meet = (id: number): void => {
      missing.delete(id);
      const constant = vocabulary.constantOf(id);
      if (unmet.delete(constant) && constant !== id)
        throw new StartOver('a value changes its constant');
    };
    for (const { rows, size, arity } of [
      problem.graph.triples,
      ...(problem.tables?.values() ?? []),
    ]) {
      for (let cell = 0; cell < size * arity && missing.size > 0; cell++) {
        if (seen[rows[cell]] === 0) this.withParts(rows[cell], meet);
        seen[rows[cell]] = 1;
      }
    }
    if (missing.size > 0) throw new StartOver('a spelling of a value is gone');
  }
}

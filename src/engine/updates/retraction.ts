import type { Rule } from '../../logic/rule.js';
import type { Evaluator, InstalledRule } from '../evaluator.js';
import { clauseOf, type Absence } from '../joins/clause.js';
import type { Database } from '../storage/database.js';
import { Moves } from '../storage/moves.js';
import { Relation } from '../storage/relation.js';
import { TableBuilder, type Table } from '../storage/table.js';
import type { Effort } from './effort.js';
import { Instances } from './instances.js';
import { agrees } from './atom-rows.js';
import type { StoredFact } from './support.js';

/** By relation: rows that are no longer in it. */
export type Lost = ReadonlyMap<Relation, Table>;

/**
 * Takes facts out of an evaluator's model. The evaluator must be at its fixpoint, and its marks are
 * void afterwards.
 */
export class Retraction {
  private readonly instances = new WeakMap<object, Instances>();
  /** The rows of the evaluator's first so many facts. */
  private readonly stated = { count: 0, rows: new Map<Relation, Relation>() };

  constructor(
    private readonly evaluator: Evaluator,
    private readonly database: Database,
  ) {}

  /** All that a stored fact may rest on. A retired rule is among them, since its facts stay. */
  get rules(): Instances[] {
    const { evaluator, database } = this;
    const justifying = (rule: Rule): Instances =>
      this.remembered(rule, () => new Instances(clauseOf(rule, database), database.compare));
    return [
      ...evaluator.installed.map((installed) => this.instancesOf(installed)),
      ...evaluator.procedures.flatMap(({ justifications }) => justifications.map(justifying)),
    ];
  }

  instancesOf(installed: InstalledRule): Instances {
    const { clause, views } = installed;
    return this.remembered(installed, () => new Instances(clause, this.database.compare, views));
  }

  /** Whether the program itself states the fact. */
  isStated({ relation, row }: StoredFact): boolean {
    const { facts } = this.evaluator;
    const { rows } = this.stated;
    while (this.stated.count < facts.length) {
      const { head } = clauseOf(facts[this.stated.count++], this.database);
      if (!rows.has(head.relation)) rows.set(head.relation, new Relation('', head.args.length));
      rows.get(head.relation)!.add(head.args);
    }
    return rows.get(relation)?.has(relation.rows, row * relation.arity) ?? false;
  }

  /** The stored conclusions of the instances that negate one of the relation's rows from `first` on. */
  *contradictedBy(relation: Relation, first: number, effort: Effort): Iterable<StoredFact> {
    for (const [installed, atom] of this.negating(relation)) {
      const rule = this.instancesOf(installed);
      for (let row = first; atom.isFrozen && row < relation.size; row++) {
        for (const head of rule.conclusionsOf(atom, relation.rows, row * relation.arity, effort))
          yield { relation: rule.clause.head.relation, row: head };
      }
    }
  }

  /** Removes the facts. `planned` holds other moves to make at the same time. */
  remove(facts: readonly StoredFact[], planned: ReadonlyMap<Relation, Moves>): Lost {
    const lost = new Map<Relation, TableBuilder>();
    const moves = new Map(planned);
    for (const { relation, row } of facts) {
      if (!lost.has(relation)) lost.set(relation, new TableBuilder(relation.arity));
      if (!moves.has(relation)) moves.set(relation, new Moves(relation.size));
      lost.get(relation)!.push(relation.rows, row * relation.arity);
      moves.get(relation)!.remove(row);
    }
    for (const [relation, own] of moves) this.evaluator.rearrange(relation, own);
    return lost;
  }

  /** Adds what the lost rows had made needless or impossible. The next run goes on from there. */
  makeUpFor(lost: Lost, effort: Effort): void {
    const { evaluator } = this;
    const firings: [InstalledRule, number[]][] = [];
    for (const [relation, { rows, size, arity }] of lost) {
      for (const [installed, atom] of this.negating(relation)) {
        const rule = this.instancesOf(installed);
        if (evaluator.retired.has(installed.rule) || !rule.isLive) continue;
        for (let row = 0; row < size; row++) {
          if (!agrees(atom.args, rows, row * arity)) continue;
          for (const head of rule.firingsWithout(atom, rows, row * arity, effort))
            firings.push([installed, head]);
        }
      }
    }
    for (const [installed, head] of firings) evaluator.conclude(installed, head);
    for (const procedure of evaluator.procedures) {
      const rows = lost.get(procedure.output);
      if (rows !== undefined) procedure.makeUpFor(rows);
    }
  }

  private *negating(relation: Relation): Iterable<[InstalledRule, Absence]> {
    for (const installed of this.evaluator.installed)
      for (const atom of installed.clause.negated)
        if (atom.relation === relation) yield [installed, atom];
  }

  private remembered(key: object, make: () => Instances): Instances {
    if (!this.instances.has(key)) this.instances.set(key, make());
    return this.instances.get(key)!;
  }
}

// Drops the facts that a clash can do without. The rules are compiled once, on a model with no data,
// and each set of facts is tried in it and taken back.
import { List } from 'immutable';
import type { Budget } from '../engine/budget.js';
import { atom, isAtom, type Atom } from '../logic/atom.js';
import type { Goal } from '../logic/program.js';
import { isConstraint, isFact, type Rule } from '../logic/rule.js';
import { Graph } from '../rdf/graph.js';
import { Chase } from '../reasoner/chase/chase.js';
import { Reasoner } from '../reasoner/reasoner.js';
import { rowsIn } from '../reasoner/listing/rows.js';
import type { Scope } from '../reasoner/scope.js';
import type { Workspace } from '../reasoner/workspace.js';
import { instanceAtom, isMadeUp, type Instance } from './instances.js';
import type { Monotone } from './monotone.js';
import type { Causes } from './results.js';
import { Shapes, type Part } from './shapes.js';
import { isAxiomatic, type Leaf } from './tracer.js';

/** More facts than this are left as the proof has them. */
const MOST_LEAVES = 5000;
/** The chase may go this much deeper than the proof's. */
const SPARE_DEPTH = 4;
const SPARE_FACTS = 1 << 16;
const ANY = -1;

export interface Task {
  readonly leaves: readonly Leaf[];
  /** Facts that are always there. */
  readonly given?: readonly Part[];
  /** Left out, any clash will do. */
  readonly instance?: Instance;
  /** How many times an `exists` rule fires in the proof. */
  readonly witnesses: number;
}

export interface Kept extends Causes {
  readonly causes: readonly Leaf[];
}

export class Minimizer {
  private readonly shapes: Shapes;
  /** By shape, the places of the leaves that stay. */
  private readonly known = new Map<string, number[]>();

  /** Runs `work` with a minimizer for the facts of `whole`. A goal's names are there in every trial. */
  static open<T>(
    whole: Scope,
    { rules, judged }: Monotone,
    goal: Goal,
    budget: Budget,
    work: (minimizer: Minimizer) => Promise<T>,
  ): Promise<T> {
    const { problem, plan, dictionary } = whole;
    const heads = plan.constraints.map(({ rule }, serial) => instanceAtom(rule, serial));
    const unused = heads.values();
    const withoutInput = (rule: Rule): Rule[] => {
      if (isConstraint(rule)) return [{ ...rule, head: [unused.next().value!] }];
      const head = isFact(rule) ? rule.head.filter(isAxiomatic) : rule.head;
      return head.length === 0 ? [] : [{ ...rule, head }];
    };
    const names = goal.filter(isAtom).map(({ args }) => atom(`#name${args.length}`, ...args));
    const empty = new Reasoner(
      {
        ...problem,
        graph: new Graph(dictionary),
        tables: undefined,
        program: { ...problem.program, rules: List(rules.flatMap(withoutInput)) },
      },
      undefined,
      { storeImplicit: true },
    );
    return empty.ask(names, heads, budget, async (scope) => {
      // Its own witnesses must not pass for those of the whole model.
      scope.freshTerms = whole.freshTerms;
      scope.require(heads);
      const minimizer = new Minimizer(whole, scope, heads, judged, names.length === 0, budget);
      minimizer.addJudged();
      await scope.saturate(budget);
      return work(minimizer);
    });
  }

  private constructor(
    private readonly whole: Scope,
    private readonly scope: Workspace,
    private readonly heads: readonly Atom[],
    private readonly judged: Monotone['judged'],
    private readonly sharesShapes: boolean,
    private readonly budget: Budget,
  ) {
    this.shapes = new Shapes(whole);
  }

  /** Some of the leaves that give the clash, of which none can be dropped. */
  async minimize(task: Task): Promise<Kept> {
    const { leaves, given = [], instance } = task;
    if (leaves.length > MOST_LEAVES) return { causes: leaves, minimal: false };
    const target = instance && {
      predicate: this.heads[instance.serial].predicate,
      ids: instance.values.map((id) => (isMadeUp(this.whole, id) ? ANY : id)),
    };
    const key = this.shapes.keyOf([target ?? { predicate: '', ids: [] }, ...given, ...leaves]);
    if (!this.known.has(key) || !this.sharesShapes) {
      const holds = (): Promise<boolean> => this.derives(target, task.witnesses + SPARE_DEPTH);
      const kept = new Set(await this.with(given, () => this.needed(leaves, holds)));
      this.known.set(
        key,
        [...leaves.keys()].filter((place) => kept.has(leaves[place])),
      );
    }
    return { causes: this.known.get(key)!.map((place) => leaves[place]), minimal: true };
  }

  /**
   * Those of the candidates that the present facts still need. Halving, as in Junker's "QuickXplain",
   * lets the trials share most of their work.
   */
  private async needed(
    candidates: readonly Leaf[],
    holds: () => Promise<boolean>,
    isUntested = true,
  ): Promise<readonly Leaf[]> {
    if (isUntested && (await holds())) return [];
    if (candidates.length <= 1) return candidates;
    const half = candidates.length >> 1;
    const [front, back] = [candidates.slice(0, half), candidates.slice(half)];
    const late = await this.with(front, () => this.needed(back, holds));
    const early = await this.with(late, () => this.needed(front, holds, late.length > 0));
    return [...early, ...late];
  }

  private with<T>(facts: readonly Part[], work: () => Promise<T>): Promise<T> {
    const { scope, whole } = this;
    return scope.tentatively(async () => {
      let isRespelled = false;
      for (const { predicate, ids } of facts) {
        const row = ids.map((id) => scope.vocabulary.admit(id, 'data'));
        isRespelled ||= row.some((id, column) => id !== whole.vocabulary.constantOf(ids[column]));
        scope.assume(predicate, row);
      }
      if (isRespelled) this.addJudged();
      // Rules may make terms without end. A part of the input needs no more of them than the whole.
      scope.allow(whole.factCount + SPARE_FACTS);
      await scope.saturate(this.budget);
      return work();
    });
  }

  private async derives(target: Part | undefined, depth: number): Promise<boolean> {
    const { scope, heads, budget } = this;
    const isStored = (): boolean =>
      target === undefined
        ? heads.some(({ predicate, args }) => scope.stored(predicate, args.length).size > 0)
        : scope.lookUp(target.predicate, target.ids.map(this.respelled))() >= 0;
    if (scope.plan.obligations.length === 0) return isStored();
    return scope.tentatively(async () => {
      const chase = new Chase(scope);
      for (let step = 1; step <= depth && !chase.ended && !isStored(); step++)
        await chase.deepen(step, budget);
      return isStored();
    });
  }

  private addJudged(): void {
    for (const [predicate, table] of this.judged)
      for (const row of rowsIn(table)) this.scope.assume(predicate, row.map(this.respelled));
  }

  /** A value's constant is its first spelling, which may be another here than in the whole model. */
  private readonly respelled = (id: number): number => {
    const constant = id === ANY ? ANY : this.scope.vocabulary.constantOf(id);
    return constant < 0 ? id : constant;
  };
}

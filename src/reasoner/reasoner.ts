import { anyRowOf } from '../compiler/analysis/select-relevant.js';
import { transitivityMark } from '../compiler/passes/defer-transitivity.js';
import { isExtensional } from '../embedding/extensional.js';
import type { Problem } from '../embedding/problem.js';
import { theoryOf, type Theory } from '../embedding/theory.js';
import { Budget } from '../engine/budget.js';
import type { Relation } from '../engine/storage/relation.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { atom, variablesOf, type Atom } from '../logic/atom.js';
import { LimitError, type Report } from '../logic/errors.js';
import { DATA, ISA } from '../logic/molecule.js';
import { W3C } from '../logic/names.js';
import type { Goal } from '../logic/program.js';
import { isFact } from '../logic/rule.js';
import { constant, isConstant, termKey, variable, type Term } from '../logic/term.js';
import { Graph } from '../rdf/graph.js';
import type { Changes } from './updates/changes.js';
import { closureOf, findPredicate, membershipsIn } from './listing/closure.js';
import { breachOf } from './extensional/method.js';
import { LazyModel, type AskOptions } from './lazy-model.js';
import { Meter } from './meter.js';
import { answer } from './methods.js';
import {
  everyRow,
  holds,
  isYesOrNo,
  negates,
  SEED,
  seedAtom,
  whether,
  type Domains,
  type Finding,
  type Question,
  type Seed,
} from './question.js';
import type { ClosureOptions, Consistency, Entailment, Listing, Statistics } from './results.js';
import { assumeKnownRows, copyVisibleRows, distinctRows, rowsIn } from './listing/rows.js';
import type { Scope } from './scope.js';
import { asConsistency, asEntailment, asListing, unknown } from './verdicts.js';
import type { Workspace } from './workspace.js';

export interface ReasonerOptions {
  /** See `Workspace`. */
  readonly storeImplicit?: boolean;
}

const ANY_TRIPLE = anyRowOf({ predicate: DATA, arity: 3 });

/** Answers questions about one problem. Each command is a projection of `find`. */
export class Reasoner {
  private readonly meter = new Meter();
  private readonly model: LazyModel;

  constructor(
    public problem: Problem,
    private readonly report?: Report,
    options: ReasonerOptions = {},
  ) {
    this.model = new LazyModel(problem, this.meter, report, options.storeImplicit);
  }

  get statistics(): Statistics {
    return this.meter;
  }

  /**
   * The input has changed, and `problem` is the new one. No question is in progress. `changes` is
   * empty where only the order, the origins or the graphs of triples differ.
   */
  change(changes: Changes, problem: Problem): Promise<void> {
    this.problem = problem;
    return this.model.change(changes, problem);
  }

  /** The one road. `project` takes what it needs from the finding, while that is valid. */
  find<T>(
    question: Question,
    project: (finding: Finding, scope: Scope) => T,
    seeds?: Table,
  ): Promise<T> {
    const { body, budget, despiteClashes } = question;
    let isSettled = false;
    const work = async (scope: Scope, normalized: Goal): Promise<T> => {
      if (seeds) assumeKnownRows(scope, SEED, seeds);
      if (despiteClashes || seeds) await scope.saturate(budget, despiteClashes);
      const finding = await answer(scope, { ...question, body: body && normalized });
      isSettled = holds(finding);
      const isOpen = scope.isCutShort && finding.consistent === true;
      return project(isOpen ? { ...finding, consistent: null } : finding, scope);
    };
    return this.model.ask(body ?? [], [], budget, work, {
      wantsAll: question.predicate !== undefined,
      isFinal: isYesOrNo(question) && !negates(question) ? (): boolean => isSettled : undefined,
    });
  }

  /** With no goal, whether the data entails `false`. A limit gives `unknown`. */
  entails(goal: Goal | undefined, budget = new Budget(), domains?: Domains): Promise<Entailment> {
    return this.find({ ...whether(goal, budget), domains }, asEntailment).catch((error) => {
      if (error instanceof LimitError) return unknown(error.message);
      throw error;
    });
  }

  check(budget = new Budget()): Promise<Consistency> {
    return this.entails(undefined, budget).then(asConsistency);
  }

  async closure(options: ClosureOptions = {}, budget = new Budget()): Promise<Listing> {
    const { problem } = this;
    const { relation, despiteClashes } = options;
    if (relation === ISA) {
      const listing = await this.closure({ ...options, relation: DATA, count: false }, budget);
      return { ...listing, table: membershipsIn(listing.table, problem.graph.dictionary) };
    }
    const form = anyRowOf(findPredicate(problem, relation ?? DATA));
    const { predicate } = form;
    const legal = relation === undefined && !options.generalized && !options.surrogates;
    const axiomatic =
      (options.trim || options.brief) && relation === undefined
        ? await this.axiomaticTriples(budget)
        : undefined;
    const question = everyRow([form], [...variablesOf([form])], budget);
    return this.find({ ...question, predicate, legal, despiteClashes }, (finding, scope) => {
      if (options.isLast) this.model.giveUp();
      return asListing(finding, closureOf(scope, predicate, finding.rows, options, axiomatic));
    });
  }

  /** The bindings of `variables` under which the body is entailed. For `legal`, see `Question`. */
  answers(
    body: Goal,
    variables: readonly string[],
    budget = new Budget(),
    legal = false,
    seed?: Seed,
  ): Promise<Listing> {
    if (seed) body = [seedAtom(seed), ...body];
    const enough = variables.length === 0 ? 1 : Infinity;
    return this.find(
      { body, variables, enough, legal, budget },
      (finding, scope) =>
        asListing(
          enough === 1 && holds(finding) ? { ...finding, incomplete: undefined } : finding,
          copyVisibleRows(scope, finding.rows, new TableBuilder(variables.length)),
        ),
      seed?.table,
    );
  }

  /** True only if a rule makes this property transitive. It may be so for other reasons too. */
  isTransitive(property: Term, budget: Budget): Promise<boolean> {
    const edge = atom(DATA, variable('from'), property, variable('to'));
    return this.ask([edge], [], budget, async ({ plan, database, dictionary }, [normalized]) =>
      plan.deferrals
        .flatMap(
          (deferral) =>
            transitivityMark(deferral, { atom: normalized as Atom, from: 0, to: 2 }) ?? [],
        )
        .some(({ predicate, args }) =>
          database.find(predicate)?.has(args.map((term) => dictionary.find(termKey(term)))),
        ),
    );
  }

  theory(goal?: Goal, budget = new Budget()): Promise<Theory> {
    const { problem } = this;
    const breach = isExtensional(problem.program) ? breachOf(problem, goal ?? []) : undefined;
    return this.meter.time('embedding', () => theoryOf(problem, goal, breach, budget, this.report));
  }

  /** The model itself, for proofs. See `LazyModel.ask`. */
  ask<T>(
    goal: Goal,
    forms: readonly Atom[],
    budget: Budget,
    work: (workspace: Workspace, goal: Goal) => Promise<T>,
    options?: AskOptions<T>,
  ): Promise<T> {
    return this.model.ask(goal, forms, budget, work, options);
  }

  /** What the rules say of the W3C's own names with no data at all. */
  private async axiomaticTriples(budget: Budget): Promise<Relation> {
    const { problem } = this;
    const { dictionary } = problem.graph;
    const isStandard = ({ args }: Atom): boolean =>
      args.every((term) => isConstant(term) && term.text.startsWith(W3C));
    const rules = problem.program.rules.filter(
      (rule) => !isFact(rule) || rule.head.every(isStandard),
    );
    const bare = new Reasoner({
      ...problem,
      graph: new Graph(dictionary),
      tables: undefined,
      program: { ...problem.program, rules },
    });
    const members = await this.ask([], [], budget, async (scope) =>
      rowsIn(scope.stored('$membershipProperty', 1)).map(([id]) =>
        atom('#name', constant(dictionary.text(id))),
      ),
    );
    return bare.ask(members, [ANY_TRIPLE], budget, async (scope) =>
      distinctRows(await scope.rows({ ...everyRow([], ['s', 'p', 'o'], budget), predicate: DATA })),
    );
  }
}

import {
  allDormant,
  anyRowOf,
  atomsRead,
  selectRelevant,
  type Dormant,
} from '../compiler/analysis/select-relevant.js';
import { demand } from '../compiler/deferrals.js';
import { equalVariants, UP_TO_EQUALS } from '../compiler/passes/defer-equality.js';
import { withoutAggregates } from '../compiler/passes/lower-aggregates.js';
import { isPresence, presenceStep, projectNegations } from '../compiler/passes/lower-negation.js';
import { shortenBody } from '../compiler/passes/shorten-bodies.js';
import { compile } from '../compiler/pipeline.js';
import type { Aggregation, Draft, Plan, Reliance, Step } from '../compiler/plan.js';
import { atomOver, helperStep, MOST_CONTEXT_ATOMS, stepOf } from '../compiler/rewriting.js';
import { concludesAsWritten } from '../compiler/unfolding.js';
import { hasValueSpaces } from '../datatypes/recognized.js';
import { givenCount, type Embedding } from '../embedding/embed.js';
import type { Problem } from '../embedding/problem.js';
import type { TermCalculator } from '../embedding/term-calculator.js';
import type { Vocabulary } from '../embedding/vocabulary.js';
import type { Budget } from '../engine/budget.js';
import { Evaluator, type EvaluatorMark } from '../engine/evaluator.js';
import type { Compare, Database } from '../engine/storage/database.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import {
  boundVariables,
  computes,
  isAtom,
  isNegation,
  variablesOf,
  type Atom,
} from '../logic/atom.js';
import { isBuiltin } from '../logic/builtins.js';
import { dependencyKey } from '../logic/molecule.js';
import { directiveArgs, hasDirective, type Goal, type Program } from '../logic/program.js';
import { makesTerms, ruleName, type Rule } from '../logic/rule.js';
import { namingRunaway } from './runaway.js';
import { blankText } from '../logic/term-text.js';
import { isVariable } from '../logic/term.js';
import { matchEasyParts, matchGoal } from '../match/match.js';
import { foldNewGroups, isFolded, isOutdated } from './aggregates/fold.js';
import { FINDING_OPEN_TERMS, OPEN } from './cases/open.js';
import { QUESTION, type ErrorWarnings } from './error-warnings.js';
import { withoutLiteralSubjects } from './listing/legal-demand.js';
import type { Meter } from './meter.js';
import type { Question } from './question.js';
import { Rationing, type RationingMark } from './rationing.js';
import type { Clash } from './results.js';
import type { Cursor, Scope, Stored } from './scope.js';
import { firstClash } from './clashing/first-clash.js';
import { overturned } from './clashing/overturned.js';
import { expand } from './listing/expand.js';

const ANSWER = '#answer';

export interface Checkpoint {
  readonly evaluator: EvaluatorMark;
  readonly rationing: RationingMark;
  readonly vocabulary: number;
  readonly dormant: Dormant;
  readonly unwatched: readonly Step[];
  readonly level: number;
  readonly negatedSizes: ReadonlyMap<string, number>;
  readonly freshTerms: number;
}

/**
 * A model under construction. Rules run only once a question or a live constraint can use them,
 * some conclusions stay implicit until they are demanded, and all that is added can be taken back.
 */
export class Workspace implements Scope {
  readonly program: Program;
  readonly dictionary: Dictionary;
  readonly standIns: Map<number, number>;
  readonly database: Database;
  readonly vocabulary: Vocabulary;
  readonly calculator: TermCalculator;
  readonly plan: Plan;
  /** The names of the rules that make terms. */
  private readonly makers: readonly string[];
  readonly evaluator: Evaluator;
  readonly rationing: Rationing;
  /** The highest negation level whose rules run. */
  level = 0;
  /** By negated relation: how many rows it had when its level began. */
  negatedSizes: ReadonlyMap<string, number> = new Map();
  private dormant: Dormant;
  /** The steps of constraints that cannot fire yet, for want of a built-in fact. */
  private unwatched: readonly Step[];
  freshTerms = 0;

  /** With `storeImplicit`, the premises of every stored fact are stored too, but for equalities and `@ondemand` rules. */
  constructor(
    readonly embedding: Embedding,
    readonly meter: Meter,
    readonly warnings: ErrorWarnings,
    storeImplicit = false,
    defersNegated = true,
  ) {
    const { database, vocabulary, program } = embedding;

    this.program = program;
    this.dictionary = database.dictionary;
    this.standIns = embedding.standIns;
    this.database = database;
    this.vocabulary = vocabulary;
    const calculator = (this.calculator = embedding.calculator);
    const onDemand = directiveArgs(program, 'ondemand');
    const rules = [...program.rules, ...(hasValueSpaces(program) ? [FINDING_OPEN_TERMS] : [])];
    const plan = (this.plan = meter.timeNow('compiling', () =>
      compile(rules, { dependencyKey, onDemand, storeImplicit }),
    ));
    const makers = new Set(rules.filter(makesTerms));
    const isMaker = ({ origin }: Draft): boolean => origin !== undefined && makers.has(origin);
    // A computed term brings built-in facts, so a rule that makes one may matter to any question.
    const feedsBuiltins = (step: Step): boolean => vocabulary.describesTerms && isMaker(step);
    this.makers = Array.from(makers, ruleName);
    this.evaluator = new Evaluator(database, {
      tally: meter,
      keepsRounds: storeImplicit,
      calculator,
      makesTerms: isMaker,
    });
    this.rationing = new Rationing(this.evaluator, {
      inputSize: database.factCount,
      mayDefer: (step) =>
        step.level === undefined &&
        !feedsBuiltins(step) &&
        (isPresence(step)
          ? defersNegated
          : concludesAsWritten(step) && step.origin !== FINDING_OPEN_TERMS),
      forProofs: storeImplicit,
    });
    // What a level negates must be derived before the level starts.
    for (const step of plan.steps) if (step.level !== undefined) this.rationing.declare(step);
    for (const { reader } of plan.aggregations)
      if (reader !== undefined) this.rationing.declare(reader);
    this.evaluator.add(plan.facts);
    const units = [...plan.steps.filter(({ level }) => level === undefined), ...plan.procedures];
    // Negation is checked, and the chase fires, whatever the goal.
    const allRelevant = plan.levels > 0 || plan.obligations.length > 0;
    if (allRelevant) this.rationing.add(units);
    this.dormant = allDormant(allRelevant ? [] : units);
    const raised = new Set(plan.constraints.map(({ raised }) => raised.predicate));
    this.unwatched = allRelevant
      ? []
      : plan.steps.filter(({ head }) => raised.has(head[0].predicate));
    this.wake([OPEN, ...plan.steps.filter(feedsBuiltins).map(({ head }) => head[0])]);
  }

  get problem(): Problem {
    return this.embedding.problem;
  }

  /** How many facts were given. */
  get inputSize(): number {
    return this.rationing.options.inputSize;
  }

  get isCutShort(): boolean {
    return this.evaluator.isCutShort;
  }

  /** See `Evaluator.allow`. What a level negates must be complete, so it holds only below them. */
  allow(allowance: number): void {
    this.evaluator.allow(this.level === 0 ? allowance : Infinity);
  }

  /** Warns of the errors that the rules have met since the last call. */
  async warnOfErrors(budget: Budget): Promise<void> {
    const suspects = [...this.evaluator.erring];
    this.evaluator.erring.clear();
    await this.warnings.examine(suspects, budget);
  }

  get factCount(): number {
    return this.database.factCount;
  }

  get clashes(): number {
    return this.plan.constraints.filter(({ raised }) => this.holds(raised)).length;
  }

  get reliedOn(): Reliance[] {
    return this.plan.reliances.filter(({ relied }) => this.holds(relied));
  }

  get folded(): Aggregation[] {
    return this.plan.aggregations.filter((aggregation) => isFolded(this.embedding, aggregation));
  }

  async outdated(budget: Budget): Promise<Aggregation | undefined> {
    for (const aggregation of this.plan.aggregations)
      if (await isOutdated(this.embedding, aggregation, budget)) return aggregation;
    return undefined;
  }

  get relations(): Iterable<Stored> {
    return this.database.relations;
  }

  stored(predicate: string, arity: number): Stored {
    return this.database.relation(predicate, arity);
  }

  givenCount(predicate: string): number {
    return givenCount(this.embedding, predicate);
  }

  lookUp(predicate: string, tuple: readonly number[]): Cursor {
    const relation = this.database.find(predicate);
    if (relation === undefined) return () => -1;
    const known = [...tuple.keys()].filter((column) => tuple[column] >= 0);
    const index =
      known.length > 0 && known.length < tuple.length ? relation.index(known) : undefined;
    let next =
      index?.first(tuple) ?? (known.length === 0 ? relation.size - 1 : relation.find(tuple));
    return () => {
      const row = next;
      if (row >= 0) next = index?.next(row, tuple) ?? (known.length === 0 ? row - 1 : -1);
      return row;
    };
  }

  roundOf(predicate: string, row: number): number {
    return this.evaluator.roundOf(this.database.find(predicate)!, row);
  }

  compare(...comparison: Parameters<Compare>): boolean {
    return this.database.compare(...comparison);
  }

  overturned(): { rule: Rule; fact: Atom } | undefined {
    return overturned(this);
  }

  clash(budget: Budget): Promise<Clash | undefined> {
    return firstClash(this, budget);
  }

  addRules(steps: readonly Step[]): void {
    this.rationing.add(steps);
  }

  require(forms: readonly Atom[]): void {
    this.wake(forms);
    for (const form of forms) this.rationing.declare({ head: [form], body: [form] });
  }

  /** Starts the rules that can contribute to facts of these forms. */
  wake(forms: readonly Atom[]): void {
    const { selected, dormant } = selectRelevant(this.dormant, forms);
    this.dormant = dormant;
    this.rationing.add(selected);
  }

  assume(predicate: string, row: ArrayLike<number>): boolean {
    return this.database.relation(predicate, row.length).add(row);
  }

  fresh(): number {
    return this.vocabulary.admit(
      this.database.dictionary.intern(blankText(`g1_${++this.freshTerms}`)),
      'rules',
    );
  }

  /** Runs the rules that are awake to their fixpoint, or to the first clash. It neither chases nor starts a negation level. */
  async saturate(budget: Budget, despiteClashes = false): Promise<void> {
    const canFire = ({ body }: Step): boolean =>
      body.filter(isAtom).every((atom) => !isBuiltin(atom.predicate) || this.holds(atom));
    const stopsAtClash =
      !despiteClashes && this.plan.levels === 0 && this.plan.constraints.length > 0;
    do {
      this.wake(this.unwatched.filter(canFire).map(({ head }) => head[0]));
      this.unwatched = this.unwatched.filter((step) => !canFire(step));
      await this.meter.time('evaluating', () =>
        namingRunaway(this.makers, this.meter, this.inputSize, () =>
          this.rationing.run(budget, stopsAtClash ? (): boolean => this.clashes > 0 : undefined),
        ),
      );
      await this.foldAll(this.plan.aggregations, budget);
    } while (this.makers.length > 0 && this.unwatched.some(canFire));
  }

  /** Folds the new groups, innermost aggregate first, and runs the rules on the results, until there is no new group. */
  private async foldAll(aggregations: readonly Aggregation[], budget: Budget): Promise<void> {
    for (let next = 0; next < aggregations.length;) {
      const aggregation = aggregations[next++];
      if (aggregation.level > this.level) continue;
      const onFailure = (match: Int32Array): void =>
        this.warnings.aggregateFailed(aggregation, match);
      await this.meter.time('evaluating', async () => {
        if (!(await foldNewGroups(this.embedding, aggregation, onFailure, budget))) return;
        await this.rationing.run(budget);
        next = 0;
      });
    }
  }

  /** Starts the next level's rules, whose negations read the facts as they are now. */
  raiseLevel(): void {
    this.evaluator.freeze();
    this.level++;
    this.evaluator.add(this.plan.steps.filter(({ level }) => level === this.level));
    this.noteNegatedSizes(this.level);
  }

  /** Records the sizes of what the levels from `first` on negate. */
  noteNegatedSizes(first: number): void {
    const sizes = new Map(this.negatedSizes);
    for (const { present, level } of this.plan.reliances)
      if (level >= first)
        sizes.set(present.predicate, this.database.find(present.predicate)?.size ?? 0);
    this.negatedSizes = sizes;
  }

  /** Stores what a normalized goal needs to read: enough for one match, or for every binding of `variables` up to equals, or every `legal` one. */
  async demand(
    goal: Goal,
    variables: readonly string[],
    budget: Budget,
    legal = false,
  ): Promise<void> {
    const bound = boundVariables(goal);
    const reader: Step = { head: [atomOver(UP_TO_EQUALS, variables)], body: goal };
    this.rationing.declare(reader);
    this.supply(
      [
        reader,
        ...goal.filter(isNegation).map(({ atom }) =>
          helperStep(
            'goal',
            atomOver(
              '#goal',
              [...variablesOf([atom])].filter((name) => bound.has(name)),
            ),
            atom,
          ),
        ),
      ],
      legal,
    );
    await this.saturate(budget, true);
  }

  supply(readers: readonly Step[], legal = false): void {
    const all = this.meter.timeNow('compiling', () =>
      readers.flatMap((reader) => demand(this.plan, reader)),
    );
    const demands = legal
      ? withoutLiteralSubjects(all, directiveArgs(this.program, 'ondemand'))
      : all;
    this.wake([...readers, ...demands].flatMap(atomsRead));
    this.rationing.add(demands);
  }

  async rows({ body: goal = [], variables, predicate, legal, budget }: Question): Promise<Stored> {
    const { evaluator, plan } = this;
    if (predicate !== undefined) {
      if (this.rationing.defers) {
        this.require([anyRowOf({ predicate, arity: variables.length })]);
        await this.saturate(budget, true);
      }
      await expand(this, predicate, legal ?? false, budget);
      return this.stored(predicate, variables.length);
    }
    await this.demand(goal, variables, budget, legal);
    const asked = withoutAggregates(
      { label: QUESTION.label, partOf: QUESTION, head: [atomOver(ANSWER, variables)], body: goal },
      ANSWER,
    );
    const projected = asked.drafts.map((draft, serial) => ({
      ...draft,
      ...projectNegations(draft, `${ANSWER}${serial}`),
    }));
    const steps = projected.map((draft) => stepOf(draft, draft.head[0], draft.body));
    const presences = projected.flatMap(({ reliances }) => reliances.map(presenceStep));
    if (asked.aggregations.length > 0) this.supply([...steps, ...presences]);
    for (const step of steps) this.rationing.declare(step);
    this.rationing.add(presences);
    await this.saturate(budget, true);
    evaluator.freeze();
    // Where aggregates are among them, the steps were supplied with every equal term.
    const { equality } = plan;
    evaluator.add([
      ...steps.flatMap((step, serial) => shortenBody(step, `${ANSWER}${serial}`)),
      ...(equality === undefined || steps.length > 1 ? [] : equalVariants(steps[0], equality)),
    ]);
    await this.saturate(budget, true);
    await this.foldAll(asked.aggregations, budget);
    await this.warnOfErrors(budget);
    const answers = this.stored(ANSWER, variables.length);
    // A computed value is an answer even where a datatype's witness has it too.
    const matched = variablesOf(goal.filter(isAtom));
    for (const [column, name] of variables.entries()) {
      for (let row = 0; !matched.has(name) && row < answers.size; row++) {
        const id = answers.rows[row * answers.arity + column];
        if (this.vocabulary.isHidden(id)) this.vocabulary.admit(id, 'goal');
      }
    }
    return answers;
  }

  /** The answers to a normalized body among the facts that are stored anyway. Nothing is demanded. They go `into` a relation, which the body may read. */
  async storedRows(
    body: Goal,
    variables: readonly string[],
    budget: Budget,
    into = ANSWER,
  ): Promise<Stored> {
    const step: Step = { label: '(query)', head: [atomOver(into, variables)], body };
    this.evaluator.add(shortenBody(step, ANSWER));
    await this.saturate(budget, true);
    return this.stored(into, variables.length);
  }

  /** One match of a normalized goal in the model. What it demands stays until a rollback. */
  async match(goal: Goal, budget: Budget): Promise<Map<string, number> | undefined> {
    if (goal.some(computes)) return this.matchByRule(goal, budget);
    // With a variable property, a goal may demand all that an `@ondemand` rule concludes, though a stored fact will mostly do.
    const mayDemandAll =
      hasDirective(this.embedding.program, 'ondemand') &&
      !goal.some(isNegation) &&
      goal.some((part) => isAtom(part) && part.args.every(isVariable));
    const stored = mayDemandAll
      ? (await matchGoal(this.database, goal, budget)).witness
      : undefined;
    if (stored !== undefined) return stored;
    const { database, meter } = this;
    // A long goal demands for each atom alone, which can amount to the closure. The parts that hold already need nothing.
    const easy =
      goal.length > MOST_CONTEXT_ATOMS
        ? await meter.time('matching', () => matchEasyParts(database, goal, budget))
        : undefined;
    const rest = easy?.rest ?? goal;
    const predicates = new Set(rest.filter(isAtom).map(({ predicate }) => predicate));
    const sizes = (): string =>
      Array.from(predicates, (predicate) => database.find(predicate)?.size ?? 0).join();
    const before = sizes();
    await this.demand(rest, [], budget);
    const { witness, width } =
      easy?.refuted && sizes() === before
        ? { witness: undefined, width: 0 }
        : await meter.time('matching', () => matchGoal(database, rest, budget));
    meter.width = Math.max(width, easy?.width ?? 0);
    witness?.forEach((id, name) => easy?.witness.set(name, id));
    return witness && (easy?.witness ?? witness);
  }

  /** The matcher does not compute, so such a goal runs on the generated joins. */
  private matchByRule(goal: Goal, budget: Budget): Promise<Map<string, number> | undefined> {
    const variables = [...boundVariables(goal)];
    return this.tentatively(async () => {
      const { rows, size } = await this.rows({ body: goal, variables, enough: 1, budget });
      return size === 0
        ? undefined
        : new Map(variables.map((name, column) => [name, rows[column]]));
    });
  }

  /** Only where the last `saturate` did not throw. */
  checkpoint(): Checkpoint {
    const { dormant, unwatched, level, negatedSizes, freshTerms } = this;
    return {
      evaluator: this.evaluator.mark(),
      rationing: this.rationing.mark(),
      vocabulary: this.vocabulary.mark(),
      dormant,
      unwatched,
      level,
      negatedSizes,
      freshTerms,
    };
  }

  rollback(checkpoint: Checkpoint): void {
    this.evaluator.rollback(checkpoint.evaluator);
    this.rationing.rollback(checkpoint.rationing);
    this.vocabulary.rollback(checkpoint.vocabulary);
    ({
      dormant: this.dormant,
      unwatched: this.unwatched,
      level: this.level,
      negatedSizes: this.negatedSizes,
      freshTerms: this.freshTerms,
    } = checkpoint);
  }

  async tentatively<T>(work: () => Promise<T>): Promise<T> {
    const checkpoint = this.checkpoint();
    try {
      return await work();
    } finally {
      this.countFacts();
      this.rollback(checkpoint);
    }
  }

  countFacts(): void {
    this.meter.facts = Math.max(this.meter.facts, this.database.factCount);
  }

  private holds({ predicate }: Atom): boolean {
    return this.database.hasRows(predicate);
  }
}

import { anyRowOf, atomsRead } from '../compiler/select-relevant.js';
import { admitGoal, embed } from '../embedding/embed.js';
import type { Problem } from '../embedding/problem.js';
import type { Theory } from '../embedding/theory.js';
import { Budget } from '../engine/budget.js';
import type { Relation } from '../engine/relation.js';
import { atom, termsOf, type Atom } from '../logic/atom.js';
import { LimitError, type Report } from '../logic/errors.js';
import { DATA } from '../logic/molecule.js';
import { RDF } from '../logic/names.js';
import type { Goal } from '../logic/program.js';
import { isFact } from '../logic/rule.js';
import { constant, isConstant } from '../logic/term.js';
import { Graph } from '../rdf/graph.js';
import { collectAnswers } from './answers.js';
import { collectRelation, collectTriples, distinctRows, findPredicate } from './closure.js';
import { consistencyOf, decide, unknown } from './decide.js';
import { list } from './listing.js';
import { Meter } from './meter.js';
import { evaluateLevels } from './negation.js';
import type { ClosureOptions, Consistency, Entailment, Listing, Statistics } from './results.js';
import { Workspace, type Checkpoint } from './workspace.js';

export interface ReasonerOptions {
  /** See `Workspace`. */
  readonly storeImplicit?: boolean;
}

const W3C = '<http://www.w3.org/';

/** Answers questions about one problem, one at a time. It keeps what follows from the problem, and takes back what a question added. */
export class Reasoner {
  private readonly meter = new Meter();
  private workspace?: Workspace;
  /** The model before any rule with `not` ran. */
  private positive?: Checkpoint;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    readonly problem: Problem,
    private readonly report?: Report,
    private readonly options: ReasonerOptions = {},
  ) {}

  get statistics(): Statistics {
    return this.meter;
  }

  entails(goal: Goal, budget = new Budget()): Promise<Entailment> {
    return this.ask(goal, [], budget, (workspace, normalized) => decide(workspace, normalized, budget)).catch(limitAsUnknown);
  }

  check(budget = new Budget()): Promise<Consistency> {
    return this.ask([], [], budget, (workspace) => decide(workspace, undefined, budget)).then(consistencyOf, limitAsUnknown);
  }

  async closure(options: ClosureOptions = {}, budget = new Budget()): Promise<Listing> {
    const { problem } = this;
    const { predicate, arity } = findPredicate(problem, options.relation ?? DATA);
    const axiomatic = options.trim && options.relation === undefined ? await this.axiomaticTriples(budget) : undefined;
    return this.ask([], [anyRowOf({ predicate, arity })], budget, (workspace) =>
      list(workspace, arity, options.despiteClashes ?? false, budget, () => {
        if (options.relation === undefined) return collectTriples(workspace, problem.graph.triples, options, axiomatic, budget);
        const given = predicate === DATA ? workspace.embedding.inputSize : (workspace.embedding.tableSizes.get(predicate) ?? 0);
        return collectRelation(workspace, predicate, arity, options.inferred ? given : 0, budget, options.count);
      }),
    );
  }

  /** The set of bindings of `variables` under which the body is entailed. */
  answers(body: Goal, variables: readonly string[], budget = new Budget()): Promise<Listing> {
    return this.ask(body, [], budget, (workspace, normalized) =>
      list(workspace, variables.length, false, budget, () => collectAnswers(workspace, normalized, variables, budget)),
    );
  }

  async theory(goal?: Goal, budget = new Budget()): Promise<Theory> {
    const { problem } = this;
    const embedding = await this.meter.time('embedding', () => embed(problem, budget, this.report));
    const normalized = goal && admitGoal(embedding, goal);
    const tables = new Map(Array.from(embedding.database.relations, (relation) => [relation.name, relation]));
    return { dictionary: problem.graph.dictionary, tables, program: embedding.program, goal: normalized, source: { problem, goal } };
  }

  /**
   * Runs `work` on the model over the names of the problem and the goal, saturated as far as the goal and `forms` need,
   * and takes back what it adds. It is given the goal with its literals normalized.
   */
  ask<T>(goal: Goal, forms: readonly Atom[], budget: Budget, work: (workspace: Workspace, goal: Goal) => Promise<T>): Promise<T> {
    const answer = this.turn.then(async () => {
      const workspace = await this.prepare(goal, forms, budget);
      return workspace.tentatively(async () => {
        const normalized = admitGoal(workspace.embedding, goal);
        await workspace.saturate(budget);
        await evaluateLevels(workspace, budget);
        return work(workspace, normalized);
      });
    });
    this.turn = answer.catch(() => undefined);
    return answer;
  }

  /** Does the part of a question's work that later ones can reuse. */
  private async prepare(goal: Goal, forms: readonly Atom[], budget: Budget): Promise<Workspace> {
    budget.check();
    const { meter } = this;
    this.workspace ??= new Workspace(await meter.time('embedding', () => embed(this.problem, budget, this.report)), meter, this.options.storeImplicit);
    const { workspace } = this;
    workspace.require([...forms, ...atomsRead({ head: [atom('#goal')], body: goal })]);
    await workspace.saturate(budget);
    if (workspace.plan.levels === 0) return workspace;
    this.positive ??= workspace.checkpoint();
    // A new name may make a negated atom true, so the levels must then be evaluated with it.
    const { vocabulary, database } = workspace;
    const isNew = (text: string): boolean => vocabulary.constantOf(database.dictionary.intern(text)) !== database.dictionary.intern(text);
    try {
      if (goal.some((condition) => termsOf(condition).some((term) => isConstant(term) && isNew(term.text)))) workspace.rollback(this.positive);
      else await evaluateLevels(workspace, budget);
    } catch (error) {
      workspace.rollback(this.positive);
      throw error;
    }
    return workspace;
  }

  /** What the rules say of the W3C's own names with no data at all. */
  private async axiomaticTriples(budget: Budget): Promise<Relation> {
    const { problem } = this;
    const { dictionary } = problem.graph;
    const isStandard = ({ args }: Atom): boolean => args.every((term) => isConstant(term) && term.text.startsWith(W3C));
    const rules = problem.program.rules.filter((rule) => !isFact(rule) || rule.head.every(isStandard));
    const bare = new Reasoner({ ...problem, graph: new Graph(dictionary), tables: undefined, program: { ...problem.program, rules } });
    const member = new TextEncoder().encode(`<${RDF}_`);
    const members: Atom[] = [];
    for (let id = 0; id < dictionary.size; id++) {
      if (member.every((byte, at) => dictionary.bytes[dictionary.offsets[id] + at] === byte)) members.push(atom('#name', constant(dictionary.text(id))));
    }
    const everything = [anyRowOf({ predicate: DATA, arity: 3 })];
    return bare.ask(members, everything, budget, async (workspace) => distinctRows(await collectRelation(workspace, DATA, 3, 0, budget)));
  }
}

function limitAsUnknown(error: unknown): Entailment & Consistency {
  if (error instanceof LimitError) return unknown(error.message);
  throw error;
}

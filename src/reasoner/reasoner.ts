import { anyRowOf } from '../compiler/analysis/select-relevant.js';
import { embedDirectly, isExtensional, isGroundSchemaTriple } from '../embedding/extensional.js';
import type { Problem } from '../embedding/problem.js';
import { mayBeSchemaMolecule, Usage } from '../embedding/standard-use.js';
import { theoryOf, type Theory } from '../embedding/theory.js';
import { Budget } from '../engine/budget.js';
import type { Relation } from '../engine/storage/relation.js';
import type { Table } from '../engine/storage/table.js';
import { atom, atomsIn, variablesOf, type Atom } from '../logic/atom.js';
import { LimitError, type Report } from '../logic/errors.js';
import { DATA, ISA } from '../logic/molecule.js';
import { RDF, W3C } from '../logic/names.js';
import type { Goal } from '../logic/program.js';
import { isFact } from '../logic/rule.js';
import { constant, isConstant } from '../logic/term.js';
import { Graph } from '../rdf/graph.js';
import { collectAnswers } from './answers.js';
import type { Listed } from './cases/rows.js';
import {
  collectRelation,
  collectTriples,
  distinctRows,
  findPredicate,
  membershipsIn,
} from './closure.js';
import { consistencyOf, decide, unknown } from './decide.js';
import {
  breachesOf,
  decideExtensionally,
  obstacleToAssuming,
  type Breaches,
} from './extensional/extensional.js';
import { completeSchema } from './extensional/schema.js';
import { LazyModel } from './lazy-model.js';
import { list } from './listing.js';
import { Meter } from './meter.js';
import type { ClosureOptions, Consistency, Entailment, Listing, Statistics } from './results.js';
import type { Workspace } from './workspace.js';

export interface ReasonerOptions {
  /** See `Workspace`. */
  readonly storeImplicit?: boolean;
}

const ANY_TRIPLE = anyRowOf({ predicate: DATA, arity: 3 });
/** A rule takes kilobytes. A larger schema stays data, which the rules as written read to the same effect. */
const MOST_TRANSLATED = 20_000;

/** Answers questions about one problem. */
export class Reasoner {
  private readonly meter = new Meter();
  private readonly model: LazyModel;
  /** Under `@extensional`: the model of the direct embedding, and how the problem uses the vocabulary. */
  private direct?: LazyModel;
  private usage?: Usage;

  constructor(
    readonly problem: Problem,
    private readonly report?: Report,
    options: ReasonerOptions = {},
  ) {
    this.model = new LazyModel(problem, this.meter, report, options.storeImplicit);
  }

  get statistics(): Statistics {
    return this.meter;
  }

  entails(goal: Goal, budget = new Budget()): Promise<Entailment> {
    return this.decide(goal, budget).catch(limitAsUnknown);
  }

  check(budget = new Budget()): Promise<Consistency> {
    return this.decide(undefined, budget).then(consistencyOf, limitAsUnknown);
  }

  async closure(options: ClosureOptions = {}, budget = new Budget()): Promise<Listing> {
    const { problem } = this;
    if (options.relation === ISA) {
      const listing = await this.closure({ ...options, relation: DATA, count: false }, budget);
      return { ...listing, table: membershipsIn(listing.table, problem.graph.dictionary) };
    }
    const { predicate, arity } = findPredicate(problem, options.relation ?? DATA);
    const axiomatic =
      options.trim && options.relation === undefined
        ? await this.axiomaticTriples(budget)
        : undefined;
    const form = anyRowOf({ predicate, arity });
    return this.list(
      [],
      [form],
      { body: [form], variables: [...variablesOf([form])], predicate },
      options.despiteClashes ?? false,
      budget,
      (workspace) => {
        if (options.relation === undefined)
          return collectTriples(workspace, problem.graph.triples, options, axiomatic, budget);
        const given =
          predicate === DATA
            ? workspace.embedding.inputSize
            : (workspace.embedding.tableSizes.get(predicate) ?? 0);
        return collectRelation(
          workspace,
          predicate,
          arity,
          options.inferred ? given : 0,
          budget,
          options.count,
        );
      },
    );
  }

  /** The set of bindings of `variables` under which the body is entailed. With `legal`, those that give a triple a literal subject may be left out. */
  answers(
    body: Goal,
    variables: readonly string[],
    budget = new Budget(),
    legal = false,
  ): Promise<Listing> {
    return this.list(body, [], { body, variables }, false, budget, (workspace, normalized) =>
      collectAnswers(workspace, normalized, variables, budget, legal),
    );
  }

  theory(goal?: Goal, budget = new Budget()): Promise<Theory> {
    return this.meter.time('embedding', () =>
      theoryOf(this.problem, goal, this.breaches(goal)?.first, budget, this.report),
    );
  }

  /** See `LazyModel.ask`. It is the model of the rules as written, whatever `@extensional` stands in for. */
  ask<T>(
    goal: Goal,
    forms: readonly Atom[],
    budget: Budget,
    work: (workspace: Workspace, goal: Goal) => Promise<T>,
  ): Promise<T> {
    return this.model.ask(goal, forms, budget, work);
  }

  /** Undefined unless the program is `@extensional`. */
  private breaches(goal: Goal = []): Breaches | undefined {
    const { problem } = this;
    return isExtensional(problem.program)
      ? breachesOf((this.usage ??= new Usage(problem)), problem.program, goal)
      : undefined;
  }

  private async decide(goal: Goal | undefined, budget: Budget): Promise<Entailment> {
    const breaches = this.breaches(goal);
    if (breaches === undefined)
      return this.ask(goal ?? [], [], budget, (workspace, normalized) =>
        decide(workspace, goal && normalized, budget),
      );
    const translates = breaches.first === undefined && this.usage!.schemaTriples <= MOST_TRANSLATED;
    const model = translates
      ? (this.direct ??= new LazyModel(embedDirectly(this.problem), this.meter, this.report))
      : this.model;
    const forms = goal?.some(isGroundSchemaTriple) ? [ANY_TRIPLE] : [];
    return model.ask(goal ?? [], forms, budget, (workspace, normalized) =>
      decideExtensionally(workspace, goal && normalized, breaches, budget),
    );
  }

  /** Lists rows of these forms, which `collect` takes from the finished model. */
  private async list(
    goal: Goal,
    forms: readonly Atom[],
    listed: Listed,
    despiteClashes: boolean,
    budget: Budget,
    collect: (workspace: Workspace, goal: Goal) => Promise<Table>,
  ): Promise<Listing> {
    const breaches = this.breaches();
    const readsSchema =
      breaches !== undefined && [...atomsIn(goal), ...forms].some(mayBeSchemaMolecule);
    let obstacle = readsSchema ? obstacleToAssuming(this.problem.program) : undefined;
    const listing = await this.ask(
      goal,
      readsSchema ? [...forms, ANY_TRIPLE] : forms,
      budget,
      async (workspace, normalized) => {
        if (readsSchema && obstacle === undefined && !workspace.clashed)
          obstacle = await completeSchema(workspace, listed.predicate === undefined, budget);
        return list(
          workspace,
          listed.predicate === undefined ? { ...listed, body: normalized } : listed,
          despiteClashes,
          budget,
          () => collect(workspace, normalized),
        );
      },
    );
    return {
      ...listing,
      incomplete:
        listing.consistent === false
          ? listing.incomplete
          : (listing.incomplete ?? breaches?.ofData ?? obstacle),
    };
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
    const member = new TextEncoder().encode(`<${RDF}_`);
    const members: Atom[] = [];
    for (let id = 0; id < dictionary.size; id++) {
      if (member.every((byte, at) => dictionary.bytes[dictionary.offsets[id] + at] === byte))
        members.push(atom('#name', constant(dictionary.text(id))));
    }
    return bare.ask(members, [ANY_TRIPLE], budget, async (workspace) =>
      distinctRows(await collectRelation(workspace, DATA, 3, 0, budget)),
    );
  }
}

function limitAsUnknown(error: unknown): Entailment & Consistency {
  if (error instanceof LimitError) return unknown(error.message);
  throw error;
}

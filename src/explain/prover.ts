import type { Obligation } from '../compiler/plan.js';
import type { Problem } from '../embedding/problem.js';
import { atom, computes } from '../logic/atom.js';
import { isBuiltin, TRIPLE } from '../logic/builtins.js';
import type { Goal } from '../logic/program.js';
import { isExistential, makesTerms } from '../logic/rule.js';
import type { Scope } from '../reasoner/scope.js';
import { FALSE } from '../verify/claims.js';
import { derivationOf, premisesOf, type Derivation, type Premise } from './derivation.js';
import { EqualitySteps } from './equality.js';
import { END, History, type Fact, type Match } from './history.js';
import { Hypotheses } from './hypotheses.js';
import { HeadIndex, instance, OPEN, schemaOf, unbound, unified, type Schema } from './patterns.js';
import { NewTerms } from './new-terms.js';
import { Sources } from './sources.js';

/** How many instances of one rule are weighed against each other. */
const INSTANCES_TRIED = 3;

/** Finds, for a fact of a finished model, a rule as written that derives it from earlier facts. */
export class Prover {
  readonly history: History;
  hypotheses = new Hypotheses();
  private readonly sources: Sources;
  private readonly equality?: EqualitySteps;
  private readonly heads = new HeadIndex();
  private readonly newTerms: NewTerms;
  /** The head of an `exists` rule follows from the chase's row of witnesses, and that row from the body. */
  private readonly obligations = new Map<Schema, Obligation>();

  constructor(
    problem: Problem,
    private readonly scope: Scope,
  ) {
    const { dictionary, plan, program } = scope;
    this.history = new History(scope);
    this.sources = new Sources(problem, scope);
    this.newTerms = new NewTerms(scope);
    this.equality = plan.equality && new EqualitySteps(this.history, plan.equality);
    for (const rule of program.rules.filterNot(isExistential)) {
      for (const head of rule.head)
        if (rule.body.length === 0 || !this.equality?.replaces(rule, head))
          this.heads.add(schemaOf(rule, head, rule.body, dictionary));
    }
    for (const obligation of plan.obligations) {
      for (const head of obligation.rule.head) {
        const schema = schemaOf(obligation.rule, head, [obligation.witness], dictionary);
        this.heads.add(schema);
        this.obligations.set(schema, obligation);
      }
    }
  }

  /** Call it when the model has changed. */
  refresh(): void {
    this.equality?.refresh();
    this.newTerms.refresh();
  }

  /** Of a scope that has clashed. */
  clash(): Derivation {
    const { plan, dictionary } = this.scope;
    const raised = plan.constraints.filter(
      (constraint) => this.scope.stored(constraint.raised.predicate, 0).size > 0,
    );
    const best = this.cheapest(
      raised.map(({ rule }) => schemaOf(rule, atom(FALSE), rule.body, dictionary)),
      [],
      END,
    );
    if (best === undefined) throw new Error('the clash has no derivation');
    return derivationOf(best);
  }

  /** One for each condition of a normalized goal, which the scope has matched with this witness. */
  instanceOf(goal: Goal, witness: ReadonlyMap<string, number>): Premise[] {
    const schema = schemaOf({ head: [], body: goal }, atom(FALSE), goal, this.scope.dictionary);
    const values = schema.variables.map((name) => witness.get(name) ?? OPEN);
    const facts = schema.body.map((condition) =>
      condition.kind === 'atom'
        ? this.history.first(condition.predicate, instance(condition, values))
        : undefined,
    );
    return premisesOf({ schema, values, facts });
  }

  derive(fact: Fact): Derivation {
    const derivation =
      this.directly(fact) ??
      this.equality?.derive(fact, (source) => this.directly(source) !== undefined);
    if (derivation !== undefined) return derivation;
    throw new Error(
      `no rule derives ${fact.predicate}(${fact.terms.map((term) => this.scope.dictionary.text(term)).join(', ')})`,
    );
  }

  private directly(fact: Fact): Derivation | undefined {
    const { predicate, terms, round } = fact;
    if (this.sources.has(fact)) return this.sources.derive(fact);
    const assumption = this.hypotheses.stating(fact);
    if (assumption !== undefined) return assumption;
    // A case also copies the parts of a triple term to their supposed values.
    const own = predicate === TRIPLE ? this.scope.vocabulary.tripleTerms.get(terms[0]) : undefined;
    if (predicate === TRIPLE && !own?.every((part, at) => part === terms[at + 1]))
      return this.hypotheses.copied(fact, this.history);
    if (isBuiltin(predicate))
      return { kind: 'built-in', predicate, terms, premises: this.introductionOf(fact) };
    const match = fact.match ?? this.cheapest(this.heads.find(predicate, terms), terms, round);
    if (match === undefined) return this.hypotheses.copied(fact, this.history);
    return this.obligations.has(match.schema) ? this.witnessed(match) : derivationOf(match);
  }

  /** The instance whose premises came earliest, which is a guess at the shortest proof. */
  private cheapest(
    schemas: readonly Schema[],
    terms: readonly number[],
    before: number,
  ): Match | undefined {
    const costOf = (fact?: Fact): number =>
      fact === undefined || isBuiltin(fact.predicate) || this.sources.has(fact)
        ? 1
        : 2 + Math.min(fact.round, 2 ** 30);
    let best: Match | undefined;
    let least = Infinity;
    for (const schema of schemas) {
      const values =
        schema.body.length < least ? unified(schema.head, terms, unbound(schema)) : undefined;
      let tried = 0;
      for (const match of values ? this.history.matches(schema, values, before) : []) {
        const cost = match.facts.reduce((sum, fact) => sum + costOf(fact), 0);
        if (cost < least) [best, least] = [match, cost];
        // Where a rule computes, another instance may take a search of all the facts.
        if (
          ++tried === INSTANCES_TRIED ||
          cost === schema.body.length ||
          schema.rule.body.some(computes)
        )
          break;
      }
    }
    return best;
  }

  /** Puts the body of an `exists` rule in the place of its row of witnesses. */
  private witnessed(match: Match): Derivation | undefined {
    const { rule, witness } = this.obligations.get(match.schema)!;
    const row = match.facts[0]!;
    const schema = schemaOf(rule, witness, rule.body, this.scope.dictionary);
    const body = this.cheapest([schema], row.terms, row.round);
    const existentials = rule.existentials ?? [];
    const witnesses = new Map(
      existentials.map((name, place) => [
        name,
        row.terms[row.terms.length - existentials.length + place],
      ]),
    );
    return body && { ...derivationOf(match), premises: premisesOf(body), witnesses };
  }

  /** A term that the chase, an assumption or an expression made is in the vocabulary only by the step that made it. */
  private introductionOf({ terms: [term], round }: Fact): Derivation[] {
    const assumption = this.hypotheses.introducing(term);
    if (assumption !== undefined) return [assumption];
    for (const [schema, { trigger, witness }] of this.obligations) {
      for (let column = trigger.args.length; column < witness.args.length; column++) {
        const row = this.history.first(
          witness.predicate,
          witness.args.map((_, at) => (at === column ? term : OPEN)),
        );
        if (row !== undefined)
          return [
            this.witnessed({
              schema,
              values: unified(schema.body[0], row.terms, unbound(schema))!,
              facts: [row],
            })!,
          ];
      }
    }
    const first = this.newTerms.firstFactWith(term);
    if (first === undefined) return [];
    const makers = this.heads
      .find(first.predicate, first.terms)
      .filter(({ rule }) => makesTerms(rule));
    const making = this.cheapest(makers, first.terms, Math.min(first.round, round));
    return making === undefined ? [] : [derivationOf(making)];
  }
}

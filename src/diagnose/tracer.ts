// From a constraint's instance back to the input, along one proof.
import type { Budget } from '../engine/budget.js';
import type { Derivation, Premise } from '../explain/derivation.js';
import type { Fact } from '../explain/history.js';
import { Prover } from '../explain/prover.js';
import { tellsApart } from '../logic/assuming.js';
import { isAtom, isNonMonotonic, sameAtom, variablesOf, type Atom } from '../logic/atom.js';
import { append } from '../logic/collections.js';
import { DATA, isMolecule } from '../logic/molecule.js';
import { W3C } from '../logic/names.js';
import type { Program } from '../logic/program.js';
import { isFact, type Rule } from '../logic/rule.js';
import { leavesOf } from '../logic/term-text.js';
import { isConstant, isVariable, termKey } from '../logic/term.js';
import type { Scope } from '../reasoner/scope.js';
import { variablesIn, type Instance } from './instances.js';
import { isJudged } from './monotone.js';
import type { Cause } from './results.js';

/** A cause, with the ids of its terms. */
export interface Leaf extends Cause {
  readonly ids: readonly number[];
  /** Its number among the leaves that were met. */
  readonly serial: number;
}

/** What one proof rests on. */
export interface Trace {
  readonly leaves: Leaf[];
  /** The rows of `SUPPOSED`. */
  readonly supposed: (readonly number[])[];
  readonly builtins: Derivation[];
  /** A key for each `not` and aggregate. */
  readonly judged: string[];
  /** The terms that a test may have told from others. */
  readonly tested: number[];
  /** How many times an `exists` rule fired. */
  witnesses: number;
}

/** Rows (member, class) that are assumed, and are no part of the input. */
export const SUPPOSED = '#supposed';

/** A fact about the W3C's own names belongs to the regime. Any other is input. */
export const isAxiomatic = (fact: Atom): boolean =>
  isMolecule(fact) && fact.args.every((term) => isConstant(term) && term.text.startsWith(W3C));

/** The variables whose terms a rule's tests may tell from others. It treats the rest alike. */
const testedIn = (rule: Rule, program: Program): ReadonlySet<string> =>
  variablesOf(rule.body.filter((condition) => tellsApart({ ...rule, body: [condition] }, program)));

export class Tracer {
  readonly prover: Prover;
  private readonly derivations = new Map<string, Derivation>();
  private readonly leaves = new Map<string, Leaf>();
  /** From a normalized rule to the rule as it is written. */
  private readonly written: Map<Rule, Rule>;
  private readonly testedBy: Map<Rule | undefined, ReadonlySet<string>>;
  private mentions?: Map<number, (() => Leaf)[]>;

  constructor(private readonly scope: Scope) {
    const { problem, program } = scope;
    this.prover = new Prover(problem, scope);
    const rules = program.rules.toArray();
    this.written = new Map(rules.map((rule, place) => [rule, problem.program.rules.get(place)!]));
    const telling = rules.filter((rule) => tellsApart(rule, program));
    this.testedBy = new Map(telling.map((rule) => [rule, testedIn(rule, program)]));
  }

  /** Call it when the model has changed. */
  refresh(): void {
    this.derivations.clear();
    this.prover.refresh();
  }

  /** The facts of an instance's positive atoms. */
  factsOf({ serial, values }: Instance): Fact[] {
    const { plan, dictionary } = this.scope;
    const { rule } = plan.constraints[serial];
    const names = variablesIn(rule);
    return rule.body.filter(isAtom).map(({ predicate, args }) =>
      this.prover.history.first(
        predicate,
        args.map((term) =>
          isConstant(term) ? dictionary.intern(term.text) : values[names.indexOf(term.name)],
        ),
      )!,
    );
  }

  async trace(instance: Instance, budget: Budget): Promise<Trace> {
    const { rule } = this.scope.plan.constraints[instance.serial];
    const trace: Trace = {
      leaves: [],
      supposed: [],
      builtins: [],
      judged: [],
      tested: variablesIn(rule).flatMap((name, place) =>
        this.testedBy.get(rule)?.has(name) ? [instance.values[place]] : [],
      ),
      witnesses: 0,
    };
    const seen = new Set<Derivation>();
    const leaves = new Set<Leaf>();
    for (const stack: Premise[] = this.factsOf(instance).reverse(); stack.length > 0;) {
      const premise = stack.pop()!;
      if (premise.predicate === SUPPOSED) trace.supposed.push(premise.terms);
      if (premise.predicate === SUPPOSED || isJudged(premise.predicate)) continue;
      const step = this.derive(premise);
      if (seen.size === seen.add(step).size) continue;
      const leaf = this.leafOf(step);
      if (leaf !== undefined) leaves.add(leaf);
      if (step.kind === 'built-in') trace.builtins.push(step);
      if (step.witnesses !== undefined) trace.witnesses++;
      const tested = this.testedBy.get(step.rule);
      for (let place = step.premises.length - 1; place >= 0; place--) {
        const next = step.premises[place];
        const condition = step.rule?.body[place];
        if (tested && condition && isAtom(condition))
          for (const [column, term] of condition.args.entries())
            if (isVariable(term) && tested.has(term.name)) trace.tested.push(next.terms[column]);
        if (condition && isNonMonotonic(condition))
          trace.judged.push(`${next.predicate} ${next.terms}`);
        else stack.push(next);
      }
      if (budget.due) await budget.pause('matching', seen.size);
    }
    // A built-in fact about a term is there only because some fact mentions the term.
    const spelled = new Set([...leaves].flatMap(({ ids }) => ids));
    for (const { terms } of trace.builtins) {
      const isMentioned = spelled.has(terms[0]) && !this.scope.embedding.respelled;
      if (!isMentioned) for (const leaf of this.mentioning(terms[0])) leaves.add(leaf);
    }
    return { ...trace, leaves: [...leaves] };
  }

  private derive(premise: Premise): Derivation {
    if ('kind' in premise) return premise;
    const key = `${premise.predicate} ${premise.terms}`;
    if (!this.derivations.has(key)) this.derivations.set(key, this.prover.derive(premise));
    return this.derivations.get(key)!;
  }

  private leafOf({ kind, predicate, terms, file, rule }: Derivation): Leaf | undefined {
    if (kind === 'input') return this.leaf(predicate, terms, { origin: file });
    if (rule === undefined || !isFact(rule)) return undefined;
    const { dictionary } = this.scope;
    const derived: Atom = {
      kind: 'atom',
      predicate,
      args: terms.map((id) => ({ kind: 'constant', text: dictionary.text(id) })),
    };
    const { head, location } = this.written.get(rule)!;
    const fact = head[rule.head.findIndex((other) => sameAtom(other, derived))];
    return isAxiomatic(fact) ? undefined : this.leaf(predicate, this.idsOf(fact), { location });
  }

  private leaf(
    predicate: string,
    ids: readonly number[],
    place: Pick<Cause, 'origin' | 'location'>,
  ): Leaf {
    const key = `${predicate} ${ids}`;
    if (!this.leaves.has(key)) {
      const terms = ids.map((id) => this.scope.dictionary.text(id));
      this.leaves.set(key, { predicate, ids, terms, serial: this.leaves.size, ...place });
    }
    return this.leaves.get(key)!;
  }

  private idsOf({ args }: Atom): number[] {
    return args.map((term) => this.scope.dictionary.intern(termKey(term)));
  }

  /** For each spelling of a term, the first fact of the input that has it. */
  private mentioning(term: number): Leaf[] {
    this.mentions ??= this.firstMentions();
    return this.mentions.get(term)?.map((leaf) => leaf()) ?? [];
  }

  private firstMentions(): Map<number, (() => Leaf)[]> {
    const { problem, vocabulary, dictionary } = this.scope;
    const { triples, origins } = problem.graph;
    const mentions = new Map<number, (() => Leaf)[]>();
    const seen = new Uint8Array(dictionary.size);
    const note = (id: number, leaf: () => Leaf): void => {
      seen[id] = 1;
      // An ill-typed literal may be no term at all.
      const constant = vocabulary.constantOf(id);
      append(mentions, constant < 0 ? id : constant, leaf);
      if (dictionary.isLiteral(id) || dictionary.isIri(id) || dictionary.isBlank(id)) return;
      for (const part of leavesOf(dictionary.text(id)).map((text) => dictionary.intern(text)))
        if (!seen[part]) note(part, leaf);
    };
    for (const [predicate, table] of [[DATA, triples] as const, ...(problem.tables ?? [])]) {
      const { rows, size, arity } = table;
      for (let cell = 0; cell < size * arity; cell++) {
        if (seen[rows[cell]] || isJudged(predicate)) continue;
        const row = Math.floor(cell / arity);
        note(rows[cell], () =>
          this.leaf(predicate, Array.from(rows.subarray(row * arity, (row + 1) * arity)), {
            origin:
              table === triples ? origins.findLast(({ start }) => start <= row)?.name : undefined,
          }),
        );
      }
    }
    for (const { head, location } of problem.program.rules.filter(isFact)) {
      for (const fact of head.filter((other) => !isAxiomatic(other))) {
        const ids = this.idsOf(fact);
        for (const id of ids)
          if (!seen[id]) note(id, () => this.leaf(fact.predicate, ids, { location }));
      }
    }
    return mentions;
  }
}

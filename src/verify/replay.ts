import { isBuiltin, TERM } from '../logic/builtins.js';
import { isBlankText } from '../logic/term-text.js';
import { Absences, compares } from './absence.js';
import { bind, bindAll, claimOfStatement, isOpen, keyOf, mapClaim, OPERATORS, type Bindings, type Claim } from './claims.js';
import { demand, Fault } from './faults.js';
import type { ProofStep } from './proof.js';
import { baseName, type Clause, type Theory } from './theory.js';

/** Checks steps in order, each against the claims of those before it. */
export class Replay {
  /** Over the vocabulary's constants. */
  private readonly claims: Claim[] = [];
  private readonly clausesByName = new Map<string, Clause[]>();
  private readonly builtins = new Map<string, Set<string>>();
  private readonly absences: Absences;
  /** For each term that a step made up: the rule, the variable and the values that it depends on. */
  private readonly made = new Map<string, { clause: Clause; place: string }>();
  private readonly mentioned = new Set<string>();

  constructor(
    private readonly theory: Theory,
    private readonly steps: readonly ProofStep[],
  ) {
    this.absences = new Absences(theory);
    for (const clause of theory.clauses) {
      const name = baseName(clause.name);
      if (!this.clausesByName.get(name)?.push(clause)) this.clausesByName.set(name, [clause]);
    }
  }

  normalized(claim: Claim): Claim {
    return mapClaim(claim, this.theory.vocabulary.constant);
  }

  premisesOf({ premises }: ProofStep): Claim[] {
    return premises.map((premise) => this.claims[premise - 1]);
  }

  async check(step: ProofStep): Promise<void> {
    const claim = this.normalized(claimOfStatement(step));
    const premises = this.premisesOf(step);
    this.claims.push(claim);
    try {
      if (step.kind === 'rule') this.checkRule(step, claim, premises);
      else if (step.kind === 'built-in') this.checkBuiltin(step, claim);
      else if (step.kind === 'same-value') demand(premises.length === 1 && keyOf(premises[0]) === keyOf(claim), 'it is not its one premise with literals of the same values');
      else await this.checkLeaf(step, claim);
    } finally {
      for (const term of claim.terms) if (isBlankText(term)) this.mentioned.add(term);
    }
  }

  private async checkLeaf(step: ProofStep, claim: Claim): Promise<void> {
    demand(step.kind !== 'goal', 'only the last step may be the goal');
    demand(step.premises.length === 0, 'a step of this kind has no premises');
    if (step.kind === 'comparison') demand(OPERATORS.has(claim.predicate) && claim.terms.length === 2 && compares(claim), 'the comparison is false');
    else if (step.kind === 'absence') demand(await this.absences.holds(claim), 'what it takes to be absent can be derived');
    else {
      const files = this.theory.found.get(keyOf(claimOfStatement(step)));
      demand(files !== undefined, 'it is not in the input');
      const file = baseName(step.file ?? '');
      demand(step.file === undefined || files.has(file) || !this.theory.files.has(file), `it is in the input, but not in ${step.file}`);
    }
  }

  private checkBuiltin({ premises }: ProofStep, claim: Claim): void {
    const { predicate, terms } = claim;
    demand(isBuiltin(predicate), `${predicate} is not a built-in predicate`);
    if (premises.length > 0) {
      const source = this.steps[premises[0] - 1];
      const cites = premises.length === 1 && !source.not && [...this.claims[source.step - 1].terms, ...Object.values(source.witnesses ?? {})].includes(terms[0]);
      return demand(cites && [TERM, '$opaque'].includes(predicate) && terms.length === 1 && this.made.has(terms[0]), 'its premise does not bring in the term');
    }
    if (!this.builtins.has(predicate)) this.builtins.set(predicate, new Set(Array.from(this.theory.vocabulary.rows(predicate), (row) => keyOf({ predicate, terms: row }))));
    demand(this.builtins.get(predicate)!.has(keyOf(claim)), `${predicate} does not hold of these terms`);
  }

  private checkRule(step: ProofStep, claim: Claim, premises: readonly Claim[]): void {
    const clauses = this.clausesByName.get(baseName(step.rule));
    demand(clauses !== undefined, `there is no rule ${step.rule}`);
    const witnesses = new Map(Object.entries(step.witnesses ?? {}));
    for (const clause of clauses) {
      const { head, body, existentials } = clause;
      const bindings = bindAll(body, premises);
      if (bindings === undefined || existentials.length !== witnesses.size || !existentials.every((name) => witnesses.has(name))) continue;
      if (!head.some((atom) => bind(atom, claim, new Map([...bindings, ...witnesses])))) continue;
      return this.checkWitnesses(clause, bindings, witnesses);
    }
    throw new Fault(`it does not follow from its premises by the rule ${step.rule}`);
  }

  /** A witness is a Skolem term: it is new where it first appears, and stands for one variable of one instance of the head. */
  private checkWitnesses(clause: Clause, bindings: Bindings, witnesses: ReadonlyMap<string, string>): void {
    for (const [name, witness] of witnesses) {
      const frontier = clause.head.flatMap(({ terms }) => terms.filter((term) => isOpen(term) && !witnesses.has(term)));
      const place = [name, ...frontier.map((term) => bindings.get(term))].join('\n');
      const earlier = this.made.get(witness);
      const isNew = isBlankText(witness) && !this.theory.vocabulary.has(witness) && !this.mentioned.has(witness);
      demand(earlier === undefined ? isNew : earlier.clause === clause && earlier.place === place, `the witness ${witness} is not a new blank node`);
      this.made.set(witness, { clause, place });
    }
  }
}

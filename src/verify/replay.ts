import { isBuiltin, TERM } from '../logic/builtins.js';
import { DATA } from '../logic/molecule.js';
import { isBlankText, leavesOf } from '../logic/term-text.js';
import { Absences } from './absence.js';
import {
  checkCases,
  checkGeneralization,
  checkSameValue,
  checkSupposition,
  type Line,
} from './assumptions.js';
import {
  bind,
  bindAll,
  claimOfStatement,
  compares,
  FALSE,
  isOpen,
  keyOf,
  mapClaim,
  OPERATORS,
  SAME_VALUE,
  type Bindings,
  type Claim,
} from './claims.js';
import { Facts } from './facts.js';
import { demand, Fault, Unchecked } from './faults.js';
import type { ProofStep, Statement } from './proof.js';
import { baseName, type Clause, type Theory } from './theory.js';
import { Matcher } from './work-out.js';

const isOpaqueByAssumption = ({ predicate, terms, open }: Line): boolean =>
  predicate === '$opaque' && open.some(({ fresh }) => fresh?.includes(terms[0]));

/** Checks steps in order, each against those before it. */
export class Replay {
  /** Over the vocabulary's constants. */
  readonly lines: Line[] = [];
  private readonly clausesByName = new Map<string, Clause[]>();
  private readonly builtins = new Map<string, Set<string>>();
  private readonly absences: Absences;
  private readonly calculator: Matcher;
  /** The terms that steps made up. A witness has its rule, and its variable with the values that it depends on. */
  private readonly made = new Map<string, { clause?: Clause; place?: string }>();
  private readonly mentioned = new Set<string>();

  constructor(
    private readonly theory: Theory,
    private readonly steps: readonly ProofStep[],
  ) {
    this.absences = new Absences(
      theory,
      steps.filter(({ kind }) => kind === 'absence' || kind === 'aggregate').map(claimOfStatement),
    );
    this.calculator = new Matcher(theory.vocabulary, new Facts());
    for (const clause of theory.clauses) {
      const name = baseName(clause.name);
      if (!this.clausesByName.get(name)?.push(clause)) this.clausesByName.set(name, [clause]);
    }
  }

  readonly claimOf = (statement: Statement): Claim =>
    mapClaim(claimOfStatement(statement), this.theory.vocabulary.constant);

  premisesOf({ premises }: ProofStep): Line[] {
    return premises.map((premise) => this.lines[premise - 1]);
  }

  async check(step: ProofStep): Promise<void> {
    const premises = this.premisesOf(step);
    // No rule can read a goal: its predicate is no name.
    const claim =
      step.goal === undefined
        ? this.claimOf(step)
        : { predicate: `?- ${step.goal.map(this.claimOf).map(keyOf).join('\n\n')}`, terms: [] };
    const line: Line = { ...claim, open: [...new Set(premises.flatMap(({ open }) => open))] };
    this.lines.push(line);
    try {
      await this.checkKind(step, line, premises);
    } finally {
      for (const term of claim.terms.flatMap(leavesOf))
        if (isBlankText(term)) this.mentioned.add(term);
    }
  }

  private async checkKind(step: ProofStep, line: Line, premises: readonly Line[]): Promise<void> {
    const { theory } = this;
    demand(
      premises.length === 0 ||
        !['input', 'comparison', 'computation', 'aggregate', 'absence', 'assumption'].includes(
          step.kind,
        ),
      'a step of this kind has no premises',
    );
    switch (step.kind) {
      case 'input':
        return this.checkInput(step);
      case 'rule':
        return this.checkRule(step, line, premises);
      case 'built-in':
        return this.checkBuiltin(step, line);
      case 'same-value':
        return checkSameValue(line, premises);
      case 'comparison':
        demand(
          OPERATORS.has(line.predicate) && line.terms.length === 2 && compares(line),
          'the comparison is false',
        );
        if (line.predicate !== '=' && line.terms.some((term) => this.made.has(term)))
          throw new Unchecked(
            'a new blank node may stand for any term, so it need not differ from another',
          );
        return;
      case 'computation':
      case 'aggregate':
        return this.checkResult(step, line);
      case 'absence':
        // Other steps know these two by their predicate alone, and no rule negates them.
        demand(
          line.predicate !== FALSE && line.predicate !== SAME_VALUE,
          `${line.predicate} cannot be negated`,
        );
        return demand(await this.absences.holds(line), 'what it takes to be absent can be derived');
      case 'assumption':
        line.open = [line];
        if (line.predicate !== DATA) return checkSupposition(line, theory);
        line.fresh = line.terms.filter((term) => this.isNew(term));
        return line.fresh.forEach((term) => this.made.set(term, {}));
      case 'generalization':
        line.open = [];
        return checkGeneralization(line, premises, theory);
      case 'cases':
        line.open = [];
        line.open = checkCases(line, premises, theory);
        return;
      case 'goal':
        return demand(
          isContradiction(premises) || bindAll(step.goal!.map(this.claimOf), premises),
          'its premises are not an instance of the goal that it states',
        );
    }
  }

  private async checkResult({ kind }: ProofStep, claim: Claim): Promise<void> {
    const [stated, ...inputs] = claim.terms;
    const result =
      kind === 'aggregate' ? await this.absences.resultOf(claim) : this.calculator.resultOf(claim);
    demand(result === stated, result === undefined ? 'it has no value' : `its value is ${result}`);
    if (inputs.flatMap(leavesOf).some((term) => this.made.has(term)))
      throw new Unchecked(
        'a new blank node may stand for any term, so what is computed from it may differ',
      );
  }

  private checkInput(step: ProofStep): void {
    const files = this.theory.found.get(keyOf(claimOfStatement(step)));
    demand(files !== undefined, 'it is not in the input');
    const file = baseName(step.file ?? '');
    demand(
      step.file === undefined || files.has(file) || !this.theory.files.has(file),
      `it is in the input, but not in ${step.file}`,
    );
  }

  private checkBuiltin({ premises }: Pick<ProofStep, 'premises'>, claim: Claim): void {
    const { predicate, terms } = claim;
    demand(isBuiltin(predicate), `${predicate} is not a built-in predicate`);
    if (premises.length > 0) {
      const source = this.steps[premises[0] - 1];
      if (!isBlankText(terms[0])) {
        const { vocabulary } = this.theory;
        const rows = this.lines[source.step - 1].terms.flatMap((term) => [
          ...vocabulary.rowsAbout(predicate, term),
        ]);
        demand(
          premises.length === 1 && source.kind === 'rule',
          'its premise is no conclusion of a rule',
        );
        if (rows.some((row) => keyOf({ predicate, terms: row }) === keyOf(claim))) return;
        demand(
          this.lines[source.step - 1].terms.some((term) => term.includes(terms[0])),
          'its premise does not bring in the term',
        );
        return this.checkBuiltin({ premises: [] }, claim);
      }
      const brought = [
        ...(this.lines[source.step - 1].fresh ?? []),
        ...Object.values(source.witnesses ?? {}),
      ];
      const mentions =
        brought.includes(terms[0]) ||
        (source.kind === 'rule' &&
          this.made.has(terms[0]) &&
          this.lines[source.step - 1].terms.includes(terms[0]));
      return demand(
        premises.length === 1 &&
          mentions &&
          [TERM, '$opaque'].includes(predicate) &&
          terms.length === 1,
        'its premise does not bring in the term',
      );
    }
    if (!this.builtins.has(predicate))
      this.builtins.set(
        predicate,
        new Set(
          Array.from(this.theory.vocabulary.rows(predicate), (row) =>
            keyOf({ predicate, terms: row }),
          ),
        ),
      );
    demand(
      this.builtins.get(predicate)!.has(keyOf(claim)),
      `${predicate} does not hold of these terms`,
    );
  }

  private checkRule(step: ProofStep, claim: Claim, premises: readonly Line[]): void {
    const clauses = this.clausesByName.get(baseName(step.rule));
    demand(clauses !== undefined, `there is no rule ${step.rule}`);
    const witnesses = new Map(Object.entries(step.witnesses ?? {}));
    for (const clause of clauses) {
      const { head, body, existentials } = clause;
      const bindings = bindAll(body, premises);
      if (
        bindings === undefined ||
        existentials.length !== witnesses.size ||
        !existentials.every((name) => witnesses.has(name))
      )
        continue;
      if (head.some((atom) => bind(atom, claim, new Map([...bindings, ...witnesses])))) {
        demand(
          !clause.tellsApart || !premises.some(isOpaqueByAssumption),
          'a fresh constant stands for any term, so it need not be $opaque',
        );
        return this.checkWitnesses(clause, bindings, witnesses);
      }
    }
    throw new Fault(`it does not follow from its premises by the rule ${step.rule}`);
  }

  /** A witness is a Skolem term: it is new where it first appears, and stands for one variable of one instance of the head. */
  private checkWitnesses(
    clause: Clause,
    bindings: Bindings,
    witnesses: ReadonlyMap<string, string>,
  ): void {
    for (const [name, witness] of witnesses) {
      const frontier = clause.head.flatMap(({ terms }) =>
        terms.filter((term) => isOpen(term) && !witnesses.has(term)),
      );
      const place = [name, ...frontier.map((term) => bindings.get(term))].join('\n');
      const earlier = this.made.get(witness);
      demand(
        this.isNew(witness) || (earlier?.clause === clause && earlier.place === place),
        `the witness ${witness} is not a new blank node`,
      );
      this.made.set(witness, { clause, place });
    }
  }

  private isNew(term: string): boolean {
    return (
      isBlankText(term) &&
      !this.theory.vocabulary.has(term) &&
      !this.mentioned.has(term) &&
      !this.made.has(term) &&
      !term.startsWith('_:g0_')
    );
  }
}

export const isContradiction = (claims: readonly Claim[]): boolean =>
  claims.length === 1 && claims[0].predicate === FALSE && !claims[0].not;

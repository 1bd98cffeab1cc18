// Keeps a transitive relation as its edges. A rule that walks edges, or reads only one end, needs no more.
// Any other reader demands the paths from a node, to a node, on cycles, or all of them, as with magic sets.
import type { ProcedureSpec } from '../../engine/procedures.js';
import {
  atom,
  comparison,
  isAtom,
  occurrencesIn,
  sameAtom,
  variablesOf,
  type Atom,
  type Condition,
} from '../../logic/atom.js';
import { groupBy } from '../../logic/collections.js';
import { positiveAtoms, ruleName } from '../../logic/rule.js';
import { mayUnify } from '../../logic/substitution.js';
import { isConstant, isVariable, sameTerm, variable, type Term } from '../../logic/term.js';
import { asTransitivity, between, parametersOf, walksAlong } from '../analysis/shapes.js';
import {
  withSteps,
  type Deferral,
  type Edge,
  type Pass,
  type Paths,
  type Plan,
  type Step,
  type Transitivity,
} from '../plan.js';
import {
  freshVariables,
  helperStep,
  MOST_CONTEXT_ATOMS,
  withBoundTests,
  withoutRepeats,
} from '../rewriting.js';
import { LINK } from './defer-equality.js';
import { tautologyTests } from './skip-tautologies.js';

type Helper = 'holds' | 'from' | 'to' | 'all' | 'cyclic' | 'arc' | 'step';

/** The transitivity rules on the same two columns of one predicate. */
class Family {
  readonly edge: Edge;

  constructor(
    readonly members: readonly Transitivity[],
    private readonly stem: string,
  ) {
    const [{ atom: sample, from, to }] = members;
    this.edge = {
      atom: atom(sample.predicate, ...freshVariables('p', sample.args.length)),
      from,
      to,
    };
  }

  helper(name: Helper, edge: Edge, ...nodes: Term[]): Atom {
    return atom(`#${name}${this.stem}`, ...parametersOf(edge), ...nodes);
  }

  /** 0 if the atom cannot be transitive. Higher the surer it is, so that such atoms are read last, with most bound. */
  likelihood(candidate: Atom): number {
    const matching = this.members.filter((member) => mayUnify(member.atom, candidate));
    if (matching.length === 0) return 0;
    if (parametersOf({ ...this.edge, atom: candidate }).some(isVariable)) return 2;
    return matching.some(({ guard }) => guard.length === 0) ? 3 : 1;
  }

  demand(reader: Step): Step[] {
    const atoms = positiveAtoms(reader);
    if (atoms.every((candidate) => this.likelihood(candidate) === 0)) return [];
    const short = atoms.length <= MOST_CONTEXT_ATOMS;
    const counts = occurrencesIn([...reader.head, ...reader.body]);
    const { from, to } = this.edge;
    const readsOneEnd = ({ args }: Atom): boolean =>
      [args[from], args[to]].some((end) => isVariable(end) && counts.get(end.name) === 1);
    const walked = short
      ? atoms.find(
          (candidate) =>
            this.likelihood(candidate) > 0 && walksAlong({ atom: candidate, from, to }, reader),
        )
      : undefined;
    const needsPaths = (candidate: Atom): boolean =>
      this.likelihood(candidate) > 0 && candidate !== walked && !readsOneEnd(candidate);
    if (!short)
      return atoms.filter(needsPaths).map((wanted) => this.demandFor(wanted, [], [], false));
    const tests = [...reader.body, ...tautologyTests(reader)];
    const context = atoms.filter((candidate) => !needsPaths(candidate));
    const demands: Step[] = [];
    for (
      let open = atoms.filter(needsPaths);
      open.length > 0;
      open = open.filter((candidate) => !context.includes(candidate))
    ) {
      const anchored = (candidate: Atom): boolean =>
        this.anchorOf(candidate, context) !== undefined;
      const rank = (candidate: Atom): number =>
        this.likelihood(candidate) - (anchored(candidate) ? 1.5 : 0);
      const wanted = open.reduce((left, right) => (rank(right) < rank(left) ? right : left));
      const reverse = between({ atom: wanted, from, to }, wanted.args[to], wanted.args[from]);
      const closing = anchored(wanted)
        ? undefined
        : open.find((candidate) => sameAtom(candidate, reverse));
      const demand = this.demandFor(wanted, context, tests, closing !== undefined);
      demands.push(
        this.mirrors(reader, wanted, counts)
          ? { ...demand, unless: this.helper('holds', { atom: reader.head[0], from, to }) }
          : demand,
      );
      context.push(...new Set([wanted, closing ?? wanted]));
    }
    return demands;
  }

  /**
   * Whether the reader only copies the atom's two ends into its head, either way round, as a rule
   * for a symmetric or an inverse relation does. If the head is transitive too, edges do for paths.
   */
  private mirrors(
    { head: [head], level }: Step,
    wanted: Atom,
    counts: ReadonlyMap<string, number>,
  ): boolean {
    const endsOf = ({ args }: Atom): Term[] => [args[this.edge.from], args[this.edge.to]];
    if (
      level !== undefined ||
      this.likelihood(head) === 0 ||
      sameTerm(...(endsOf(wanted) as [Term, Term]))
    )
      return false;
    return endsOf(wanted).every(
      (end) =>
        isVariable(end) &&
        counts.get(end.name) === 2 &&
        endsOf(head).some((other) => sameTerm(other, end)),
    );
  }

  /** Where all paths are demanded anyway, a step about some of them has nothing to add. */
  unlessAll(step: Step, wanted: Atom): Step {
    const all = this.helper('all', this.edge);
    return all.args.length === 0 && wanted.predicate !== all.predicate
      ? { unless: all, ...step }
      : step;
  }

  /** The column whose value is known once the context has matched. A constant is the better choice. */
  private anchorOf({ args }: Atom, context: readonly Atom[]): number | undefined {
    const bound = variablesOf(context);
    const ends = [this.edge.from, this.edge.to];
    return (
      ends.find((column) => isConstant(args[column])) ??
      ends.find((column) => [...bound].some((name) => sameTerm(args[column], variable(name))))
    );
  }

  private demandFor(
    wanted: Atom,
    context: readonly Atom[],
    tests: Step['body'],
    onCycle: boolean,
  ): Step {
    const edge = { ...this.edge, atom: wanted };
    const anchor = this.anchorOf(wanted, context);
    const cyclic = onCycle || sameTerm(wanted.args[edge.from], wanted.args[edge.to]);
    const head =
      anchor === undefined
        ? this.helper(cyclic ? 'cyclic' : 'all', edge)
        : this.helper(anchor === edge.from ? 'from' : 'to', edge, wanted.args[anchor]);
    if (context.length === 0 && head.args.every(isConstant)) return helperStep('path demand', head);
    const body = withBoundTests([this.helper('holds', edge), ...context], tests);
    return this.unlessAll(helperStep('path demand', head, ...body), head);
  }
}

const [x, y, z] = freshVariables('n', 3);
const labelOf = ({ members }: Paths): string =>
  [...new Set(members.map(({ step }) => ruleName(step)))].join(', ');

function properEdge(family: Family): Condition[] {
  const { edge } = family;
  return [between(edge, x, y), comparison('distinct', x, y), family.helper('holds', edge)];
}

export function pathDemand({ members, stem }: Paths, reader: Step): Step[] {
  return new Family(members, stem).demand(reader);
}

/** The fact that is derived if this deferral makes the edge's relation transitive. */
export function transitivityMark(deferral: Deferral, edge: Edge): Atom | undefined {
  if (deferral.kind !== 'paths') return undefined;
  const family = new Family(deferral.members, deferral.stem);
  const { atom: own, from, to } = family.edge;
  const fits = own.predicate === edge.atom.predicate && from === edge.from && to === edge.to;
  return fits ? family.helper('holds', edge) : undefined;
}

/** Extending paths by single edges is quadratic where the rule as written is cubic. */
export function pathExpansion(paths: Paths, predicate: string): Step[][] {
  const family = new Family(paths.members, paths.stem);
  const { edge } = family;
  if (predicate !== edge.atom.predicate) return [];
  const step = (from: Term, to: Term): Atom => family.helper('step', edge, from, to);
  const extending = { label: labelOf(paths), head: [between(edge, x, z)] } as const;
  return [
    [helperStep('path demand', step(x, y), ...properEdge(family))],
    [
      { ...extending, body: [step(x, y), step(y, z)] },
      { ...extending, body: [between(edge, x, y), step(y, z)], skipsOldFacts: true },
    ],
  ];
}

function deferFamily(plan: Plan, members: readonly Transitivity[], serial: number): Plan {
  const { steps } = plan;
  const paths: Paths = { kind: 'paths', members, stem: `${serial}` };
  const family = new Family(members, paths.stem);
  const { edge } = family;
  const helper = (name: Helper, ...nodes: Term[]): Atom => family.helper(name, edge, ...nodes);
  const label = labelOf(paths);
  const readers = [
    ...steps.filter((step) => !members.some((member) => member.step === step)),
    ...members.map((member) => {
      const bound = variablesOf(member.guard.filter(isAtom));
      const guardBindsAll = [
        ...variablesOf([family.helper('holds', member), ...member.guard]),
      ].every((name) => bound.has(name));
      return helperStep(
        'path demand',
        family.helper('holds', member),
        ...member.guard,
        ...(guardBindsAll ? [] : [member.atom]),
      );
    }),
  ];
  const closing = [helper('from', x), helper('to', z), helper('all')].map((wanted) => {
    const body = [wanted, helper('holds'), between(edge, x, y), between(edge, y, z)];
    return family.unlessAll({ label, head: [between(edge, x, z)], body }, wanted);
  });
  const signature = ({ predicate, args }: Atom): ProcedureSpec['input'] => ({
    predicate,
    arity: args.length,
  });
  const cycles: ProcedureSpec = {
    kind: 'nodesOnCycles',
    input: signature(helper('arc', x, y)),
    output: signature(helper('from', x)),
  };
  // Union-find closes the equalities by itself, so the step that feeds it needs no paths.
  const needy = readers.filter(({ head }) => head[0].predicate !== LINK);
  return withSteps(
    { ...plan, procedures: [...plan.procedures, cycles], deferrals: [...plan.deferrals, paths] },
    [
      ...readers,
      ...withoutRepeats(needy.flatMap((reader) => family.demand(reader))),
      ...closing,
      helperStep('path demand', helper('arc', x, y), helper('cyclic'), ...properEdge(family)),
    ],
  );
}

export const deferTransitivity: Pass = (plan) => {
  const shapes = plan.steps.flatMap((step) => asTransitivity(step) ?? []);
  const families = groupBy(shapes, ({ atom, from, to }) => `${atom.predicate} ${from} ${to}`);
  return [...families.values()].reduce(deferFamily, plan);
};

import type { ProcedureSpec } from '../engine/procedures.js';
import { inputError } from '../logic/errors.js';
import { ruleName, type Rule } from '../logic/rule.js';
import { deferEquality, findEquality, type Equality } from './passes/defer-equality.js';
import { deferTransitivity } from './passes/defer-transitivity.js';
import { joinBuiltinsFirst } from './passes/join-builtins-first.js';
import { negationLevels, type DependencyKey } from './analysis/levels.js';
import { lower, type Lowered } from './passes/lower.js';
import { withoutRepeats, type Deferral, type Step } from './rewriting.js';
import { asTransitivity, type Transitivity } from './analysis/shapes.js';
import { shortenBody } from './passes/shorten-body.js';
import { skipTautologies } from './passes/skip-tautologies.js';
import {
  isUniversal,
  isWorthUnfolding,
  passesOnRegion,
  readsOnlyBuiltins,
  unfoldImplicit,
} from './passes/unfold-implicit.js';

/** Each unfolding may double the number of rules. */
const MOST_UNFOLDINGS = 4;

export interface CompileOptions {
  readonly dependencyKey: DependencyKey;
  /** The labels of the rules whose conclusions are never stored or listed. */
  readonly onDemand?: readonly string[];
  /** Store what the other rules on built-ins conclude, so that a proof finds its premises. */
  readonly storeImplicit?: boolean;
}

export interface Plan extends Omit<Lowered, 'steps'> {
  readonly facts: readonly Step[];
  readonly steps: readonly Step[];
  readonly procedures: readonly ProcedureSpec[];
  readonly levels: number;
  readonly equality?: Equality;
  /** Steps that store what one more reader needs: see `Deferral`. */
  readonly demand: (reader: Step) => Step[];
  readonly expansion: (predicate: string) => Step[][];
}

function transitiveFamilies(steps: readonly Step[]): Transitivity[][] {
  const families = new Map<string, Transitivity[]>();
  for (const shape of steps.flatMap((step) => asTransitivity(step) ?? [])) {
    const key = `${shape.atom.predicate} ${shape.from} ${shape.to}`;
    families.set(key, [...(families.get(key) ?? []), shape]);
  }
  return [...families.values()];
}

/** What a pass makes up, such as the trigger of an `exists`, is read straight from the database. So it must be stored. */
function concludesAsWritten({ origin, head: [head] }: Step): boolean {
  return origin?.head.some(({ predicate }) => predicate === head.predicate) ?? false;
}

/** Program → plan. Each pass takes the rules of the one before as an ordinary program, so expansions run in reverse. */
export function compile(
  rules: readonly Rule[],
  { dependencyKey, onDemand = [], storeImplicit = false }: CompileOptions,
): Plan {
  const levels = negationLevels(rules, dependencyKey);
  const lowered = lower(rules, levels);
  let steps: readonly Step[] = lowered.steps
    .filter(({ body }) => body.length > 0)
    .flatMap((step, serial) => shortenBody(step, `${serial}`));
  const deferrals: Deferral[] = [];
  const apply = (deferral: Deferral): void => {
    deferrals.push(deferral);
    steps = deferral.steps;
  };

  const equality = findEquality(steps);
  const exempt = new Set<Step>();
  if (equality !== undefined) {
    const deferral = deferEquality(steps, equality);
    exempt.add(deferral.linking);
    apply(deferral);
  }
  transitiveFamilies(steps).forEach((members, serial) =>
    apply(deferTransitivity(steps, members, `${serial}`, exempt)),
  );
  steps = steps.map(skipTautologies);

  const isOnDemand = ({ origin }: Step): boolean =>
    origin?.label !== undefined && onDemand.includes(origin.label);
  const misplaced = steps.find((step) => isOnDemand(step) && !readsOnlyBuiltins(step))?.origin;
  if (misplaced !== undefined)
    throw inputError(
      `rule ${ruleName(misplaced)} is @ondemand, so its body may hold only built-ins and comparisons`,
      misplaced.location,
    );
  const mayStayImplicit = (step: Step): boolean =>
    !storeImplicit && concludesAsWritten(step) && !isOnDemand(step);
  const implicit = steps.filter((step) => mayStayImplicit(step) && isWorthUnfolding(step));
  // "Every term" comes last, so that it also filters the copies that the others make.
  const sources = [
    ...steps.filter((step) => isOnDemand(step) && concludesAsWritten(step)),
    ...implicit.sort((left, right) => right.body.length - left.body.length).slice(-MOST_UNFOLDINGS),
  ];
  const onlyTerms = !rules.some(passesOnRegion);
  const unfold = (source: Step, serial: number): void =>
    apply(unfoldImplicit(steps, source, `u${serial}`, { listed: !isOnDemand(source), onlyTerms }));
  sources.forEach(unfold);
  // Unfolding can leave a new rule about every term, such as that each is the same as itself.
  const arisen = steps.find((step) => mayStayImplicit(step) && isUniversal(step));
  if (arisen !== undefined) unfold(arisen, sources.length);
  steps = steps.flatMap((step, serial) => joinBuiltinsFirst(step, `${serial}`));

  return {
    ...lowered,
    facts: [...lowered.steps, ...steps].filter(({ body }) => body.length === 0),
    steps: steps.filter(({ body }) => body.length > 0),
    procedures: deferrals.flatMap(({ procedures }) => procedures),
    levels: Math.max(0, ...levels.values()),
    equality,
    demand: (reader) => {
      let demands: Step[] = [];
      for (const { demand } of deferrals)
        demands = withoutRepeats([...demands, ...[reader, ...demands].flatMap(demand)]);
      return demands;
    },
    expansion: (predicate) =>
      deferrals.toReversed().flatMap(({ expansion }) => expansion(predicate)),
  };
}

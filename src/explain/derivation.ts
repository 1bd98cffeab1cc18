import type { Rule } from '../logic/rule.js';
import type { Statement, StepKind } from '../verify/proof.js';
import type { Fact, Match } from './history.js';
import { instance } from './patterns.js';

/** A step of a proof, over ids. A comparison's predicate is its operator, and an absence may have open terms. */
export interface Derivation {
  readonly kind: StepKind;
  readonly predicate: string;
  readonly terms: readonly number[];
  readonly premises: readonly Premise[];
  /** Of an expression or an aggregate. */
  readonly shape?: Statement;
  readonly rule?: Rule;
  readonly file?: string;
  readonly witnesses?: ReadonlyMap<string, number>;
}

/** A fact of the model is derived only once the proof reaches it. */
export type Premise = Derivation | Fact;

/** One premise for each condition of the body. */
export function premisesOf({ schema, values, facts }: Match): Premise[] {
  return schema.body.map((condition, place) => {
    const { kind, predicate, shape } = condition;
    return (
      facts[place] ?? {
        kind: kind === 'not' ? 'absence' : (kind as StepKind),
        predicate,
        shape,
        terms: instance(condition, values),
        premises: [],
      }
    );
  });
}

export function derivationOf(match: Match): Derivation {
  const { rule, head } = match.schema;
  return {
    kind: 'rule',
    rule,
    predicate: head.predicate,
    terms: instance(head, match.values),
    premises: premisesOf(match),
  };
}

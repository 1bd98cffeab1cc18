// Leaves each aggregate one atom as its body. That relation has a row for each match, or for each distinct value, so it
// makes no difference whether an engine folds sets or bags.
import { atomOver } from '../../../compiler/rewriting.js';
import {
  atom,
  boundVariables,
  comparison,
  inBindingOrder,
  isAggregate,
  isAtom,
  variablesOf,
  type Aggregate,
  type Atom,
  type Condition,
} from '../../../logic/atom.js';
import { call, computation } from '../../../logic/expression.js';
import { mapRuleTerms, type Rule } from '../../../logic/rule.js';
import { isVariable, sameTerm, variable } from '../../../logic/term.js';
import { integerTerm } from './integers.js';

/** `?y = ?x` only gives a term another name, so that name is replaced. */
function withoutAliases(rule: Rule): Rule {
  for (const part of rule.body) {
    if (part.kind !== 'computation' || part.expression.kind === 'call') continue;
    const { result, expression } = part;
    const [from, to] = isVariable(result) ? [result, expression] : [expression, result];
    const body = rule.body.filter((other) => other !== part);
    if (!isVariable(from) && !sameTerm(from, to)) body.push(comparison('distinct', to, to));
    return withoutAliases(
      isVariable(from)
        ? mapRuleTerms({ ...rule, body }, (term) => (sameTerm(term, from) ? to : term))
        : { ...rule, body },
    );
  }
  return rule;
}

const bindable = (body: readonly Condition[]): Set<string> =>
  variablesOf([...body.filter(isAtom), ...inBindingOrder(body)]);

/** Enough of the body to bind `wanted`, and nothing that comes after the aggregate. */
function bindersOf(wanted: string[], part: Aggregate, body: readonly Condition[]): Condition[] {
  const atoms = body.filter(isAtom);
  const direct = wanted.map((name) => atoms.find((each) => variablesOf([each]).has(name)));
  if (direct.every((each) => each !== undefined)) return [...new Set(direct)];
  const ordered = inBindingOrder(body);
  return [...atoms, ...ordered.slice(0, ordered.indexOf(part))];
}

/** The rule, and then its helpers, which bear its name. `serial` numbers their predicates. */
export function flattened(rule: Rule, serial: () => number): Rule[] {
  const helpers: Rule[] = [];
  const define = (head: Atom, body: readonly Condition[]): Atom => {
    helpers.push(...flattened({ ...rule, head: [head], body }, serial));
    return head;
  };
  const body = rule.body.flatMap((part): Condition[] => {
    if (!isAggregate(part)) return [part];
    const number = serial();
    const group = [...new Set(part.group.filter(isVariable).map(({ name }) => name))];
    const free = group.filter((name) => !bindable(part.body).has(name));
    const inner = [...part.body];
    if (free.length > 0)
      inner.unshift(define(atomOver(`_groups${number}#0`, free), bindersOf(free, part, rule.body)));
    const locals = part.distinct
      ? []
      : [...boundVariables(inner)].filter((name) => !group.includes(name));
    const [value, total] = ['value', 'total'].map((name) => variable(`${name}#${number}`));
    const matches = (names: string[]): Atom =>
      atom(`_matches${number}#0`, ...[...group, ...names].map(variable), value);
    define(matches(locals), [...inner, computation(value, part.value)]);
    return [
      {
        ...part,
        result: total,
        distinct: false,
        value: part.name === 'count' ? integerTerm(1) : value,
        body: [matches(locals.map((name) => `${name}#${number}`))],
      },
      computation(part.result, call('pos', total)),
    ];
  });
  return [withoutAliases({ ...rule, body }), ...helpers];
}

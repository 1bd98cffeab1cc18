// Rules that compute → rules of integer arithmetic that every engine reads alike, or a refusal.
import { compile } from '../../../compiler/pipeline.js';
import { comparableOf } from '../../../datatypes/compare.js';
import { DECIMALS } from '../../../datatypes/decimals.js';
import { hasValueSpaces, recognizedDatatypes } from '../../../datatypes/recognized.js';
import type { Theory } from '../../../embedding/theory.js';
import type { Budget } from '../../../engine/budget.js';
import {
  atom,
  atomsIn,
  computes,
  isAggregate,
  variablesOf,
  type Atom,
  type Condition,
} from '../../../logic/atom.js';
import { TERM } from '../../../logic/builtins.js';
import { InputError } from '../../../logic/errors.js';
import { call, computation, TRUTH, type Call, type Expression } from '../../../logic/expression.js';
import { dependencyKey } from '../../../logic/molecule.js';
import { XSD, xsd } from '../../../logic/names.js';
import { positiveAtoms, type Rule } from '../../../logic/rule.js';
import { isLiteralText } from '../../../logic/term-text.js';
import { constant, sameTerm, variable, type Term } from '../../../logic/term.js';
import { factsOf, termIdsOf, type FlatProgram } from '../flat-program.js';
import { refusal } from '../refusals.js';
import { flattened } from './flatten.js';
import { integerTerm, numeralOf } from './integers.js';
import { OperandChecker } from './operands.js';

const OPERATIONS = ['+', '-', '*', 'neg', 'pos', 'abs', 'idiv', 'mod'];
const ZERO = integerTerm(0);
const TO_DL = 'Export to dl.';

/** The innermost first. */
const callsIn = (expression: Expression): Call[] =>
  expression.kind === 'call' ? [...expression.args.flatMap(callsIn), expression] : [];

const divisorsThatMayBeZero = (expression: Expression): Expression[] =>
  callsIn(expression)
    .filter(({ name }) => name === 'idiv' || name === 'mod')
    .map(({ args }) => args[1])
    .filter((divisor) => divisor.kind !== 'constant' || sameTerm(divisor, ZERO));

function refuseOperations(rule: Rule, body = rule.body): void {
  for (const part of body.filter(computes)) {
    const expression = isAggregate(part) ? part.value : part.expression;
    const name = callsIn(expression).find((each) => !OPERATIONS.includes(each.name))?.name;
    if (name === '/')
      throw refusal(rule, "'/' gives a decimal", 'Divide with $idiv, or export to dl.');
    if (name !== undefined)
      throw refusal(
        rule,
        `this target has integer arithmetic only, and no ${/^\w/.test(name) ? `$${name}` : name}`,
        TO_DL,
      );
    if (!isAggregate(part)) continue;
    if (part.name === 'avg')
      throw refusal(rule, '$avg gives a decimal', 'Use $sum and $count, or export to dl.');
    if (divisorsThatMayBeZero(expression).length > 0)
      throw refusal(
        rule,
        'a division by zero in its value would have to fail the whole aggregate',
        "Bind the quotient in the aggregate's body, which skips such a match.",
      );
    refuseOperations(rule, part.body);
  }
}

/** A division by zero fails the match in psilog, and may stop an engine. */
function withDivisorsTested(rule: Rule): Rule {
  const tests = (part: Condition): Condition[] =>
    part.kind === 'computation'
      ? divisorsThatMayBeZero(part.expression).map((divisor) =>
          computation(TRUTH, call('!=', divisor, ZERO)),
        )
      : [];
  return { ...rule, body: rule.body.flatMap((part) => [...tests(part), part]) };
}

/** The variables of the head that only a computation binds. Their values join the vocabulary. */
function newTermsOf(rule: Rule): Term[] {
  const matched = variablesOf(positiveAtoms(rule));
  return [...variablesOf(rule.head)].filter((name) => !matched.has(name)).map(variable);
}

/** Where equal values are one term, a result would take the spelling that the input gave its value. */
function refuseOtherSpellings(rule: Rule, program: FlatProgram): void {
  for (const id of termIdsOf(program)) {
    const text = program.dictionary.text(id);
    if (!isLiteralText(text) || numeralOf(text) !== undefined) continue;
    const value = comparableOf(text);
    if (value?.space === DECIMALS && numeralOf(`"${value.canonical}"^^${xsd('integer')}`))
      throw refusal(rule, `under this regime a result may be the same term as ${text}`, TO_DL);
  }
}

/** An engine needs the groups before it folds, unless the aggregate's own body binds them. */
function refuseCycles(written: Iterable<Rule>, flat: readonly Rule[]): void {
  const options = { dependencyKey, until: 'assign-levels' };
  compile(written, options);
  try {
    compile(flat, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [location] = error.diagnostics;
    const rule = flat.find(
      (each) =>
        each.location &&
        each.location.line === location.line &&
        each.location.file === location.file &&
        each.body.some(isAggregate),
    );
    throw refusal(
      rule ?? flat.find(({ body }) => body.some(isAggregate))!,
      'the groups of its aggregate depend on its own conclusion',
      "Bind the group's variables by an atom inside the braces too.",
    );
  }
}

/** The theory's rules and those that ask its goal, with flat aggregates, and with heads for the built-in facts about their results. */
export async function lowerArithmetic(
  theory: Theory,
  asking: readonly Rule[],
  budget: Budget,
): Promise<{ rules: Rule[]; question: Rule[] }> {
  const { dictionary, program, source } = theory;
  const written = [...program.rules, ...asking];
  for (const rule of written) refuseOperations(rule);
  const first = written.find(({ body }) => body.some(computes))!;
  if (hasValueSpaces(program))
    throw refusal(
      first,
      'this target cannot compute under "@datatypes spaces"',
      'Use a regime without value spaces, or export to dl.',
    );

  let serial = 0;
  const families = written.map((rule) => flattened(rule, () => ++serial));
  const flat = { dictionary, facts: factsOf(theory), rules: families.flat() };
  const stored = families.slice(0, program.rules.size).flat();
  refuseCycles(program.rules, stored);
  const { datatypes, customDatatypes } = source.problem;
  const knowsIntegers = recognizedDatatypes(program, datatypes, customDatatypes).has(
    `${XSD}integer`,
  );
  if (knowsIntegers) refuseOtherSpellings(first, flat);

  const read = new Set(atomsIn(written.flatMap(({ body }) => body)).map((each) => each.predicate));
  const builtinsOf = (term: Term): Atom[] =>
    [
      atom(TERM, term),
      knowsIntegers ? atom('$wellTyped', term, constant(xsd('integer'))) : atom('$opaque', term),
    ].filter(({ predicate }) => read.has(predicate));
  const withBuiltins = (rule: Rule): Rule => {
    const terms = newTermsOf(rule);
    if (terms.length > 0 && knowsIntegers && read.has('$region'))
      throw refusal(rule, 'this target cannot tell which datatypes hold a result', TO_DL);
    return { ...rule, head: [...rule.head, ...terms.flatMap(builtinsOf)] };
  };
  const described = families.map(([rule, ...helpers]) => [withBuiltins(rule), ...helpers]);

  const checker = new OperandChecker(
    { ...flat, rules: described.flat() },
    { ...source.problem, program: { ...program, rules: program.rules.clear().concat(flat.rules) } },
    budget,
  );
  const checked: Rule[] = [];
  for (const rule of described.flat())
    checked.push(withDivisorsTested(await checker.checked(rule)));
  return { rules: checked.slice(0, stored.length), question: checked.slice(stored.length) };
}

// Every operator, function and cast, by name. Rules, SPARQL and the proof checker all compute with this table.
import { xsd } from '../../logic/names.js';
import type { ValueOperator } from '../compare.js';
import { xsdIri } from '../value-space.js';
import * as arithmetic from './arithmetic.js';
import { castTo } from './casts.js';
import { relate, truthOf } from './comparison.js';
import { DATE_FUNCTIONS } from './date-functions.js';
import { booleanOperand, type Operand, type Outcome } from './operand.js';
import { matches, replace } from './regex.js';
import { ARITIES, CAST_TYPES, type Arity, type FunctionName } from './signatures.js';
import { STRING_FUNCTIONS } from './string-functions.js';
import { TERM_FUNCTIONS } from './term-functions.js';

type Strict = (...args: Operand[]) => Outcome;
type Lazy = (...args: (() => Outcome)[]) => Outcome;

/** A strict function is an error where an argument is. A lazy one works out only the arguments that it needs. */
export type LibraryFunction =
  | { readonly arity: Arity; readonly lazy: false; readonly apply: Strict }
  | { readonly arity: Arity; readonly lazy: true; readonly apply: Lazy };

/** One argument with the deciding truth value settles it, even if the other is an error. */
function connective(deciding: boolean): Lazy {
  return (left, right) => {
    const first = truthOf(left());
    if (first === deciding) return booleanOperand(deciding);
    const second = truthOf(right());
    return booleanOperand(second === deciding || first !== undefined ? second : undefined);
  };
}

const LAZY = {
  '&&': connective(false),
  '||': connective(true),
  if: (condition, then, otherwise) => {
    const truth = truthOf(condition());
    return truth === undefined ? undefined : truth ? then() : otherwise();
  },
  coalesce: (...options) => {
    for (const option of options) {
      const outcome = option();
      if (outcome !== undefined) return outcome;
    }
    return undefined;
  },
} satisfies Record<string, Lazy>;

function comparing(operator: ValueOperator): Strict {
  return (left, right) => booleanOperand(relate(operator, left, right));
}

const STRICT: Record<Exclude<FunctionName, keyof typeof LAZY>, Strict> = {
  '=': comparing('='),
  '!=': comparing('!='),
  '<': comparing('<'),
  '<=': comparing('<='),
  '>': comparing('>'),
  '>=': comparing('>='),
  '!': (operand) => {
    const truth = truthOf(operand);
    return truth === undefined ? undefined : booleanOperand(!truth);
  },
  '+': arithmetic.add,
  '-': arithmetic.subtract,
  '*': arithmetic.multiply,
  '/': arithmetic.divide,
  idiv: arithmetic.integerDivide,
  mod: arithmetic.modulo,
  neg: arithmetic.negate,
  pos: arithmetic.affirm,
  abs: arithmetic.absolute,
  round: arithmetic.round,
  ceil: arithmetic.ceiling,
  floor: arithmetic.floor,
  regex: matches,
  replace,
  ...TERM_FUNCTIONS,
  ...STRING_FUNCTIONS,
  ...DATE_FUNCTIONS,
};

const CASTS = CAST_TYPES.map((local) => [xsd(local), castTo(xsdIri(local))] as const);

/** It has the keys of `ARITIES`. */
export const FUNCTIONS: ReadonlyMap<string, LibraryFunction> = new Map<string, LibraryFunction>([
  ...[...Object.entries(STRICT), ...CASTS].map(
    ([name, apply]) => [name, { arity: ARITIES.get(name)!, lazy: false, apply }] as const,
  ),
  ...Object.entries<Lazy>(LAZY).map(
    ([name, apply]) => [name, { arity: ARITIES.get(name)!, lazy: true, apply }] as const,
  ),
]);

/** An expression that is ready to run on an input, such as a row of bindings. */
export type Computation<Input> = (input: Input) => Outcome;

/** The call of a function of the table, with a number of arguments that it takes. */
export function callOf<Input>(
  name: string,
  args: readonly Computation<Input>[],
): Computation<Input> {
  const { lazy, apply } = FUNCTIONS.get(name)!;
  if (lazy) return (input) => apply(...args.map((argument) => () => argument(input)));
  const [first, second] = args;
  if (args.length === 1)
    return (input) => {
      const operand = first(input);
      return operand && apply(operand);
    };
  if (args.length === 2)
    return (input) => {
      const left = first(input);
      const right = left && second(input);
      return right && apply(left!, right);
    };
  return (input) => {
    const operands = args.map((argument) => argument(input));
    return operands.includes(undefined) ? undefined : apply(...(operands as Operand[]));
  };
}

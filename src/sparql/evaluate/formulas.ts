// Formulas to functions of a row. Here are only the functions that the rules lack.
import { relate } from '../../datatypes/functions/comparison.js';
import { floatingOperand } from '../../datatypes/functions/numbers.js';
import {
  booleanOperand,
  isLiteral,
  isPlain,
  stringOperand,
  type Operand,
  type Outcome,
} from '../../datatypes/functions/operand.js';
import { callOf, type Computation } from '../../datatypes/functions/table.js';
import { operandOf, partsOf } from '../../datatypes/functions/text.js';
import { resolveIri } from '../../logic/iri.js';
import { XSD } from '../../logic/names.js';
import { hasBlank, literalText } from '../../logic/term-text.js';
import type { Formula } from '../algebra.js';
import type { Execution } from './context.js';

/** Where a solution is. One object serves a whole table. */
export interface RowPlace {
  rows: Int32Array;
  start: number;
  /** The nodes that BNODE has made for this solution, by label. */
  blanks?: Map<string, Operand>;
}

export type RowFunction = Computation<RowPlace>;

const isTagged = (term: Operand): boolean => term.kind === 'string' && term.language !== '';

/**
 * As the library's `=`, but a string with a language tag is known to differ from any other literal,
 * and triple terms are equal when their parts are.
 */
function equal(left: Outcome, right: Outcome): boolean | undefined {
  if (left === undefined || right === undefined) return undefined;
  if (left.kind === 'triple' && right.kind === 'triple') {
    const others = partsOf(right);
    const same = partsOf(left).map((part, at) => equal(part, others[at]));
    return same.includes(false) ? false : same.includes(undefined) ? undefined : true;
  }
  const differ = isLiteral(left) && (isTagged(left) || isTagged(right));
  return relate('=', left, right) ?? (differ ? false : undefined);
}

function membership([tested, ...members]: RowFunction[]): RowFunction {
  return (place) => {
    const value = tested(place);
    let found: boolean | undefined = false;
    for (let at = 0; at < members.length && found !== true; at++) {
      const same = equal(value, members[at](place));
      if (same !== false) found = same;
    }
    return booleanOperand(found);
  };
}

function resolved(reference: Outcome, base: string | undefined): Outcome {
  if (reference === undefined || base === undefined || !isPlain(reference)) return reference;
  const iri = resolveIri(reference.value, base);
  return iri === undefined ? undefined : stringOperand(iri);
}

function blankFor(label: RowFunction | undefined, execution: Execution): RowFunction {
  return (place) => {
    if (label === undefined) return operandOf(execution.newBlank());
    const name = label(place);
    if (name === undefined || !isPlain(name)) return undefined;
    const blanks = (place.blanks ??= new Map());
    if (!blanks.has(name.value)) blanks.set(name.value, operandOf(execution.newBlank()));
    return blanks.get(name.value);
  };
}

export function compileFormula(formula: Formula, execution: Execution): RowFunction {
  if (formula.kind === 'constant') {
    const operand = operandOf(formula.text);
    return () => operand;
  }
  if (formula.kind === 'variable') {
    const { terms } = execution;
    const column = execution.columns.get(formula.name)!;
    return ({ rows, start }) => terms.operand(rows[start + column]);
  }
  const args = formula.args.map((argument) => compileFormula(argument, execution));
  const [first, second] = args;
  switch (formula.name) {
    case '=':
      return (place) => booleanOperand(equal(first(place), second(place)));
    case '!=':
      return callOf('!', [(place) => booleanOperand(equal(first(place), second(place)))]);
    case 'in':
      return membership(args);
    case 'bound':
      return (place) => booleanOperand(first(place) !== undefined);
    // Not of SPARQL: it serves the option that drops answers with blank nodes.
    case 'isground':
      return (place) => booleanOperand(!hasBlank(first(place)?.spelling ?? ''));
    case 'iri':
    case 'uri':
      return callOf('iri', [(place) => resolved(first(place), execution.base)]);
    case 'bnode':
      return blankFor(first, execution);
    case 'rand':
      return () => floatingOperand('double', Math.random());
    case 'uuid':
      return () => operandOf(`<urn:uuid:${crypto.randomUUID()}>`);
    case 'struuid':
      return () => stringOperand(crypto.randomUUID());
    case 'now': {
      const now = operandOf(literalText(execution.now.toISOString(), `${XSD}dateTime`));
      return () => now;
    }
    default:
      return callOf(formula.name, args);
  }
}

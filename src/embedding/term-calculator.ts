import type { Operand } from '../datatypes/functions/operand.js';
import { callOf, type Computation as Evaluation } from '../datatypes/functions/table.js';
import { canonicalOf, operandOf, textOf } from '../datatypes/functions/text.js';
import type { Calculator } from '../engine/calculator.js';
import { generate } from '../engine/generate.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import { leavesOf, type Expression } from '../logic/expression.js';
import { isTripleText, mapLeaves } from '../logic/term-text.js';
import type { Vocabulary } from './vocabulary.js';
import type { Term } from '../logic/term.js';

/** How many parsed terms are kept. Each id has one place, which it shares with others. */
const CACHE_SIZE = 1 << 16;

/** Operators on small integers, as JavaScript. They give NaN where that would not be exact. */
const ON_INTEGERS: ReadonlyMap<string, (left: string, right: string) => string> = new Map([
  ['+', (left, right): string => `exact(${left} + ${right})`],
  ['-', (left, right): string => `exact(${left} - ${right})`],
  ['*', (left, right): string => `exact(${left} * ${right})`],
  ['idiv', (left, right): string => `quotient(${left}, ${right})`],
  ['mod', (left, right): string => `(${left} % ${right})`],
  ['neg', (only): string => `(0 - ${only})`],
  ['abs', (only): string => `Math.abs(${only})`],
]);

const SIGN_TESTS: ReadonlyMap<string, string> = new Map([
  ['=', '==='],
  ['!=', '!=='],
  ...['<', '<=', '>', '>='].map((operator) => [operator, operator] as const),
]);

const exact = (value: number): number => (Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : NaN);
const quotient = (left: number, right: number): number => (left - (left % right)) / right;

/** The expression as JavaScript over the ids `a0`, `a1`, … of its leaves, if it has only those operators. */
function integerSource(root: Expression): string | undefined {
  let leaves = 0;
  const write = (expression: Expression): string | undefined => {
    if (expression.kind !== 'call') return `dictionary.integerOf(a${leaves++})`;
    const args = expression.args.map(write);
    return args.includes(undefined)
      ? undefined
      : ON_INTEGERS.get(expression.name)?.(args[0]!, args[1]!);
  };
  return write(root);
}

/**
 * Computes with the function library on the terms of one model. Where equal values share a
 * constant, a function sees the canonical form, and gives that constant.
 */
export class TermCalculator implements Calculator {
  errors = 0;
  private cache?: ({ id: number; operand: Operand } | undefined)[];

  constructor(
    private readonly dictionary: Dictionary,
    private readonly vocabulary: Vocabulary,
  ) {}

  valueOf(expression: Expression): (...leaves: number[]) => number {
    const general = this.general(expression, (value) => this.constantOf(value), -1);
    return this.withShortcut(expression, 'calculator.constantOfInteger(value)', general);
  }

  truthOf(expression: Expression): (...leaves: number[]) => boolean {
    const general = this.general(
      expression,
      (value) => value.kind === 'boolean' && value.value,
      false,
    );
    if (expression.kind !== 'call' || !SIGN_TESTS.has(expression.name)) return general;
    const test = `value ${SIGN_TESTS.get(expression.name)} 0`;
    return this.withShortcut({ ...expression, name: '-' }, test, general);
  }

  admit(cells: Int32Array, from: number, to: number): void {
    this.vocabulary.admitCells(cells, from, to, 'rules');
  }

  /** The expression as a function of an input, in which `leaf` finds each term. */
  evaluation<Input>(
    expression: Expression,
    leaf: (term: Term) => (input: Input) => number,
  ): Evaluation<Input> {
    if (expression.kind === 'call')
      return callOf(
        expression.name,
        expression.args.map((arg) => this.evaluation(arg, leaf)),
      );
    const idIn = leaf(expression);
    return (input) => this.operandOf(idIn(input));
  }

  /** The term that stands for a value in facts. It is not admitted yet. */
  constantOf(value: Operand): number {
    const { dictionary, vocabulary } = this;
    if (value.kind === 'integer' && value.spelling === undefined && typeof value.value === 'number')
      return this.constantOfInteger(value.value);
    if (value.kind === 'triple' && vocabulary.normalizes) {
      const shared = (leaf: string): string => dictionary.text(this.constantOf(operandOf(leaf)));
      return dictionary.intern(mapLeaves(value.spelling, shared));
    }
    const id = dictionary.intern(textOf(value));
    if (!vocabulary.sharesConstant(id)) return id;
    const shared = vocabulary.constantOf(id);
    if (shared >= 0) return shared;
    const canonical = dictionary.intern(textOf(canonicalOf(value)));
    return vocabulary.sharesConstant(canonical) ? canonical : id;
  }

  /** The term by which a computation would give this one's value, if the value had no constant. */
  canonicalId(id: number): number {
    const { dictionary, vocabulary } = this;
    if (!vocabulary.sharesConstant(id)) return id;
    const canonical = dictionary.intern(textOf(this.operandOf(id)));
    return vocabulary.sharesConstant(canonical) ? canonical : id;
  }

  constantOfInteger(value: number): number {
    const id = this.dictionary.internInteger(value + 0);
    const shared = this.vocabulary.normalizes ? this.vocabulary.constantOf(id) : id;
    return shared < 0 ? id : shared;
  }

  private operandOf(id: number): Operand {
    const { dictionary, vocabulary } = this;
    const value = dictionary.integerOf(id);
    if (!Number.isNaN(value)) return { kind: 'integer', value };
    const cache = (this.cache ??= new Array(CACHE_SIZE));
    let entry = cache[id % CACHE_SIZE];
    if (entry?.id !== id) {
      const canonical = (leaf: string): string => textOf(this.operandOf(dictionary.intern(leaf)));
      const text = dictionary.text(id);
      const spelled = operandOf(isTripleText(text) ? mapLeaves(text, canonical) : text);
      const operand = vocabulary.sharesConstant(id) ? canonicalOf(spelled) : spelled;
      cache[id % CACHE_SIZE] = entry = { id, operand };
    }
    return entry.operand;
  }

  private general<Result>(
    expression: Expression,
    finish: (value: Operand) => Result,
    failure: Result,
  ): (...leaves: number[]) => Result {
    let count = 0;
    const evaluate = this.evaluation<number[]>(expression, () => {
      const place = count++;
      return (leaves) => leaves[place];
    });
    return (...leaves) => {
      const value = evaluate(leaves);
      if (value !== undefined) return finish(value);
      this.errors++;
      return failure;
    };
  }

  /** Gives `result`, a source over `value`, where small integers will do. They allocate nothing. */
  private withShortcut<Run>(expression: Expression, result: string, general: Run): Run {
    const source = integerSource(expression);
    if (source === undefined) return general;
    const leaves = leavesOf(expression)
      .map((_, place) => `a${place}`)
      .join();
    return generate(
      `(${leaves}) => { const value = ${source}; return value === value ? ${result} : general(${leaves}); }`,
      { calculator: this, dictionary: this.dictionary, exact, quotient, general },
    );
  }
}

// What a query needs to know of an id: its parsed form, and which ids it joins with.
import { valueOf, type KnownDatatype } from '../../datatypes/catalogue.js';
import type { Operand, Outcome } from '../../datatypes/functions/operand.js';
import { operandOf, textOf } from '../../datatypes/functions/text.js';
import { hasDatatypes, recognizedDatatypes } from '../../datatypes/recognized.js';
import type { Problem } from '../../embedding/problem.js';
import { grown, integers } from '../../engine/storage/arrays.js';
import { Dictionary } from '../../engine/storage/dictionary.js';
import type { Program } from '../../logic/program.js';
import { mapLeaves } from '../../logic/term-text.js';
import { UNBOUND } from './tables.js';

/** How many parsed terms are kept. Each id has one place, which it shares with others. */
const KEPT_OPERANDS = 1 << 18;

export class Terms {
  private static readonly shared = new WeakMap<Dictionary, { program: Program; terms: Terms }>();

  /** Left out where literals join by spelling. */
  private readonly recognized?: ReadonlyMap<string, KnownDatatype>;
  /** By place: the id plus 1 whose operand is there. */
  private keptIds = integers(0);
  private readonly kept: Operand[] = [];
  /** By id: its key plus 1, or 0 until it is asked for. */
  private keys = integers(0);
  private readonly values = new Dictionary();
  /** By the number of a value: its key plus 1. */
  private keysByValue = integers(0);

  private constructor(
    { program, datatypes, customDatatypes }: Problem,
    readonly dictionary: Dictionary,
  ) {
    if (hasDatatypes(program))
      this.recognized = recognizedDatatypes(program, datatypes, customDatatypes);
  }

  /** An id never changes its meaning, so all queries on a model share what is known of it. */
  static of(problem: Problem): Terms {
    const { graph, program } = problem;
    if (Terms.shared.get(graph.dictionary)?.program !== program)
      Terms.shared.set(graph.dictionary, { program, terms: new Terms(problem, graph.dictionary) });
    return Terms.shared.get(graph.dictionary)!.terms;
  }

  /** With a new dictionary. */
  static apart(problem: Problem): Terms {
    return new Terms(problem, new Dictionary());
  }

  operand(id: number): Outcome {
    if (id === UNBOUND) return undefined;
    const place = id & (KEPT_OPERANDS - 1);
    const { kept } = this;
    if (place >= kept.length) {
      this.keptIds = grown(this.keptIds, place + 1);
      kept.length = this.keptIds.length;
    }
    if (this.keptIds[place] !== id + 1) {
      kept[place] = operandOf(this.dictionary.text(id));
      this.keptIds[place] = id + 1;
    }
    return kept[place];
  }

  /** An error leaves a variable unbound. */
  idOf(outcome: Outcome): number {
    if (outcome === undefined) return UNBOUND;
    if (outcome.kind === 'integer' && !outcome.spelling && typeof outcome.value === 'number')
      return this.dictionary.internInteger(outcome.value);
    return this.dictionary.intern(textOf(outcome));
  }

  /** Two terms join exactly when their keys are equal. Under datatypes, a literal's stands for its value. */
  key(id: number): number {
    if (this.recognized === undefined) return id;
    if (id >= this.keys.length) this.keys = grown(this.keys, this.dictionary.size);
    if (this.keys[id] === 0) {
      // The parts of a triple term may make the array grow.
      const key = this.firstWithValueOf(id);
      this.keys[id] = key + 1;
    }
    return this.keys[id] - 1;
  }

  private firstWithValueOf(id: number): number {
    const { dictionary } = this;
    if (dictionary.isTriple(id)) {
      const keyText = (leaf: string): string => dictionary.text(this.key(dictionary.intern(leaf)));
      return dictionary.intern(mapLeaves(dictionary.text(id), keyText));
    }
    const value = dictionary.isLiteral(id) && valueOf(dictionary.text(id), this.recognized);
    if (!value) return id;
    const [primitive] = value.space.mappings.keys();
    const number = this.values.intern(`${primitive} ${JSON.stringify(value.canonical)}`);
    if (number >= this.keysByValue.length) this.keysByValue = grown(this.keysByValue, number + 1);
    return (this.keysByValue[number] ||= id + 1) - 1;
  }
}

import { hasDatatypes, recognizedDatatypes } from '../datatypes/recognized.js';
import type { Problem } from '../embedding/problem.js';
import { CLOSING_BRACKET, LiteralReader, QUOTE } from '../embedding/vocabulary-literals.js';
import { grown, integers } from '../engine/arrays.js';

/** One id for all the spellings of a value that any of the regimes knows. Every other term keeps its own. */
export function valueIds(problems: readonly Problem[]): (id: number) => number {
  const typed = problems.filter(({ program }) => hasDatatypes(program));
  if (typed.length === 0) return (id) => id;
  const { dictionary } = typed[0].graph;
  const recognized = new Map(typed.flatMap(({ program, datatypes, customDatatypes }) => [...recognizedDatatypes(program, datatypes, customDatatypes)]));
  const literals = new LiteralReader(dictionary, recognized.values());

  const numberOf = (id: number): number | undefined => {
    if (dictionary.firstByte(id) !== QUOTE) return undefined;
    if (dictionary.lastByte(id) !== CLOSING_BRACKET) return literals.numberOfPlain(id);
    const suffix = literals.suffixOf(id);
    const value = suffix?.datatype.parse(literals.lexicalOf(id, suffix.bytes.length));
    return value && literals.numberOf(value);
  };

  // Both hold `id + 1`.
  let byTerm = integers(0);
  let byValue = integers(0);
  const firstSpelling = (id: number): number => {
    const value = numberOf(id);
    if (value === undefined) return id + 1;
    if (value >= byValue.length) byValue = grown(byValue, value + 1);
    return (byValue[value] ||= id + 1);
  };
  return (id) => {
    if (id >= byTerm.length) byTerm = grown(byTerm, dictionary.size);
    return (byTerm[id] ||= firstSpelling(id)) - 1;
  };
}

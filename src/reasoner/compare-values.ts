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

  const representative = (id: number): number => {
    if (dictionary.firstByte(id) !== QUOTE || dictionary.lastByte(id) !== CLOSING_BRACKET) return id;
    const suffix = literals.suffixOf(id);
    return (suffix && literals.numberOf(id, suffix)) ?? id;
  };

  // Holds `id + 1`.
  let known = integers(0);
  return (id) => {
    if (id >= known.length) known = grown(known, dictionary.size);
    return (known[id] ||= representative(id) + 1) - 1;
  };
}

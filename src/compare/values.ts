import { hasDatatypes, recognizedDatatypes } from '../datatypes/recognized.js';
import type { Problem } from '../embedding/problem.js';
import { CLOSING_BRACKET, LiteralReader } from '../embedding/vocabulary-literals.js';
import { grown, integers } from '../engine/storage/arrays.js';
import { termsOf } from '../logic/atom.js';
import { mapLeaves } from '../logic/term-text.js';
import { isConstant } from '../logic/term.js';

/** From a term of one regime's closure to the id by which all the regimes know it. */
export type SharedId = (id: number) => number;

const RULE_BLANK = /^_:d(\d+)_(.*)/s;

/** One id for all the spellings of a value that any of the regimes knows. Every other term keeps its own. */
function valueIds(problems: readonly Problem[]): SharedId {
  const typed = problems.filter(({ program }) => hasDatatypes(program));
  if (typed.length === 0) return (id) => id;
  const { dictionary } = typed[0].graph;
  const recognized = new Map(
    typed.flatMap(({ program, datatypes, customDatatypes }) => [
      ...recognizedDatatypes(program, datatypes, customDatatypes),
    ]),
  );
  const literals = new LiteralReader(dictionary, recognized.values());

  const representative = (id: number): number => {
    if (dictionary.isTriple(id)) {
      const shared = (leaf: string): string =>
        dictionary.text(representative(dictionary.intern(leaf)));
      return dictionary.intern(mapLeaves(dictionary.text(id), shared));
    }
    if (!dictionary.isLiteral(id) || dictionary.lastByte(id) !== CLOSING_BRACKET) return id;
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

/**
 * The label of a rule file's blank node holds the file's number, which depends on what the regime has loaded before.
 * The files that use one label are numbered again from the last, since the rules that all regimes share come last.
 */
function ruleBlankIds({ graph: { dictionary }, program }: Problem): Map<number, number> {
  const terms = program.rules
    .toArray()
    .flatMap(({ head, body }) => [...head, ...body].flatMap(termsOf));
  const texts = new Set(terms.filter(isConstant).map(({ text }) => text));
  const blanks = Array.from(texts, (text) => RULE_BLANK.exec(text)).filter(
    (match) => match !== null,
  );
  const files = new Map<string, number>();
  const ids = new Map<number, number>();
  for (const [text, , label] of blanks.sort((left, right) => Number(right[1]) - Number(left[1]))) {
    files.set(label, (files.get(label) ?? 0) + 1);
    ids.set(dictionary.intern(text), dictionary.intern(`_:d${files.get(label)}_${label}`));
  }
  return ids;
}

/** One for each problem. */
export function sharedIds(problems: readonly Problem[]): SharedId[] {
  const valueId = valueIds(problems);
  return problems
    .map(ruleBlankIds)
    .map((blanks) => (blanks.size === 0 ? valueId : (id): number => blanks.get(id) ?? valueId(id)));
}

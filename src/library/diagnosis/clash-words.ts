// The facts and causes of a clash, in the user's prefixes.
import { termInWords, type Style } from '../../explain/text/wording.js';
import { rdf } from '../../logic/names.js';
import { harmless } from '../../parser/diagnostic-text.js';
import type { TextCause, TextClash } from '../results.js';

const LIST_CELL = [rdf('first'), rdf('rest')];

export function factText(
  { triple, predicate = '', terms = [] }: TextCause,
  { show }: Style,
): string {
  const shown = (triple ?? terms).map((term) => termInWords(term, show));
  if (triple) return `${shown.join(' ')} .`;
  return harmless(predicate) + (shown.length > 0 ? `(${shown.join(', ')})` : '');
}

/** A triple that spells out a class expression is left out where another line shows that expression. */
function withoutSpelling<T>(
  items: readonly T[],
  tripleOf: (item: T) => readonly string[] | undefined,
  { isSpelledOut }: Style,
): T[] {
  const triples = items.map((item) => tripleOf(item) ?? []);
  const isPart = triples.map((triple) => triple.length > 0 && isSpelledOut?.(triple));
  const shown = new Set(triples.flatMap((triple, at) => (isPart[at] ? [triple[2]] : triple)));
  return items.filter((_, at) => !isPart[at] || !shown.has(triples[at][0]));
}

export const causesShown = (causes: readonly TextCause[], style: Style): TextCause[] =>
  withoutSpelling(causes, ({ triple }) => triple, style);

/** What the rule that finds the clash has matched. */
export function clashFacts(clash: TextClash, style: Style): string[] {
  const stated = withoutSpelling(clash.triples, (triple) => triple, style).filter(
    (triple) => !(LIST_CELL.includes(triple[1]) && style.isSpelledOut?.(triple)),
  );
  const facts = new Set([
    ...stated.map((triple) => factText({ triple, file: null, line: null }, style)),
    ...clash.conditionsIn((term) => termInWords(term, style.show)),
  ]);
  return [...facts];
}

// Clashes and empty classes as text, with their causes.
import {
  causesShown,
  clashFacts,
  factText,
  harmless,
  RDF_TYPE,
  termInWords,
  W3C,
  type Style,
  type TextCauses,
  type TextClash,
  type TextStatus,
} from '../library/internal.js';
import { aligned, indented } from './columns.js';
import { grouped } from './progress.js';

const KINDS_SHOWN = 50;
const EXAMPLES_SHOWN = 2;
const CAUSES_SHOWN = 40;
const NAMES_SHOWN = 10;
const COMMON_SHOWN = 8;

/** The W3C's properties that relate individuals or list cells, and so state no axiom. */
const OF_DATA = /#(?:sameAs|differentFrom|first|rest|value|label|comment|seeAlso|_\d+)>$/;

/** Ontology editors state these both ways round. */
const SYMMETRIC = /#(?:disjointWith|propertyDisjointWith|complementOf|equivalent\w+|inverseOf)>$/;

const counted = (count: number, one: string, many: string): string =>
  `${grouped(count)} ${count === 1 ? one : many}`;

function causeLines({ causes = [], minimal }: Partial<TextCauses>, style: Style): string[] {
  const { dim = String } = style;
  const listed = causesShown(causes, style);
  const lines = listed.slice(0, CAUSES_SHOWN).map((cause) => {
    const { file, line } = cause;
    const place = line === null ? file : `${file === null ? 'line ' : `${file}:`}${line}`;
    return factText(cause, style) + (place === null ? '' : `  ${dim(`(${harmless(place)})`)}`);
  });
  if (listed.length > CAUSES_SHOWN)
    lines.push(`and ${grouped(listed.length - CAUSES_SHOWN)} more; --json gives them all`);
  return minimal === false ? [...lines, 'These are too many to try whether fewer will do.'] : lines;
}

export function clashLines(clash: TextClash, style: Style): string[] {
  const { rule, causes = [], hint } = clash;
  const facts = clashFacts(clash, style);
  return [
    `Rule ${harmless(rule)} finds a clash${facts.length > 0 ? ':' : '.'}`,
    ...indented(facts),
    ...(causes.length > 0 ? ['Its causes in the input:'] : []),
    ...indented(causeLines(clash, style)),
    ...(hint === undefined ? [] : [hint]),
  ];
}

/** Clashes are of one kind where they have the same rule and axioms, and differ only in individuals. */
function kindOf({ rule, causes = [] }: TextClash): string {
  const parts = causes.map(({ triple, predicate }) => {
    if (triple === undefined) return predicate;
    const [, property, object] = triple;
    if (property === RDF_TYPE) return `${object.startsWith(W3C) ? triple[0] : ''} a ${object}`;
    if (!property.startsWith(W3C) || OF_DATA.test(property)) return property;
    return (SYMMETRIC.test(property) ? triple.toSorted() : triple).join(' ');
  });
  return JSON.stringify([rule, [...new Set(parts)].sort()]);
}

/** One wrong axiom can give clashes of many kinds. */
function commonCauseLines(clashes: readonly TextClash[], style: Style): string[] {
  const counts = new Map<string, number>();
  for (const { causes = [] } of clashes)
    for (const line of causeLines({ causes }, style)) counts.set(line, (counts.get(line) ?? 0) + 1);
  const rows = [...counts]
    .filter(([, count]) => count > 1)
    .sort(([, left], [, right]) => right - left)
    .slice(0, COMMON_SHOWN)
    .map(([line, count]) => [grouped(count), line]);
  if (rows.length === 0) return [];
  return [
    '',
    'The causes of the most clashes:',
    ...indented(aligned(rows, (column) => column === 0)),
  ];
}

function allClashLines(clashes: readonly TextClash[], style: Style): string[] {
  const kinds = new Map<string, TextClash[]>();
  for (const clash of clashes) {
    const kind = kindOf(clash);
    if (!kinds.get(kind)?.push(clash)) kinds.set(kind, [clash]);
  }
  const ofKinds = kinds.size < clashes.length ? ` of ${counted(kinds.size, 'kind', 'kinds')}` : '';
  const lines = [`${counted(clashes.length, 'clash', 'clashes')}${ofKinds}.`];
  if (kinds.size > COMMON_SHOWN) lines.push(...commonCauseLines(clashes, style));
  for (const [first, ...others] of [...kinds.values()].slice(0, KINDS_SHOWN)) {
    lines.push('', ...clashLines(first, style));
    if (others.length === 0) continue;
    const said = new Set(causeLines(first, style));
    const such = others.length > EXAMPLES_SHOWN ? ', such as' : '';
    lines.push(`${grouped(others.length)} more of this kind${such}:`);
    for (const other of others.slice(0, EXAMPLES_SHOWN)) {
      const own = causeLines(other, style).filter((line) => !said.has(line));
      const shown = own.length > 0 ? own : other.conditionsIn((t) => termInWords(t, style.show));
      lines.push(...shown.map((line, at) => `${at === 0 ? '- ' : '  '}${line}`));
    }
  }
  if (kinds.size > KINDS_SHOWN)
    lines.push('', `And ${grouped(kinds.size - KINDS_SHOWN)} more kinds; --json gives them all.`);
  return lines;
}

/** A class whose causes include all those of another is only named under that other, which is the one to mend. */
function classLines(classes: NonNullable<TextStatus['unsatisfiable']>, style: Style): string[] {
  const nameOf = (text: string): string => termInWords(text, style.show);
  const roots: { root: (typeof classes)[number]; keys: string[]; followers: string[] }[] = [];
  let unlisted = 0;
  for (const one of classes) {
    const keys = one.causes.map(
      ({ triple, predicate, terms }) => `${predicate} ${triple ?? terms}`,
    );
    const own = new Set(keys);
    const root = roots.find((other) => other.keys.every((key) => own.has(key)));
    if (root !== undefined) root.followers.push(one.class);
    else if (roots.length < KINDS_SHOWN) roots.push({ root: one, keys, followers: [] });
    else unlisted++;
  }

  const lines = [`${counted(classes.length, 'class', 'classes')} can have no member.`];
  for (const { root, followers } of roots) {
    lines.push(
      '',
      `${nameOf(root.class)} can have no member:`,
      ...indented(causeLines(root, style)),
    );
    const more = followers.length - NAMES_SHOWN;
    if (followers.length > 0)
      lines.push(
        `So neither can ${followers.slice(0, NAMES_SHOWN).map(nameOf).join(', ')}${more > 0 ? ` and ${grouped(more)} more` : ''}.`,
      );
  }
  return unlisted > 0
    ? [...lines, '', `And ${grouped(unlisted)} more; --json gives them all.`]
    : lines;
}

const NO_CLASS = 'The rules find no class that can have no member.';
/** A class whose member would only repeat a clash of the data does not show. */
const NO_CLASS_YET =
  'No class shows another clash when given a member. Check again once the data is consistent.';

/** What a status has to say beside its verdict. */
export function statusLines(status: TextStatus, style: Style): string[] {
  const { clash, clashes = [], unsatisfiable, reason } = status;
  const lines = [
    ...(clashes.length > 0 ? allClashLines(clashes, style) : clash ? clashLines(clash, style) : []),
    ...(reason === undefined ? [] : [`Reason: ${harmless(reason)}`]),
  ];
  if (unsatisfiable === undefined) return lines;
  const none = status.consistent === false ? NO_CLASS_YET : NO_CLASS;
  const classes = unsatisfiable.length > 0 ? classLines(unsatisfiable, style) : [none];
  return [...lines, ...(lines.length > 0 ? [''] : []), ...classes];
}

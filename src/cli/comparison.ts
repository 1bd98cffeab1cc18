// A comparison as text.
import {
  harmless,
  styleOf,
  type Column,
  type DifferenceGroup,
  type Inputs,
  type Style,
  type TextComparison,
} from '../library/internal.js';
import { statusLines } from './clashes.js';
import { aligned, indented } from './columns.js';
import { grouped } from './progress.js';
import { ShortNames } from './short-names.js';
import { outputColours } from './terminal.js';
import { clipped, colouredVerdict } from './verdicts.js';

const { bold, dim } = outputColours;

/** These keep any comparison to about a screen. */
const GROUPS_SHOWN = 4;
const PREDICATE_LINES = 12;
const EXAMPLES = 2;

const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

function table(columns: readonly Column[]): string[] {
  const results = columns.map(({ result }) => result);
  return aligned([
    ['', ...results.map(({ regime }) => bold(harmless(regime)))],
    ['verdict', ...results.map(({ verdict }) => colouredVerdict(verdict))],
    [
      'consistent',
      ...results.map(({ consistent }) => (consistent === null ? '?' : consistent ? 'yes' : 'no')),
    ],
    ['triples', ...results.map(({ triples }) => `${triples ?? '?'}`)],
  ]);
}

function remarks({ result, extensional }: Column, style: Style): string[] {
  const { regime, consistent, reason, triples, incomplete } = result;
  const lines = [];
  if (extensional)
    lines.push('Its closure lists only the triples that make standard use of the RDFS vocabulary.');
  if (consistent === false)
    lines.push(
      'The data is inconsistent, so it entails everything. Only what the rules derive is counted.',
    );
  lines.push(...statusLines(result, style));
  if (incomplete !== undefined) {
    lines.push(
      triples === null
        ? 'Its closure is left out of the differences.'
        : 'Its closure may be incomplete.',
    );
    if (incomplete !== reason) lines.push(`Reason: ${harmless(incomplete)}`);
  }
  return lines.length === 0 ? [] : ['', `${bold(harmless(regime))}:`, ...indented(lines)];
}

function heading({ regimes, count }: DifferenceGroup): string {
  return `${bold(`Only in ${harmless(regimes.join(', '))}`)}: ${counted(count, 'triple')}`;
}

function* summary(comparison: TextComparison, { show, prefixes }: Inputs): Iterable<string> {
  const groups = comparison.groups(EXAMPLES);
  const predicatesShown = Math.floor(PREDICATE_LINES / Math.min(groups.length, GROUPS_SHOWN));
  const shortNames = new ShortNames(show, prefixes);
  const short = clipped(shortNames.show);
  let shown = 0;
  for (const group of groups.slice(0, GROUPS_SHOWN)) {
    const rows = group.predicates
      .slice(0, predicatesShown)
      .flatMap(({ predicate, count, examples }) =>
        examples.map((row, nth) => {
          const triple = row.map(short).join(' ');
          return nth === 0
            ? [grouped(count), short(predicate), dim(triple)]
            : ['', '', dim(triple)];
        }),
      );
    shown += rows.length;
    const rest = group.predicates.slice(predicatesShown);
    if (rest.length > 0)
      rows.push([
        grouped(rest.reduce((sum, { count }) => sum + count, 0)),
        `(${counted(rest.length, 'other predicate')})`,
      ]);
    yield* ['', heading(group), ...indented(aligned(rows, (column) => column === 0))];
  }
  if (groups.length > GROUPS_SHOWN) yield '';
  for (const group of groups.slice(GROUPS_SHOWN, 3 * GROUPS_SHOWN)) yield heading(group);
  if (groups.length > 3 * GROUPS_SHOWN)
    yield `and ${counted(groups.length - 3 * GROUPS_SHOWN, 'other set')} of regimes`;
  if (shortNames.legend.length > 0) yield* ['', ...shortNames.legend];
  const { size } = comparison.differences;
  if (shown < size) yield* ['', `--all lists all ${grouped(size)} differences.`];
}

function* everyDifference(comparison: TextComparison, { show }: Inputs): Iterable<string> {
  for (const group of comparison.groups()) {
    yield* ['', heading(group)];
    for (const triple of group.triples()) yield `  ${triple.map(show).join(' ')} .`;
  }
}

export function* comparisonLines(
  comparison: TextComparison,
  inputs: Inputs,
  all = false,
): Iterable<string> {
  const { columns, differences } = comparison;
  yield* table(columns);
  const style = styleOf(inputs.problems[0].graph, inputs);
  yield* columns.flatMap((column) => remarks(column, style));
  if (differences.size > 0) yield* (all ? everyDifference : summary)(comparison, inputs);
  else if (columns.filter(({ result }) => result.triples !== null).length > 1)
    yield* ['', 'The closures do not differ.'];
}

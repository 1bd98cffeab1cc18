// A comparison as text.
import { textRow } from '../library/rows.js';
import { hasDirective, type Program } from '../logic/program.js';
import { harmless } from '../parser/diagnostic-text.js';
import type { Comparison, Differences, RegimeResult } from '../compare/compare.js';
import { readingOrder, summarizeDifferences, type GroupSummary } from '../compare/summary.js';
import { aligned, indented } from './columns.js';
import type { Inputs } from './inputs.js';
import { grouped } from './progress.js';
import { ShortNames } from './short-names.js';
import { outputColours } from './terminal.js';
import { clashLines, clipped, colouredVerdict } from './verdicts.js';

const { bold, dim } = outputColours;

/** These keep any comparison to about a screen. */
const GROUPS_SHOWN = 4;
const PREDICATE_LINES = 12;
const EXAMPLES = 2;

const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

function table(results: readonly RegimeResult[], names: readonly string[]): string[] {
  return aligned([
    ['', ...names.map(bold)],
    ['verdict', ...results.map(({ result }) => colouredVerdict(result.verdict))],
    [
      'consistent',
      ...results.map(({ result }) =>
        result.consistent === null ? '?' : result.consistent ? 'yes' : 'no',
      ),
    ],
    ['triples', ...results.map(({ triples }) => (triples === null ? '?' : `${triples}`))],
  ]);
}

function remarks(
  { result, triples, incomplete }: RegimeResult,
  name: string,
  program: Program,
  { show }: Inputs,
): string[] {
  const lines = [
    ...(hasDirective(program, 'extensional')
      ? ['Its closure lists only the triples that make standard use of the RDFS vocabulary.']
      : []),
    ...(result.consistent === false
      ? [
          'The data is inconsistent, so it entails everything. Only what the rules derive is counted.',
        ]
      : []),
    ...(result.clash === undefined ? [] : clashLines(result.clash, show)),
    ...(result.reason === undefined ? [] : [`Reason: ${harmless(result.reason)}`]),
    ...(incomplete === undefined
      ? []
      : [
          triples === null
            ? 'Its closure is left out of the differences.'
            : 'Its closure may be incomplete.',
        ]),
    ...(incomplete === undefined || incomplete === result.reason
      ? []
      : [`Reason: ${harmless(incomplete)}`]),
  ];
  return lines.length === 0 ? [] : ['', `${bold(name)}:`, ...indented(lines)];
}

function heading({ regimes, count }: GroupSummary, names: readonly string[]): string {
  return `${bold(`Only in ${regimes.map((regime) => names[regime]).join(', ')}`)}: ${counted(count, 'triple')}`;
}

function* summary(
  differences: Differences,
  names: readonly string[],
  { graph, show, prefixes }: Inputs,
): Iterable<string> {
  const groups = summarizeDifferences(differences, graph.dictionary, EXAMPLES);
  const predicatesShown = Math.floor(PREDICATE_LINES / Math.min(groups.length, GROUPS_SHOWN));
  const shortNames = new ShortNames(show, prefixes);
  const short = clipped(shortNames.show);
  let shown = 0;
  for (const group of groups.slice(0, GROUPS_SHOWN)) {
    const rows = group.predicates
      .slice(0, predicatesShown)
      .flatMap(({ predicate, count, examples }) =>
        examples.map((row, nth) => {
          const triple = textRow(differences.table, row, graph.dictionary).map(short).join(' ');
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
    yield* ['', heading(group, names), ...indented(aligned(rows, (column) => column === 0))];
  }
  if (groups.length > GROUPS_SHOWN) yield '';
  for (const group of groups.slice(GROUPS_SHOWN, 3 * GROUPS_SHOWN)) yield heading(group, names);
  if (groups.length > 3 * GROUPS_SHOWN)
    yield `and ${counted(groups.length - 3 * GROUPS_SHOWN, 'other set')} of regimes`;
  if (shortNames.legend.length > 0) yield* ['', ...shortNames.legend];
  if (shown < differences.table.size)
    yield* ['', `--all lists all ${grouped(differences.table.size)} differences.`];
}

function* everyDifference(
  differences: Differences,
  names: readonly string[],
  { graph, show }: Inputs,
): Iterable<string> {
  const { table, groupOf, groups } = differences;
  for (const group of summarizeDifferences(differences, graph.dictionary)) {
    yield* ['', heading(group, names)];
    const place = groups.indexOf(group.regimes);
    const rows = new Int32Array(group.count);
    for (let row = 0, found = 0; row < table.size; row++)
      if (groupOf[row] === place) rows[found++] = row;
    for (const row of rows.sort(readingOrder(table)))
      yield `  ${textRow(table, row, graph.dictionary).map(show).join(' ')} .`;
  }
}

export function* comparisonLines(
  { results, differences }: Comparison,
  regimes: readonly string[],
  inputs: Inputs,
  all = false,
): Iterable<string> {
  const names = regimes.map(harmless);
  yield* table(results, names);
  yield* results.flatMap((result, regime) =>
    remarks(result, names[regime], inputs.problems[regime].program, inputs),
  );
  if (differences.table.size > 0)
    yield* (all ? everyDifference : summary)(differences, names, inputs);
  else if (results.filter(({ triples }) => triples !== null).length > 1)
    yield* ['', 'The closures do not differ.'];
}

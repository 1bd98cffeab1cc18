import { harmless, type Statistics } from '../library/internal.js';
import { aligned, indented } from './columns.js';
import { grouped } from './progress.js';

const RULES_SHOWN = 100;

const time = (name: string, milliseconds: number): string[] => [
  name,
  `${grouped(Math.round(milliseconds))} ms`,
];
const figures = (rows: string[][]): string[] => indented(aligned(rows, (column) => column === 1));

export function reasoningStats(
  regime: string,
  { milliseconds, factsByRule, facts, rounds, width }: Statistics,
): string[] {
  const rules = [...factsByRule]
    .filter(([, count]) => count > 0)
    .sort((left, right) => right[1] - left[1]);
  return [
    `reasoning under ${harmless(regime)}`,
    ...figures([
      ...Object.entries(milliseconds).map(([phase, spent]) => time(phase, spent)),
      ['facts', grouped(facts)],
      ['rounds', grouped(rounds)],
      ...(width === undefined ? [] : [['width of the goal', `${width}`]]),
    ]),
    ...(rules.length === 0 ? [] : ['facts per rule']),
    ...figures(
      rules.slice(0, RULES_SHOWN).map(([rule, count]) => [harmless(rule), grouped(count)]),
    ),
    ...(rules.length > RULES_SHOWN
      ? [`  and ${grouped(rules.length - RULES_SHOWN)} more rules`]
      : []),
  ];
}

export function processStats(loading: number, triples: number): string[] {
  return [
    'process',
    ...figures([
      ['triples read', grouped(triples)],
      time('loading', loading),
      time('total', performance.now()),
      ['peak memory', `${grouped(Math.round(process.resourceUsage().maxRSS / 1024))} MB`],
    ]),
  ];
}

// Numbers as people write them, to the lexical forms of XML Schema.
import type { Readings } from './dates.js';

export type DecimalMark = '.' | ',';

/** Digits in groups of three, or in India's groups of two and then three. */
const whole = (marks: string): string =>
  String.raw`\d*|[1-9]\d{0,2}(?<group>[${marks}'\u2019\s])(?:(?:\d{3}\k<group>)*|(?:\d\d\k<group>)+)\d{3}`;
const form = (decimal: string, groups: string): RegExp =>
  new RegExp(
    String.raw`^(?=.*\d)(?<sign>[-+\u2212]?)(?<whole>${whole(groups)})(?:[${decimal}](?<fraction>\d*))?(?<exponent>(?<=\d)[eE][+-]?\d+)?$`,
  );
const FORMS = { '.': form('.', ','), ',': form(',', '.') };

function readWith(mark: DecimalMark, cell: string): string | undefined {
  const parts = FORMS[mark].exec(cell)?.groups;
  if (!parts) return undefined;
  const sign = /[-\u2212]/.test(parts.sign) ? '-' : '';
  const digits = parts.whole.replace(/\D/g, '').replace(/^0+/, '') || '0';
  return `${sign}${digits}${parts.fraction ? `.${parts.fraction}` : ''}${parts.exponent ?? ''}`;
}

/** The one mark that all of these cells allow, if there is one. */
export function markOf(cells: readonly string[]): DecimalMark | undefined {
  const marks = (['.', ','] as const).filter((mark) =>
    cells.every((cell) => readWith(mark, cell.trim()) !== undefined),
  );
  return marks.length === 1 ? marks[0] : undefined;
}

/** `preferred` settles a cell that can be read with either mark, as `1.300` can. */
export function readNumber(cell: string, preferred?: DecimalMark): Readings {
  const settled = preferred && readWith(preferred, cell);
  if (settled) return [settled];
  return [...new Set([readWith('.', cell), readWith(',', cell)])].filter(
    (each) => each !== undefined,
  );
}

/** The same number without an exponent, which `xsd:decimal` does not allow. */
export function positional(number: string): string {
  const parts = /^(-?)(\d+)\.?(\d*)e([+-]?\d{1,3})$/i.exec(number);
  if (!parts) return number;
  const [, sign, before, after, exponent] = parts;
  const point = before.length + Number(exponent);
  const digits = ('0'.repeat(Math.max(0, 1 - point)) + before + after).padEnd(point, '0');
  const cut = Math.max(point, 1);
  return `${sign}${digits.slice(0, cut)}.${digits.slice(cut)}`.replace(/\.$/, '');
}

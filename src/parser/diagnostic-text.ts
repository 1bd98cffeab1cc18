import { describeDiagnostic, type Diagnostic } from '../logic/errors.js';

/** Colours one part of a message. The severity paints its own name and the caret. */
export type Paint = (text: string, part: Diagnostic['severity'] | 'place' | 'hint') => string;

const WINDOW = 120;
const LEAD = 60;
// Controls, line separators, lone surrogates, and the marks that reorder text.
const HARMFUL = /[\p{Cc}\p{Cs}\u2028\u2029\u061C\u200E\u200F\u202A-\u202E\u2066-\u2069]/gu;
const WIDE =
  /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE30-\uFE4F\uFF01-\uFF60\u{20000}-\u{3FFFD}\p{Emoji_Presentation}]/gu;

/** Text that a terminal only displays. */
export function harmless(text: string): string {
  return text.replace(HARMFUL, (character) =>
    character === '\t'
      ? ' '
      : `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
  );
}

const widthOf = (text: string): number =>
  [...text.replace(/\p{Mn}/gu, '').replace(WIDE, '..')].length;

/** The part of the line around the column, and the marks to put under it. */
function excerpt(
  line: string,
  column: number | undefined,
  length: number,
): { text: string; indent: number; marks: number } {
  const wholeCharacter = (offset: number): number =>
    /[\uDC00-\uDFFF]/.test(line.charAt(offset)) ? Math.max(0, offset - 1) : offset;
  const at = Math.min(Math.max((column ?? 1) - 1, 0), line.length);
  const from = wholeCharacter(Math.max(0, Math.min(at - LEAD, line.length - WINDOW)));
  const to = wholeCharacter(from + WINDOW + 1);
  const before = (from > 0 ? '…' : '') + harmless(line.slice(from, at));
  const marked = harmless(line.slice(at, Math.min(at + length, to)));
  const text = before + harmless(line.slice(at, to)) + (to < line.length ? '…' : '');
  return { text, indent: widthOf(before), marks: Math.max(1, widthOf(marked)) };
}

/** `file:line:column: severity: message`, then the source line, a caret and the hint, as far as they are known. No final newline. */
export function formatDiagnostic(diagnostic: Diagnostic, paint: Paint = (text) => text): string {
  const { severity, message, line, column, sourceLine, length = 1, hint } = diagnostic;
  const place = harmless(describeDiagnostic({ ...diagnostic, message: '' }).trimEnd());
  const lines = [
    `${place === '' ? '' : `${paint(place, 'place')} `}${paint(`${severity}:`, severity)} ${harmless(message)}`,
  ];
  if (sourceLine !== undefined) {
    const { text, indent, marks } = excerpt(sourceLine, column, length);
    const number = String(line ?? '');
    lines.push(`  ${number} | ${text}`.trimEnd());
    if (column !== undefined)
      lines.push(
        `  ${' '.repeat(number.length)} | ${' '.repeat(indent)}${paint('^'.repeat(marks), severity)}`,
      );
  }
  for (const detail of diagnostic.details ?? []) lines.push(`  ${harmless(detail)}`);
  if (hint !== undefined) lines.push(`  ${paint('hint:', 'hint')} ${harmless(hint)}`);
  return lines.join('\n');
}

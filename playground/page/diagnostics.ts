import type { Diagnostic } from '../../src/index.js';
import { element, type Child } from './dom.js';

/** `place` goes before the message: a file's name, or a button that leads to the line. */
export function diagnosticItem({ severity, message, hint }: Diagnostic, place: Child): HTMLElement {
  const advice = hint === undefined ? [] : [' ', element('span', { class: 'hint' }, hint)];
  return element(
    'li',
    { class: `diagnostic ${severity}` },
    element('strong', {}, severity),
    ' ',
    place,
    ' ',
    element('span', {}, message),
    ...advice,
  );
}

export const placeOf = ({ file, line }: Diagnostic): string =>
  file === undefined ? '' : `in ${file}${line === undefined ? '' : `, line ${line}`}:`;

export function diagnosticList(diagnostics: readonly Diagnostic[]): HTMLElement {
  return element(
    'ul',
    { class: 'diagnostics' },
    ...diagnostics.map((diagnostic) => diagnosticItem(diagnostic, placeOf(diagnostic))),
  );
}

// The clashes, each with its causes. A cause leads to its line.
import { EDITORS, type EditorName, type Fault, type Faults } from '../protocol.js';
import { sectionOf } from './account-view.js';
import { button, element, type Child } from './dom.js';
import { painted } from './syntax.js';

const FAULTS_AT_ONCE = 100;

export type GoTo = (editor: EditorName, line: number) => void;

function placeOf({ file, line }: Fault['causes'][number], goTo: GoTo): Child {
  const editor = EDITORS.find((name) => name === file);
  const place = [file, line && `line ${line}`].filter(Boolean).join(', ');
  return editor && line
    ? button(place, () => goTo(editor, line), { class: 'link' })
    : element('span', { class: 'quiet' }, place);
}

function faultView({ title, lines, causes, hint }: Fault, goTo: GoTo): HTMLElement {
  const items = causes.map((cause) => element('li', {}, painted(cause.text), placeOf(cause, goTo)));
  return element(
    'article',
    { class: 'fault' },
    element('h4', {}, title),
    ...(lines.length > 0 ? [sectionOf({ title: 'What clashes', lines })] : []),
    ...(items.length > 0
      ? [
          element(
            'section',
            { class: 'finding causes' },
            element('h4', {}, 'Its causes in the input'),
            element('ul', {}, ...items),
          ),
        ]
      : []),
    ...(hint === undefined ? [] : [element('p', { class: 'remark' }, hint)]),
  );
}

function someOf(faults: readonly Fault[], goTo: GoTo): HTMLElement[] {
  const views = faults.slice(0, FAULTS_AT_ONCE).map((fault) => faultView(fault, goTo));
  const rest = faults.slice(FAULTS_AT_ONCE);
  if (rest.length === 0) return views;
  const more = button(`${rest.length} more`, () => more.replaceWith(...someOf(rest, goTo)));
  return [...views, more];
}

export function faultsView({ summary, remarks, faults }: Faults, goTo: GoTo): HTMLElement {
  return element(
    'div',
    { class: 'account' },
    element('h3', {}, summary),
    ...remarks.map((remark) => element('p', { class: 'remark' }, remark)),
    ...someOf(faults, goTo),
  );
}

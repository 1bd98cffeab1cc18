import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState, type Extension, type Text } from '@codemirror/state';
import { EditorView, lineNumbers, placeholder } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { minimalSetup } from 'codemirror';
import type { Diagnostic } from '../../src/index.js';
import { EDITORS, type EditorName } from '../protocol.js';
import { diagnosticItem } from './diagnostics.js';
import { button, byId } from './dom.js';
import { languageOf, RULES, TURTLE } from './syntax.js';

const PLACEHOLDERS: Readonly<Record<EditorName, string>> = {
  data: 'The triples to reason from.',
  goal: 'Leave it empty to ask whether the data is consistent.',
  rules: 'None yet. A rule is written: head :- body .',
};

/** Tab is not bound, so it leaves an editor as it leaves any field. */
function basics(label: string): Extension {
  return [
    minimalSetup,
    lineNumbers(),
    syntaxHighlighting(classHighlighter),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
  ];
}

/** Without a column the whole line is marked, and without a length one word. */
function rangeOf(
  text: Text,
  { line = 1, column, length }: Diagnostic,
): { from: number; to: number } {
  const row = text.line(Math.max(1, Math.min(line, text.lines)));
  if (column === undefined) return { from: row.from, to: row.to };
  const from = Math.min(row.from + column - 1, row.to);
  return {
    from,
    to: Math.min(row.to, from + (length ?? text.sliceString(from, row.to).search(/\s|$/))),
  };
}

/** A warning about no editor's text goes under the first. Such an error is shown in the tabs. */
const isHomeless = ({ file, severity }: Diagnostic): boolean =>
  severity !== 'error' && !EDITORS.some((name) => name === file);

export class Editor {
  readonly #view: EditorView;

  constructor(
    private readonly name: EditorName,
    onEdit: (text: string) => void,
  ) {
    const listener = EditorView.updateListener.of(
      ({ docChanged, state }) => docChanged && onEdit(state.doc.toString()),
    );
    const extensions = [
      basics(name),
      name === 'rules' ? RULES : TURTLE,
      bracketMatching(),
      EditorView.lineWrapping,
      placeholder(PLACEHOLDERS[name]),
      listener,
    ];
    this.#view = new EditorView({ parent: byId(`${name}-editor`), extensions });
  }

  /** It can be undone like any edit. */
  setText(text: string): void {
    const { doc } = this.#view.state;
    if (text !== doc.toString())
      this.#view.dispatch({
        changes: { from: 0, to: doc.length, insert: text },
        selection: { anchor: 0 },
        scrollIntoView: false,
      });
  }

  /** Marks those that are about this editor in its text, and lists them under it. */
  showDiagnostics(all: readonly Diagnostic[]): void {
    const own = all.flatMap((one) =>
      one.file === this.name
        ? [one]
        : this.name === 'data' && isHomeless(one)
          ? [{ ...one, line: undefined }]
          : [],
    );
    const { state } = this.#view;
    const marks = own
      .filter(({ line }) => line !== undefined)
      .map((one) => ({
        ...rangeOf(state.doc, one),
        message: one.message,
        severity: one.severity === 'note' ? ('info' as const) : one.severity,
      }));
    this.#view.dispatch(setDiagnostics(state, marks));
    const items = own.map((one) =>
      diagnosticItem(
        one,
        one.line === undefined
          ? ''
          : button(`line ${one.line}`, () => this.#goTo(one), { class: 'link' }),
      ),
    );
    byId(`${this.name}-diagnostics`).replaceChildren(...items);
  }

  #goTo(diagnostic: Diagnostic): void {
    this.#view.dispatch({
      selection: { anchor: rangeOf(this.#view.state.doc, diagnostic).from },
      scrollIntoView: true,
    });
    this.#view.focus();
  }
}

/** It draws only the lines in sight, so a long export costs little. The caller destroys it. */
export function viewerOf(file: string, text: string): EditorView {
  return new EditorView({
    doc: text,
    extensions: [
      basics(file),
      languageOf(file),
      EditorState.readOnly.of(true),
      EditorView.editable.of(false),
    ],
  });
}

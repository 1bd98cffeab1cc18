import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState, type Extension, type Text } from '@codemirror/state';
import { EditorView, lineNumbers, placeholder } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { minimalSetup } from 'codemirror';
import type { Diagnostic } from '../../src/index.js';
import { EDITORS, type EditorName } from '../protocol.js';
import { diagnosticItem, placeOf } from './diagnostics.js';
import { button, byId } from './dom.js';
import { languageOf, QUERY, RULES, TURTLE } from './syntax.js';

export type TextName = EditorName | 'query';

const LANGUAGES = { data: TURTLE, goal: TURTLE, rules: RULES, query: QUERY };

const PLACEHOLDERS: Readonly<Record<TextName, string>> = {
  query: 'A rule body, such as ?s[?p -> ?o], or a SPARQL query.',
  data: 'The triples to reason from. Type them, or drop files here.',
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
  { line = 1, column, length }: Partial<Diagnostic>,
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
    private readonly name: TextName,
    onEdit: (text: string) => void,
  ) {
    const listener = EditorView.updateListener.of(
      ({ docChanged, state }) => docChanged && onEdit(state.doc.toString()),
    );
    const extensions = [
      basics(name),
      LANGUAGES[name],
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

  /** Underlines those that are about this editor. */
  mark(all: readonly Diagnostic[]): void {
    const { state } = this.#view;
    const marks = all
      .filter(({ file, line }) => file === this.name && line !== undefined)
      .map((one) => ({
        ...rangeOf(state.doc, one),
        message: one.message,
        severity: one.severity === 'note' ? ('info' as const) : one.severity,
      }));
    this.#view.dispatch(setDiagnostics(state, marks));
  }

  /** Also lists them under it. */
  showDiagnostics(all: readonly Diagnostic[]): void {
    this.mark(all);
    const items = all.flatMap((one) => {
      if (one.file !== this.name)
        return this.name === 'data' && isHomeless(one) ? diagnosticItem(one, placeOf(one)) : [];
      const link = button(`line ${one.line}`, () => this.goTo(one), { class: 'link' });
      return diagnosticItem(one, one.line === undefined ? '' : link);
    });
    byId(`${this.name}-diagnostics`).replaceChildren(...items);
  }

  goTo(place: Partial<Diagnostic>): void {
    this.#view.dispatch({
      selection: { anchor: rangeOf(this.#view.state.doc, place).from },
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

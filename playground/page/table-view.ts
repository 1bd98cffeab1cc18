// A query's answers or a predicate's rows. One row at a time opens to show its proof.
import { TRIPLES, type Inquiry, type Table, type TableRow } from '../protocol.js';
import { proofView } from './account-view.js';
import { diagnosticList } from './diagnostics.js';
import { button, download, element } from './dom.js';
import { Runner } from './runner.js';
import { painted } from './syntax.js';

function relationButtons(
  { names, chosen }: NonNullable<Table['relations']>,
  onChoose: (relation: string) => void,
): HTMLElement {
  const buttons = names.map((name) =>
    button(name === TRIPLES ? 'inferred triples' : name, () => onChoose(name), {
      'aria-pressed': String(name === chosen),
    }),
  );
  return element('div', { class: 'chips', role: 'group', 'aria-label': 'Predicates' }, ...buttons);
}

export class TableView {
  readonly #prover = new Runner((failure) => {
    if (failure !== undefined) this.#fill(`The reasoner failed: ${failure}`);
  });
  #open: { toggle: HTMLElement; line: HTMLElement; content: HTMLElement } | undefined;

  build(table: Table, inquiry: Inquiry, onChoose: (relation: string) => void): HTMLElement[] {
    const { caption, columns, rows, csv, diagnostics, relations } = table;
    const head = columns.map((name) => element('th', { scope: 'col' }, name));
    if (rows[0]?.terms) head.push(element('td'));
    return [
      ...(relations ? [relationButtons(relations, onChoose)] : []),
      element(
        'div',
        { class: 'caption' },
        element('p', {}, caption),
        ...(csv ? [button('Download CSV', () => download(csv))] : []),
      ),
      diagnosticList(diagnostics),
      element(
        'div',
        { class: 'rows' },
        element(
          'table',
          {},
          element('thead', {}, element('tr', {}, ...head)),
          element('tbody', {}, ...rows.map((row) => this.#line(row, inquiry))),
        ),
      ),
    ];
  }

  closeProof(): void {
    this.#prover.stop();
    this.#open?.line.remove();
    this.#open?.toggle.setAttribute('aria-expanded', 'false');
    this.#open = undefined;
  }

  #line({ cells, terms }: TableRow, inquiry: Inquiry): HTMLElement {
    const line = element('tr', {}, ...cells.map((cell) => element('td', {}, painted(cell))));
    if (terms === undefined) return line;
    // The button is for the keyboard. Its click reaches the row like any other.
    const toggle = element(
      'button',
      { type: 'button', class: 'link', 'aria-expanded': 'false' },
      'why?',
    );
    line.append(element('td', { class: 'why' }, toggle));
    line.addEventListener('click', ({ target }) => {
      const isSelecting = target !== toggle && getSelection()?.isCollapsed === false;
      if (isSelecting) return;
      const wasOpen = this.#open?.toggle === toggle;
      this.closeProof();
      if (wasOpen) return;
      const content = element('div', { class: 'account', 'aria-busy': 'true' }, 'Proving…');
      const cell = element('td', { colspan: `${cells.length + 1}` }, content);
      this.#open = { toggle, content, line: element('tr', { class: 'proof' }, cell) };
      line.after(this.#open.line);
      toggle.ariaExpanded = 'true';
      this.#prover.run('proof', { inquiry, terms }, (reply) =>
        this.#fill(
          ...(reply.kind === 'account' ? proofView(reply) : [diagnosticList(reply.diagnostics)]),
        ),
      );
    });
    return line;
  }

  #fill(...children: (HTMLElement | string)[]): void {
    this.#open?.content.replaceChildren(...children);
    this.#open?.content.setAttribute('aria-busy', 'false');
    this.#open?.content.scrollIntoView({ block: 'nearest' });
  }
}

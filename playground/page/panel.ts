// The content of the chosen tab.
import type { EditorView } from '@codemirror/view';
import type { Detail, Inquiry, Listing } from '../protocol.js';
import { accountView } from './account-view.js';
import { diagnosticList } from './diagnostics.js';
import { button, byId, copy, download, element } from './dom.js';
import { viewerOf } from './editor.js';
import { faultsView, type GoTo } from './faults-view.js';
import { TableView } from './table-view.js';

/** What the links and buttons in a tab do. */
export interface PanelActions {
  readonly goTo: GoTo;
  readonly chooseRelation: (relation: string) => void;
}

export class Panel {
  readonly #element = byId('panel');
  readonly #table = new TableView();
  #viewer: EditorView | undefined;

  constructor(private readonly actions: PanelActions) {}

  /** What is shown stays until the next is ready, so that typing does not make it flicker. */
  markStale(): void {
    this.#element.ariaBusy = 'true';
  }

  say(text: string): void {
    this.#replace(element('p', { class: 'account remark' }, text));
  }

  show(detail: Detail, inquiry: Inquiry): void {
    const { goTo, chooseRelation } = this.actions;
    switch (detail.kind) {
      case 'account':
        return this.#replace(accountView(detail, inquiry.regime));
      case 'listing':
        return this.#showListing(detail);
      case 'table':
        return this.#replace(...this.#table.build(detail, inquiry, chooseRelation));
      case 'faults':
        return this.#replace(faultsView(detail, goTo));
      case 'refusal':
        return this.#replace(
          element('div', { class: 'account' }, diagnosticList(detail.diagnostics)),
        );
    }
  }

  #showListing({ caption, file, text }: Listing): void {
    const actions = [
      button('Copy', () => void copy(text, 'text')),
      button('Download', () => download(new File([text], file, { type: 'text/plain' }))),
    ];
    const viewer = viewerOf(file, text);
    this.#replace(
      element('div', { class: 'caption' }, element('p', {}, caption), ...actions),
      element('div', { class: 'editor' }, viewer.dom),
    );
    this.#viewer = viewer;
  }

  #replace(...children: HTMLElement[]): void {
    const hadFocus = this.#element.contains(document.activeElement);
    this.#table.closeProof();
    this.#viewer?.destroy();
    this.#viewer = undefined;
    this.#element.replaceChildren(...children);
    this.#element.ariaBusy = 'false';
    if (hadFocus)
      (this.#element.querySelector<HTMLElement>('[aria-pressed="true"]') ?? this.#element).focus();
  }
}

// The content of the chosen tab.
import type { EditorView } from '@codemirror/view';
import type { Verification } from '../../src/index.js';
import type { Account, Detail, Listing, Section } from '../protocol.js';
import { diagnosticList } from './diagnostics.js';
import { button, byId, copy, element } from './dom.js';
import { viewerOf } from './editor.js';
import { proofTree } from './proof-tree.js';
import { painted } from './syntax.js';

const LINES_SHOWN = 200;

const CLAIMS: Readonly<Record<Account['verdict'], string>> = {
  entailed: 'the data entails the goal',
  'not-entailed': 'the data does not entail the goal',
  consistent: 'the data is consistent',
  inconsistent: 'the data is inconsistent',
  unknown: 'the answer is unknown',
};

function sectionOf({ title, lines }: Section): HTMLElement {
  if (lines.length === 0) return element('p', { class: 'remark' }, title);
  const items = lines.slice(0, LINES_SHOWN).map((line) => element('li', {}, painted(line)));
  if (lines.length > LINES_SHOWN)
    items.push(element('li', {}, `… and ${lines.length - LINES_SHOWN} more`));
  return element(
    'section',
    { class: 'finding' },
    element('h4', {}, title.replace(/:$/, '')),
    element('ul', {}, ...items),
  );
}

function checkerLine(verification: Verification | undefined): HTMLElement {
  if (verification?.verdict === 'accepted')
    return element(
      'p',
      { class: 'checked' },
      'The proof checker, which shares no reasoning code with the engine, accepts every step.',
    );
  const finding =
    verification?.verdict === 'rejected' ? 'rejects this proof' : 'could not check this proof';
  return element(
    'p',
    { class: 'remark' },
    `The proof checker ${finding}: ${verification?.reason ?? 'it reached a limit'}.`,
  );
}

function accountView(
  { verdict, consistent, sections, proof }: Account,
  regime: string,
): HTMLElement {
  const claim =
    verdict === 'entailed' && consistent === false
      ? 'the data is inconsistent, so it entails any goal'
      : CLAIMS[verdict];
  const tree = proof ? [proofTree(proof.steps, proof.root)] : [];
  const checker = proof ? [checkerLine(proof.verification)] : [];
  return element(
    'div',
    { class: 'account' },
    element('h3', {}, `Under ${regime}, ${claim}.`),
    ...tree,
    ...sections.map(sectionOf),
    ...checker,
  );
}

function download({ file, text }: Listing): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'text/plain' }));
  element('a', { href, download: file }).click();
  URL.revokeObjectURL(href);
}

export class Panel {
  readonly #element = byId('panel');
  #viewer: EditorView | undefined;

  /** What is shown stays until the next is ready, so that typing does not make it flicker. */
  markStale(): void {
    this.#element.ariaBusy = 'true';
  }

  say(text: string): void {
    this.#replace(element('p', { class: 'account remark' }, text));
  }

  show(detail: Detail, regime: string): void {
    if (detail.kind === 'account') this.#replace(accountView(detail, regime));
    else if (detail.kind === 'listing') this.#showListing(detail);
    else this.#replace(element('div', { class: 'account' }, diagnosticList(detail.diagnostics)));
  }

  #showListing(listing: Listing): void {
    const actions = [
      button('Copy', () => void copy(listing.text, 'text')),
      button('Download', () => download(listing)),
    ];
    const viewer = viewerOf(listing.file, listing.text);
    this.#replace(
      element('div', { class: 'caption' }, element('p', {}, listing.caption), ...actions),
      element('div', { class: 'editor' }, viewer.dom),
    );
    this.#viewer = viewer;
  }

  #replace(...children: HTMLElement[]): void {
    this.#viewer?.destroy();
    this.#viewer = undefined;
    this.#element.replaceChildren(...children);
    this.#element.ariaBusy = 'false';
  }
}

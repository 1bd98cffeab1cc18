import type { Catalog } from '../protocol.js';
import { button, byId, element } from './dom.js';

const VIEWS = {
  proof: 'Proof',
  query: 'Query',
  tables: 'Tables',
  clashes: 'Clashes',
  inferred: 'Inferred',
  molecules: 'Molecules',
  axioms: 'Axioms',
};

/** One stop for the Tab key; the arrow keys, Home and End choose. */
export class Tabs {
  readonly #tabs = new Map<string, HTMLButtonElement>();

  constructor(targets: Catalog['targets'], onChoose: (view: string) => void) {
    const tab = (
      view: string,
      label: string,
      attributes: Record<string, string> = {},
    ): HTMLElement => {
      const made = button(label, () => onChoose(view), {
        role: 'tab',
        id: `tab-${view}`,
        'aria-controls': 'panel',
        ...attributes,
      });
      this.#tabs.set(view, made);
      return made;
    };
    const list = byId('tabs');
    list.append(
      ...Object.entries(VIEWS).map(([view, label]) => tab(view, label)),
      element(
        'div',
        { class: 'targets', role: 'none' },
        element('span', { class: 'divider', 'aria-hidden': 'true' }, 'Export'),
        ...targets.map(({ name, summary }) =>
          tab(name, name, { class: 'target', title: summary, 'aria-label': `Export to ${name}` }),
        ),
      ),
    );
    list.addEventListener('keydown', (event) => this.#move(event));
  }

  has(view: string): boolean {
    return this.#tabs.has(view);
  }

  select(chosen: string): void {
    for (const [view, tab] of this.#tabs) {
      tab.ariaSelected = String(view === chosen);
      tab.tabIndex = view === chosen ? 0 : -1;
    }
    byId('query').hidden = chosen !== 'query';
    byId('panel').setAttribute('aria-labelledby', `tab-${chosen}`);
  }

  #move(event: KeyboardEvent): void {
    const tabs = [...this.#tabs.values()];
    const at = tabs.findIndex((tab) => tab === event.target);
    const places: Partial<Record<string, number>> = {
      ArrowLeft: at - 1,
      ArrowRight: (at + 1) % tabs.length,
      Home: 0,
      End: -1,
    };
    const place = places[event.key];
    if (place === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    tabs.at(place)?.focus();
    tabs.at(place)?.click();
  }
}

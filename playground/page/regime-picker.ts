import type { Regime } from '../../src/index.js';
import { byId, element } from './dom.js';

export class RegimePicker {
  readonly #boxes = new Map<string, HTMLInputElement>();

  constructor(catalog: readonly Regime[], onToggle: (regime: string, wanted: boolean) => void) {
    for (const { name, summary } of catalog) {
      const box = element('input', { type: 'checkbox', value: name });
      box.addEventListener('change', () => onToggle(name, box.checked));
      this.#boxes.set(name, box);
      byId('regime-list').append(
        element('label', {}, box, element('code', {}, name), element('span', {}, summary)),
      );
    }
    const dialog = byId<HTMLDialogElement>('picker');
    byId('choose').addEventListener('click', () => dialog.showModal());
    // Only a click on the backdrop has the dialog itself as its target.
    dialog.addEventListener('click', ({ target }) => target === dialog && dialog.close());
  }

  /** The last regime cannot be taken away. */
  select(regimes: readonly string[]): void {
    for (const [name, box] of this.#boxes) {
      box.checked = regimes.includes(name);
      box.disabled = box.checked && regimes.length === 1;
    }
  }
}

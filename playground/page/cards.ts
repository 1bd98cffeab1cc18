// The regimes side by side. The cards are radio buttons, and the chosen one is explained in the tabs.
import type { Regime } from '../../src/index.js';
import type { Outcome } from '../protocol.js';
import { byId, element } from './dom.js';

interface Card {
  readonly label: HTMLElement;
  readonly radio: HTMLInputElement;
  readonly verdict: HTMLElement;
  readonly note: HTMLElement;
}

const count = new Intl.NumberFormat('en', { notation: 'compact' });

export class Cards {
  #cards = new Map<string, Card>();

  constructor(
    private readonly catalog: readonly Regime[],
    private readonly onChoose: (regime: string) => void,
  ) {}

  /** Cards that stay are not touched, so they keep the focus. */
  arrange(regimes: readonly string[], chosen: string): void {
    if (regimes.join() !== [...this.#cards.keys()].join()) {
      this.#cards = new Map(
        regimes.map((regime) => [regime, this.#cards.get(regime) ?? this.#make(regime)]),
      );
      byId('cards').replaceChildren(...[...this.#cards.values()].map(({ label }) => label));
    }
    for (const [regime, { radio }] of this.#cards) radio.checked = regime === chosen;
    byId('regime-summary').textContent = this.#summary(chosen);
  }

  markStale(): void {
    for (const { label } of this.#cards.values()) label.ariaBusy = 'true';
  }

  showProgress(regime: string, facts: number): void {
    const card = this.#cards.get(regime);
    if (card) card.note.textContent = `${count.format(facts)} facts so far`;
  }

  showOutcome(regime: string, { verdict, consistent, diagnostics }: Outcome): void {
    const warnings = diagnostics.filter(({ severity }) => severity === 'warning').length;
    const warned = warnings === 0 ? '' : `${warnings} ${warnings === 1 ? 'warning' : 'warnings'}`;
    const card = this.#cards.get(regime);
    if (card)
      settle(
        card,
        verdict ?? 'error',
        verdict === 'entailed' && consistent === false ? 'by inconsistency' : warned,
      );
  }

  /** For those that have no verdict yet. */
  giveUp(cause: 'stopped' | 'error'): void {
    for (const card of this.#cards.values())
      if (card.label.ariaBusy === 'true') settle(card, cause, '');
  }

  #summary(regime: string): string {
    return this.catalog.find(({ name }) => name === regime)?.summary ?? '';
  }

  #make(regime: string): Card {
    const radio = element('input', { type: 'radio', name: 'regime', class: 'unseen' });
    radio.addEventListener('change', () => this.onChoose(regime));
    const [verdict, note] = [
      element('span', { class: 'verdict' }, '…'),
      element('span', { class: 'note' }),
    ];
    const attributes = { class: 'card', 'data-regime': regime, title: this.#summary(regime) };
    return {
      radio,
      verdict,
      note,
      label: element(
        'label',
        attributes,
        radio,
        element('span', { class: 'name' }, regime),
        verdict,
        note,
      ),
    };
  }
}

function settle({ label, verdict, note }: Card, word: string, remark: string): void {
  label.ariaBusy = 'false';
  label.dataset.verdict = word;
  verdict.textContent = word.replace('-', ' ');
  note.textContent = remark;
}

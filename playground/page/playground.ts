// Owns the state. Every control reports a change here, and is then told what to show.
import { EXAMPLES, type Example } from '../examples.js';
import { EDITORS, type Catalog, type EditorName } from '../protocol.js';
import { Cards } from './cards.js';
import { byId, copy, notify } from './dom.js';
import { Editor } from './editor.js';
import { ExampleMenu } from './example-menu.js';
import { fragmentOf, isDomainSize, stateOf, type State } from './link.js';
import { RegimePicker } from './regime-picker.js';
import { Results } from './results.js';
import { Tabs } from './tabs.js';

const TYPING_PAUSE_MILLISECONDS = 250;

function stateOfExample({ data, goal, rules, domain, verdicts, shown }: Example): State {
  return {
    data,
    goal,
    rules,
    domain,
    regimes: Object.keys(verdicts),
    regime: shown,
    view: 'proof',
  };
}

export class Playground {
  #state = stateOfExample(EXAMPLES[0]);
  #timer: number | undefined;
  readonly #editors = EDITORS.map((name) => new Editor(name, (text) => this.#edit(name, text)));
  readonly #menu = new ExampleMenu((example) => this.#change(stateOfExample(example)));
  readonly #domain = byId<HTMLInputElement>('domain');
  readonly #cards: Cards;
  readonly #picker: RegimePicker;
  readonly #tabs: Tabs;
  readonly #results: Results;

  constructor(private readonly catalog: Catalog) {
    this.#cards = new Cards(catalog.regimes, (regime) => this.#change({ regime }));
    this.#picker = new RegimePicker(catalog.regimes, (regime, wanted) => {
      const others = this.#state.regimes.filter((other) => other !== regime);
      this.#change({ regimes: wanted ? [...others, regime] : others });
    });
    this.#tabs = new Tabs(catalog.targets, (view) => this.#change({ view }));
    this.#results = new Results(this.#cards, (diagnostics) =>
      this.#editors.forEach((editor) => editor.showDiagnostics(diagnostics)),
    );
    this.#domain.addEventListener('change', () => this.#setDomain());
    byId('stop').addEventListener(
      'click',
      ({ currentTarget }) =>
        (currentTarget as HTMLElement).ariaDisabled === 'true' || this.#stopOrRun(),
    );
    byId('share').addEventListener(
      'click',
      () => void this.#saveLink().then(() => copy(location.href, 'link')),
    );
    addEventListener('hashchange', () => void this.openLink());
  }

  async openLink(): Promise<void> {
    const linked = await stateOf(location.hash);
    if (linked === undefined && location.hash !== '')
      notify('This link is damaged or cut off, so it was not opened.');
    this.#show(linked ?? this.#state);
  }

  #edit(name: EditorName, text: string): void {
    if (text === this.#state[name]) return;
    this.#state = { ...this.#state, [name]: text };
    this.#results.invalidate();
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#change({}), TYPING_PAUSE_MILLISECONDS);
  }

  #setDomain(): void {
    const { value, valueAsNumber, validationMessage } = this.#domain;
    if (validationMessage !== '') notify(validationMessage);
    this.#change(
      isDomainSize(valueAsNumber)
        ? { domain: valueAsNumber }
        : value === ''
          ? { domain: undefined }
          : {},
    );
  }

  #stopOrRun(): void {
    if (this.#results.busy) return this.#results.stop();
    this.#results.invalidate();
    this.#change({});
  }

  #change(changes: Partial<State>): void {
    this.#show({ ...this.#state, ...changes });
    void this.#saveLink();
  }

  /** A link may name a regime or a tab that this page does not have. */
  #repaired(state: State): State {
    const known = [...new Set(state.regimes)].filter((regime) =>
      this.catalog.regimes.some(({ name }) => name === regime),
    );
    const regimes = known.length > 0 ? known : this.#state.regimes;
    return {
      ...state,
      regimes,
      regime: regimes.includes(state.regime) ? state.regime : regimes[0],
      view: this.#tabs.has(state.view) ? state.view : 'proof',
    };
  }

  #show(wanted: State): void {
    clearTimeout(this.#timer);
    const state = (this.#state = this.#repaired(wanted));
    EDITORS.forEach((name, nth) => this.#editors[nth].setText(state[name]));
    this.#domain.value = String(state.domain ?? '');
    this.#menu.select(state);
    this.#cards.arrange(state.regimes, state.regime);
    this.#picker.select(state.regimes);
    this.#tabs.select(state.view);
    this.#results.update(state);
  }

  async #saveLink(): Promise<void> {
    const state = this.#state;
    const fragment = await fragmentOf(state);
    if (state === this.#state) history.replaceState(null, '', fragment);
  }
}

// Owns the state. Every control reports a change here, and is then told what to show.
import { EXAMPLES, type Example } from '../examples.js';
import { EDITORS, sameQuestion, type Catalog } from '../protocol.js';
import { Cards } from './cards.js';
import { byId, copy, notify } from './dom.js';
import { Editor, type TextName } from './editor.js';
import { ExampleMenu } from './example-menu.js';
import { changesFor, FileDrop, type Opened } from './files.js';
import { fragmentOf, isDomainSize, stateOf, type State } from './link.js';
import { RegimePicker } from './regime-picker.js';
import { Results } from './results.js';
import { Tabs } from './tabs.js';

const TYPING_PAUSE_MILLISECONDS = 250;

function stateOfExample(example: Example): State {
  const { data, goal, rules, domain, files, query, verdicts, shown, view = 'proof' } = example;
  const regimes = Object.keys(verdicts);
  return {
    data,
    goal,
    rules,
    domain,
    files,
    query,
    relation: undefined,
    regimes,
    regime: shown,
    view,
  };
}

const BLANK = { data: '', goal: '', rules: '', query: '', domain: undefined, files: [] };

export class Playground {
  #state = stateOfExample(EXAMPLES[0]);
  #timer: number | undefined;
  readonly #editors = EDITORS.map((name) => new Editor(name, (text) => this.#edit(name, text)));
  readonly #query = new Editor('query', (text) => this.#edit('query', text));
  readonly #files = new FileDrop(
    (opened) => this.#open(opened),
    (file) => this.#change({ files: this.#state.files?.filter((other) => other !== file) }),
  );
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
    this.#results = new Results(this.#cards, {
      onDiagnostics: (diagnostics) =>
        this.#editors.forEach((editor) => editor.showDiagnostics(diagnostics)),
      onTabDiagnostics: (diagnostics) => this.#query.mark(diagnostics),
      goTo: (name, line) => this.#editors[EDITORS.indexOf(name)].goTo({ line }),
      chooseRelation: (relation) => this.#change({ relation }),
    });
    this.#domain.addEventListener('change', () => this.#setDomain());
    byId('stop').addEventListener(
      'click',
      ({ currentTarget }) =>
        (currentTarget as HTMLElement).ariaDisabled === 'true' || this.#stopOrRun(),
    );
    byId('share').addEventListener(
      'click',
      () =>
        void this.#saveLink().then((fits) =>
          fits ? copy(location.href, 'link') : notify('The texts are too long for a link.'),
        ),
    );
    addEventListener('hashchange', () => void this.openLink());
  }

  async openLink(): Promise<void> {
    const linked = await stateOf(location.hash);
    if (linked === undefined && location.hash !== '')
      notify('This link is damaged or cut off, so it was not opened.');
    this.#show(linked ?? this.#state);
  }

  /** New data takes the place of a whole example, whose goal and rules are about other things. */
  #open(opened: readonly Opened[]): void {
    const replacesExample =
      opened.some(({ kind }) => kind === 'data') &&
      EXAMPLES.some((example) => sameQuestion(example, this.#state));
    const before = replacesExample ? { ...this.#state, ...BLANK } : this.#state;
    this.#change({ ...before, ...changesFor(opened, before) });
  }

  #edit(name: TextName, text: string): void {
    if (text === (this.#state[name] ?? '')) return;
    this.#state = { ...this.#state, [name]: text };
    if (name === 'query') this.#results.invalidateTab();
    else this.#results.invalidate();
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
    this.#query.setText(state.query ?? '');
    this.#files.list(state.files);
    this.#domain.value = String(state.domain ?? '');
    this.#menu.select(state);
    this.#cards.arrange(state.regimes, state.regime);
    this.#picker.select(state.regimes);
    this.#tabs.select(state.view);
    this.#results.update(state);
  }

  /** Gives whether the state fits in a link. */
  async #saveLink(): Promise<boolean> {
    const state = this.#state;
    const fragment = await fragmentOf(state);
    if (state === this.#state) history.replaceState(null, '', fragment ?? '#');
    return fragment !== undefined;
  }
}

// Keeps the verdicts and the open tab in step with the state. Each has a worker, so that a change of tab restarts no verdict.
import type { Diagnostic } from '../../src/index.js';
import { sameQuestion, type Outcome } from '../protocol.js';
import type { Cards } from './cards.js';
import { byId } from './dom.js';
import type { State } from './link.js';
import { Panel, type PanelActions } from './panel.js';
import { Runner } from './runner.js';

interface Listener extends PanelActions {
  /** Of the data, the goal and the rules. */
  readonly onDiagnostics: (diagnostics: readonly Diagnostic[]) => void;
  /** Of the open tab, and so of the query. */
  readonly onTabDiagnostics: (diagnostics: readonly Diagnostic[]) => void;
}

export class Results {
  readonly #verdicts = new Runner((failure) => this.#ended(failure));
  readonly #details = new Runner((failure) => this.#ended(failure));
  readonly #panel: Panel;
  readonly #button = byId('stop');
  readonly #outcomes = new Map<string, Outcome>();
  /** What the verdicts are for. Undefined while they are out of date. */
  #asked: State | undefined;
  /** What the open tab is for. Undefined while that is out of date. */
  #detailed: State | undefined;
  #halted = false;

  constructor(
    private readonly cards: Cards,
    private readonly listener: Listener,
  ) {
    this.#panel = new Panel(listener);
  }

  get busy(): boolean {
    return this.#verdicts.busy || this.#details.busy;
  }

  /** The text has changed: nothing that is shown, or on its way, holds any longer. */
  invalidate(): void {
    this.#asked = undefined;
    this.cards.markStale();
    this.invalidateTab();
  }

  /** The query has changed, and the verdicts still hold. */
  invalidateTab(): void {
    this.#detailed = undefined;
    this.#panel.markStale();
  }

  update(state: State): void {
    const before = this.#asked;
    const fresh =
      before === undefined ||
      !sameQuestion(before, state) ||
      before.regimes.join() !== state.regimes.join();
    if (fresh) this.#decide(state);
    this.#asked = state;
    this.#showDiagnostics();
    this.#detailed = state;
    this.#panel.markStale();
    this.#details.run('detail', state, (detail) => {
      if (this.#detailed === undefined) return;
      this.#panel.show(detail, state);
      this.listener.onTabDiagnostics('diagnostics' in detail ? detail.diagnostics : []);
    });
    this.#showButton();
  }

  stop(): void {
    this.#halt('stopped', 'Stopped. Edit anything, or press Run, to start again.');
  }

  #decide(state: State): void {
    this.invalidate();
    this.#outcomes.clear();
    this.#halted = false;
    this.#verdicts.run('verdicts', { question: state, regimes: state.regimes }, (reply) => {
      if (this.#asked === undefined) return;
      if ('facts' in reply) return this.cards.showProgress(reply.regime, reply.facts);
      this.#outcomes.set(reply.regime, reply.outcome);
      this.cards.showOutcome(reply.regime, reply.outcome);
      if (reply.regime === this.#asked.regime) this.#showDiagnostics();
    });
  }

  /** Warnings differ between regimes, and the editors show those of the chosen one. */
  #showDiagnostics(): void {
    const outcome = this.#asked && this.#outcomes.get(this.#asked.regime);
    if (outcome) this.listener.onDiagnostics(outcome.diagnostics);
  }

  #ended(failure: string | undefined): void {
    if (failure !== undefined) this.#halt('error', `The reasoner failed: ${failure}`);
    this.#showButton();
  }

  #halt(cause: 'stopped' | 'error', message: string): void {
    if (this.#details.busy || cause === 'error') this.#panel.say(message);
    this.#verdicts.stop();
    this.#details.stop();
    this.#halted = true;
    this.cards.giveUp(cause);
    this.#showButton();
  }

  #showButton(): void {
    this.#button.textContent = this.busy || !this.#halted ? 'Stop' : 'Run';
    this.#button.ariaDisabled = String(!this.busy && !this.#halted);
  }
}

import type { Diagnostic, Progress } from '../index.js';
import {
  Budget,
  formatDiagnostic,
  InputError,
  LimitError,
  teamOf,
  type Limits,
  type Paint,
  type Statistics,
} from '../library/internal.js';
import { checkMemory, exhaustionAsLimit, factsThatFit } from './memory.js';
import { ProgressLine } from './progress.js';
import { processStats, reasoningStats } from './stats.js';
import { errorColours, harmlessLines } from './terminal.js';

export const EXIT = { yes: 0, no: 1, error: 2, unknown: 3 } as const;

export interface RunOptions {
  readonly timeout?: number;
  readonly maxFacts?: number;
  readonly threads?: number;
  readonly stats?: boolean;
}

const TINTS = {
  error: 'red',
  warning: 'yellow',
  note: 'cyan',
  place: 'bold',
  hint: 'dim',
} as const;
const paint: Paint = (text, part) => errorColours[TINTS[part]](text);

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** In milliseconds. A run that ends sooner is spared the cost. */
const FIRST_MEMORY_CHECK = 250;

/** One command's limits, and all that it says on standard error. */
export class Run {
  readonly limits: Limits;
  readonly budget: Budget;
  /** For --stats. */
  readonly statistics: [regime: string, get: () => Statistics][] = [];
  triplesRead = 0;
  private loadingMilliseconds = 0;
  private readonly firstMemoryCheck = performance.now() + FIRST_MEMORY_CHECK;
  private catchesSignals = false;
  private onSignal = (signal: NodeJS.Signals): void => this.interrupt(signal);
  private readonly progress =
    process.stderr.isTTY && process.env.TERM !== 'dumb'
      ? new ProgressLine(process.stderr)
      : undefined;
  private readonly said = new Set<string>();
  private readonly started = performance.now();

  constructor(private readonly options: RunOptions) {
    const { timeout, maxFacts = factsThatFit() } = options;
    this.limits = {
      timeout,
      maxFacts,
      team: teamOf(options.threads),
      onProgress: (progress) => this.paused(progress),
    };
    this.budget = new Budget(this.limits);
  }

  get secondsLeft(): number | undefined {
    const { timeout } = this.options;
    return timeout === undefined ? undefined : timeout - (performance.now() - this.started) / 1000;
  }

  /** Says each thing once, though several regimes may find it. */
  readonly report = (diagnostic: Diagnostic): void => {
    const text = formatDiagnostic(diagnostic, paint);
    if (!this.said.has(text)) this.say([text]);
    this.said.add(text);
  };

  say(lines: readonly string[]): void {
    this.progress?.clear();
    process.stderr.write(`${lines.join('\n')}\n`);
  }

  /** Call before writing to standard output, which may be the screen that shows the progress. */
  beforeOutput(): void {
    if (process.stdout.isTTY) this.progress?.stop();
    else this.progress?.clear();
  }

  /** Call before writing a file, so that an interruption leaves no unfinished one. */
  beforeFile(): void {
    this.catchSignals();
  }

  /** For a command that runs until it is told to stop. A second signal ends it at once. */
  untilSignal(): Promise<void> {
    this.progress?.stop();
    this.catchSignals();
    return new Promise((resolve) => (this.onSignal = (): void => resolve()));
  }

  /** Times the loading. */
  async loading<T>(load: () => Promise<T>): Promise<T> {
    const started = performance.now();
    try {
      return await load();
    } finally {
      this.loadingMilliseconds += performance.now() - started;
    }
  }

  /** Gives the exit status. */
  async perform(command: (run: Run) => Promise<number>): Promise<number> {
    const status = await command(this).catch((error) => this.fail(error));
    this.progress?.stop();
    if (this.options.stats && status !== EXIT.error) {
      const reasoning = this.statistics.flatMap(([regime, get]) => reasoningStats(regime, get()));
      this.say([...processStats(this.loadingMilliseconds, this.triplesRead), ...reasoning]);
    }
    return status;
  }

  fail(thrown: unknown): number {
    const error = exhaustionAsLimit(thrown);
    if (error instanceof InputError) {
      error.diagnostics.forEach(this.report);
      return EXIT.error;
    }
    if (error instanceof LimitError) {
      this.report({ severity: 'error', message: error.message });
      return EXIT.unknown;
    }
    const message = `internal error: ${error instanceof Error ? error.message : error}`;
    this.report({
      severity: 'error',
      message,
      hint: 'This is a fault in psilog. PSILOG_DEBUG=1 shows where.',
    });
    if (process.env.PSILOG_DEBUG && error instanceof Error)
      this.say([harmlessLines(error.stack ?? '')]);
    return EXIT.error;
  }

  private paused(progress: Progress): void {
    if (performance.now() >= this.firstMemoryCheck) checkMemory();
    if (this.progress?.show(progress)) this.catchSignals();
  }

  /** Only once there is something to tidy up: a signal that is not caught ends the process at once, whatever it is doing. */
  private catchSignals(): void {
    if (!this.catchesSignals)
      for (const signal of SIGNALS) process.once(signal, () => this.onSignal(signal));
    this.catchesSignals = true;
  }

  /** Exiting removes the unfinished files. The process then dies of the signal, so that a shell's loop stops too. */
  private interrupt(signal: NodeJS.Signals): void {
    this.progress?.stop();
    process.once('exit', () => process.kill(process.pid, signal));
    process.exit(EXIT.error);
  }
}

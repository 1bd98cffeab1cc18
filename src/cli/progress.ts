import type { Progress } from '../index.js';

/** A shorter run shows nothing. */
const QUIET_MILLISECONDS = 700;
const FRAME_MILLISECONDS = 100;
const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const ERASE_LINE = '\r\x1b[2K';
const UNITS = { loading: 'triples', evaluating: 'facts', matching: 'facts', writing: 'rows' };

interface Screen {
  readonly columns?: number;
  write(text: string): unknown;
}

/** One line that rewrites itself. The cursor is never hidden, so no way of ending leaves the terminal changed. */
export class ProgressLine {
  private nextFrame = QUIET_MILLISECONDS;
  private frames = 0;
  private visible = false;

  constructor(private readonly screen: Screen) {}

  /** Says whether it drew. */
  show({ phase, facts }: Progress, milliseconds = performance.now()): boolean {
    if (milliseconds < this.nextFrame) return false;
    this.nextFrame = milliseconds + FRAME_MILLISECONDS;
    const line = `${SPINNER[this.frames++ % SPINNER.length]} ${phase}: ${grouped(facts)} ${UNITS[phase]}, ${(milliseconds / 1000).toFixed(1)} s`;
    this.screen.write(ERASE_LINE + line.slice(0, (this.screen.columns || 80) - 1));
    this.visible = true;
    return true;
  }

  clear(): void {
    if (this.visible) this.screen.write(ERASE_LINE);
    this.visible = false;
  }

  /** For good: the result is about to take the screen. */
  stop(): void {
    this.clear();
    this.nextFrame = Infinity;
  }
}

/** 1,234,567, without the start-up cost of Intl. */
export function grouped(count: number): string {
  return `${count}`.replace(/\B(?=(\d{3})+$)/g, ',');
}

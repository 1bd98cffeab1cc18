import type { Timing } from './measure.js';

export interface Bar {
  readonly group: string;
  readonly timing: Timing;
}

/** What a section found: Markdown, whether each target was met, and the bars that it adds to the chart. */
export class Report {
  readonly bars: Bar[] = [];
  missed = 0;
  private readonly tables: string[] = [];
  private readonly timings: string[][] = [];
  private readonly targets: string[][] = [];
  private readonly notes: string[] = [];

  add(work: string, timings: readonly Timing[], charted: readonly Timing[] = []): void {
    timings.forEach(({ name, seconds, runs, megabytes }, at) => {
      this.timings.push([
        at === 0 ? work : '',
        name,
        seconds === Infinity
          ? 'gave up'
          : `${figure(seconds)} s${runs.length === 1 ? ' (one run)' : ''}`,
        megabytes === undefined ? '' : `${Math.round(megabytes)} MB`,
      ]);
    });
    this.bars.push(
      ...charted
        .filter(({ seconds }) => seconds < Infinity)
        .map((timing) => ({ group: work.replaceAll('`', ''), timing })),
    );
  }

  atMost(what: string, measured: number | undefined, bound: number, unit: string): void {
    if (measured !== undefined)
      this.target(
        what,
        `${figure(measured)} ${unit}`,
        `at most ${bound} ${unit}`,
        measured <= bound,
      );
  }

  atLeast(what: string, measured: number, bound: number, unit: string): void {
    this.target(
      what,
      `${figure(measured)} ${unit}`,
      `at least ${bound} ${unit}`,
      measured >= bound,
    );
  }

  /** For figures that are not those of whole processes. */
  table(header: readonly string[], rows: readonly string[][]): void {
    this.tables.push(table(header, rows));
  }

  note(text: string): void {
    this.notes.push(`${text}\n`);
  }

  /** For the printout. */
  toString(): string {
    return this.text(table(['Figure', 'Measured', 'Target'], this.targets));
  }

  /** For the manual: the ratios, but not the targets, nor the figures that the timings show already. */
  toManual(): string {
    const ratios = this.targets.filter(([, measured]) => /[×%]/.test(measured));
    return this.text(
      table(
        ['Ratio', 'Measured'],
        ratios.map((cells) => cells.slice(0, 2)),
      ),
    );
  }

  private text(figures: string): string {
    const timings = table(['Work', 'System', 'Time', 'Peak memory'], this.timings);
    return [...this.tables, timings, figures, ...this.notes]
      .filter((part) => part !== '')
      .join('\n');
  }

  private target(what: string, measured: string, bound: string, met: boolean): void {
    if (!met) this.missed++;
    this.targets.push([what, measured, `${bound}: ${met ? 'met' : '**missed**'}`]);
  }
}

export const figure = (value: number): string =>
  value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : 2);

function table(header: readonly string[], rows: readonly string[][]): string {
  return rows.length === 0
    ? ''
    : [header, header.map(() => '---'), ...rows]
        .map((cells) => `| ${cells.join(' | ')} |\n`)
        .join('');
}

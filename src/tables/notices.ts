import type { Report } from '../logic/errors.js';

/** The warnings and notes about one table. */
export class Notices {
  private readonly warned = new Set<string>();

  constructor(
    private readonly file: string,
    private readonly report?: Report,
  ) {}

  /** Once a file for each kind. */
  warn(kind: string, line: number | undefined, message: string, hint?: string): void {
    if (this.warned.has(kind)) return;
    this.warned.add(kind);
    this.report?.({ severity: 'warning', file: this.file, line, message, hint });
  }

  note(line: number, message: string, hint?: string): void {
    this.report?.({ severity: 'note', file: this.file, line, message, hint });
  }
}

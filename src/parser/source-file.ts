import type { Diagnostic, Location } from '../logic/errors.js';
import type { Findings } from './findings.js';

export interface RuleSource {
  readonly name: string;
  readonly text: string;
  /** What relative IRIs resolve against, until an `@base`. */
  readonly base?: string;
}

/** Finds a file beside the importer. One file always gets the same name. */
export type ResolveImport = (specifier: string, importer: string) => RuleSource | undefined;

export interface Span {
  readonly startOffset: number;
  readonly image: string;
}

const QUOTED_LENGTH = 60;

/** A user's text, as a message cites it. */
export function quote(text: string): string {
  return `'${text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text}'`;
}

/** Turns offsets into lines and columns, so that the lexer need not track them. */
export class SourceFile {
  readonly name: string;
  readonly text: string;
  private readonly lineStarts = [0];

  constructor(
    source: RuleSource,
    private readonly findings: Findings,
  ) {
    this.name = source.name;
    this.text = source.text.replace(/^\uFEFF/, '');
    for (const lineEnd of this.text.matchAll(/\r\n?|\n/g))
      this.lineStarts.push(lineEnd.index + lineEnd[0].length);
  }

  locate({ startOffset }: Span): Required<Location> {
    let low = 0;
    for (let high = this.lineStarts.length - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (this.lineStarts[middle] <= startOffset) low = middle;
      else high = middle - 1;
    }
    return { file: this.name, line: low + 1, column: startOffset - this.lineStarts[low] + 1 };
  }

  error(span: Span, message: string, hint?: string): void {
    this.findings.add(this.diagnose('error', span, message, hint));
  }

  warn(span: Span, message: string, hint?: string): void {
    if (this.findings.takesWarnings)
      this.findings.add(this.diagnose('warning', span, message, hint));
  }

  private diagnose(
    severity: Diagnostic['severity'],
    span: Span,
    message: string,
    hint?: string,
  ): Diagnostic {
    const place = this.locate(span);
    const sourceLine = this.text
      .slice(this.lineStarts[place.line - 1], this.lineStarts[place.line])
      .replace(/\r?\n?$/, '');
    const length = Math.max(1, Math.min(span.image.length, sourceLine.length - place.column + 1));
    return {
      severity,
      message,
      ...place,
      sourceLine,
      length,
      ...(hint === undefined ? {} : { hint }),
    };
  }
}

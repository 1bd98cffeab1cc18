/** Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
}

export interface Diagnostic extends Partial<Location> {
  readonly severity: 'error' | 'warning' | 'note';
  readonly message: string;
  /** The text of the line, and how many characters of it to mark from `column` on. */
  readonly sourceLine?: string;
  readonly length?: number;
  /** Lines that say more, such as examples. */
  readonly details?: readonly string[];
  readonly hint?: string;
}

/** Takes the warnings and notes of a step that goes on. */
export type Report = (diagnostic: Diagnostic) => void;

/** `file:line:column: message`, with the parts that are known. */
export function describeDiagnostic({ file, line, column, message }: Diagnostic): string {
  const place = [file, line, line === undefined ? undefined : column]
    .filter((part) => part !== undefined)
    .join(':');
  return place === '' ? message : `${place}: ${message}`;
}

/** Bad input or usage. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(describeDiagnostic).join('\n'));
  }
}

export function inputError(
  message: string,
  details: Omit<Diagnostic, 'severity' | 'message'> = {},
): InputError {
  return new InputError([{ severity: 'error', message, ...details }]);
}

/** A limit on time, facts or memory ended the work. The message names it. */
export class LimitError extends Error {
  override readonly name = 'LimitError';
}

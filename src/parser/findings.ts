import { closest, distance } from 'fastest-levenshtein';
import { InputError, type Diagnostic, type Report } from '../logic/errors.js';

/** How many errors end a run, and how many warnings it shows. */
const MOST = 50;
const LONGEST_SUGGESTION = 100;
const CUT_SHORT: Diagnostic = { severity: 'note', message: `stopped after ${MOST} errors` };

function inReadingOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const files = diagnostics.map(({ file }) => file);
  return [...diagnostics].sort(
    (a, b) =>
      files.indexOf(a.file) - files.indexOf(b.file) ||
      (a.line ?? 0) - (b.line ?? 0) ||
      (a.column ?? 0) - (b.column ?? 0),
  );
}

/** The errors and warnings of one run, over all its files. */
export class Findings {
  private readonly errors: Diagnostic[] = [];
  private readonly warnings: Diagnostic[] = [];

  get takesWarnings(): boolean {
    return this.warnings.length < MOST;
  }

  add(diagnostic: Diagnostic): void {
    (diagnostic.severity === 'error' ? this.errors : this.warnings).push(diagnostic);
    if (this.errors.length >= MOST)
      throw new InputError([...inReadingOrder(this.errors), CUT_SHORT]);
  }

  /** Warnings are withheld beside errors, which often cause them. */
  conclude(report: Report | undefined): void {
    if (this.errors.length > 0) throw new InputError(inReadingOrder(this.errors));
    for (const warning of inReadingOrder(this.warnings)) report?.(warning);
  }
}

/** A hint that names the nearest candidate, if one is near enough to be meant. One of the same letters comes first. */
export function suggest(name: string, candidates: Iterable<string>): string | undefined {
  const names = [...candidates];
  if (names.length === 0 || name.length > LONGEST_SUGGESTION) return undefined;
  const letters = (text: string): string => [...text.toLowerCase()].sort().join('');
  const nearest = names.find(
    (candidate) => candidate.length === name.length && letters(candidate) === letters(name),
  );
  const best = nearest ?? closest(name, names);
  return nearest !== undefined || distance(name, best) <= Math.max(2, best.length / 2)
    ? `did you mean '${best}'?`
    : undefined;
}

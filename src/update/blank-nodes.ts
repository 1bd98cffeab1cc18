import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import { blankText, isBlankText, isTripleText, tripleOf, tripleText } from '../logic/term-text.js';

/** The labels that reasoning and queries make up. The next question uses them again. */
const PASSING = /^_:g\d+_/;

/**
 * Gives new blank nodes for those that last only for one answer, such as the witnesses of the
 * chase, so that they can be part of the input.
 */
export class LastingBlanks {
  private readonly renamed = new Map<string, string>();
  private prefix: string | undefined;
  private count = 0;

  /** `newPrefix` gives the start of labels that no document of this model has. */
  constructor(
    private readonly dictionary: Dictionary,
    private readonly newPrefix: () => string,
  ) {}

  text(text: string): string {
    if (isTripleText(text)) {
      const [subject, property, object] = tripleOf(text).map((part) => this.text(part));
      return tripleText(subject, property, object);
    }
    if (!isBlankText(text) || !PASSING.test(text)) return text;
    if (!this.renamed.has(text)) this.renamed.set(text, this.fresh());
    return this.renamed.get(text)!;
  }

  /** Changes the cells in place, in all columns or in one. */
  renameIn({ rows, size, arity }: Table, column?: number): void {
    const { dictionary } = this;
    for (let at = column ?? 0; at < size * arity; at += column === undefined ? 1 : arity) {
      const id = rows[at];
      if (id >= 0 && (dictionary.isBlank(id) || dictionary.isTriple(id)))
        rows[at] = dictionary.intern(this.text(dictionary.text(id)));
    }
  }

  /** A journal may have brought labels from an earlier run. */
  private fresh(): string {
    for (;;) {
      const text = blankText(`${(this.prefix ??= this.newPrefix())}b${++this.count}`);
      if (this.dictionary.find(text) < 0) return text;
      [this.prefix, this.count] = [undefined, 0];
    }
  }
}

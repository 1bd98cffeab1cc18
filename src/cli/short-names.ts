import type { Abbreviate } from '../library/internal.js';

/** An IRI with a namespace that is worth a prefix, and a local name that needs no escape. */
const LONG_IRI = /^<(.{24,}[#/])(\w(?:[\w-]*\w)?)>$/;

/** Makes up a prefix for each long namespace that the user has none for, as data in N-Triples never has. */
export class ShortNames {
  private readonly invented = new Map<string, string>();
  private serial = 0;

  constructor(
    private readonly abbreviate: Abbreviate,
    private readonly declared: ReadonlyMap<string, string>,
  ) {}

  readonly show: Abbreviate = (text) => {
    const shown = this.abbreviate(text);
    const [, namespace, local] = LONG_IRI.exec(shown) ?? [];
    if (namespace === undefined) return shown;
    if (!this.invented.has(namespace)) {
      while (this.declared.has(`ns${++this.serial}`));
      this.invented.set(namespace, `ns${this.serial}`);
    }
    return `${this.invented.get(namespace)}:${local}`;
  };

  /** One line for each prefix that `show` has made up. */
  get legend(): string[] {
    return Array.from(this.invented, ([namespace, name]) => `${name}: is <${namespace}>`);
  }
}

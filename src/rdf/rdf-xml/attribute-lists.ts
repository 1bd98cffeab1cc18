// What the <!ATTLIST> declarations of a DOCTYPE add to elements (XML 1.0, section 3.3).
import type { Entities } from './entities.js';
import type { WrittenAttribute } from './namespaces.js';

/** Comments and quoted texts are matched too, so that nothing within them counts. */
const DECLARATION =
  /<!--.*?(?:-->|$)|"[^"]*"|'[^']*'|<!ATTLIST\s+([^\s>]+)((?:[^>"']+|"[^"]*"|'[^']*')*)/gs;
const DEFINITION =
  /\s([^\s"'(]+)\s+((?:NOTATION\s+)?\([^()]*\)|[A-Z]+)\s+(?:#REQUIRED|#IMPLIED|(?:#FIXED\s+)?(?:"([^"]*)"|'([^']*)'))/g;

interface Definition {
  /** Any other type has its spaces collapsed. */
  readonly isText: boolean;
  readonly fallback: string | undefined;
}

export class AttributeLists {
  /** By the name of the element, then of the attribute. The first definition counts. */
  private readonly lists = new Map<string, Map<string, Definition>>();

  constructor(
    doctype: string,
    private readonly entities: Entities,
  ) {
    for (const [, element, definitions] of doctype.matchAll(DECLARATION)) {
      if (element === undefined) continue;
      const list = this.lists.get(element) ?? new Map<string, Definition>();
      this.lists.set(element, list);
      for (const [, name, type, double, single] of definitions.matchAll(DEFINITION)) {
        const written: string | undefined = (double ?? single)?.replace(/[\t\r\n]/g, ' ');
        const fallback = written && entities.replaceIn(written);
        if (!list.has(name)) list.set(name, { isText: type === 'CDATA', fallback });
      }
    }
  }

  complete(element: string, written: readonly WrittenAttribute[]): readonly WrittenAttribute[] {
    const list = this.lists.get(element);
    if (list === undefined) return written;
    const values = new Map(written.map(({ name, value }) => [name, value]));
    for (const [name, { isText, fallback }] of list) {
      // A default multiplies the text as an entity does.
      this.entities.spend(1 + (fallback?.length ?? 0), `the default of ${name}`);
      const value = values.get(name) ?? fallback;
      if (value !== undefined)
        values.set(name, isText ? value : value.replace(/ +/g, ' ').replace(/^ | $/g, ''));
    }
    return Array.from(values, ([name, value]) => ({ name, value }));
  }
}

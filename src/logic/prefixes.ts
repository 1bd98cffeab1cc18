import { STANDARD_PREFIXES, XSD } from './names.js';
import { isIriText, isLiteralText, mapLeaves } from './term-text.js';

/** Turns a term's N-Triples text into a short form that both Turtle and `.dl` read back as the same term. */
export type Abbreviate = (text: string) => string;

export const PREFIX = /^(?:[A-Za-z](?:[\w-]*\w)?)?$/;
const LOCAL_NAME = /^\w(?:[\w-]*\w)?$/;
const IN_LOCAL_NAME = /[\w-]/;
const BARE_INTEGER = new RegExp(`^"(-?\\d+)"\\^\\^<${XSD.replaceAll('.', '\\.')}integer>$`);

/** The standard prefixes and the given ones. Of two with one name, the later wins. */
export function withStandardPrefixes(
  ...layers: Iterable<readonly [string, string]>[]
): Map<string, string> {
  return new Map([...Object.entries(STANDARD_PREFIXES), ...layers.flatMap((layer) => [...layer])]);
}

export function abbreviator(prefixes: Iterable<readonly [string, string]>): Abbreviate {
  // Of two prefixes for one namespace, the first is used.
  const names = new Map<string, string>();
  for (const [name, iri] of prefixes)
    if (PREFIX.test(name) && !names.has(iri)) names.set(iri, name);
  const lengths = new Set(Array.from(names.keys(), (iri) => iri.length));
  // The longest namespace wins, so the local name grows from the end.
  const shortenIri = (text: string): string => {
    for (let start = text.length - 2; start > 0 && IN_LOCAL_NAME.test(text[start]); start--) {
      const name = lengths.has(start - 1) ? names.get(text.slice(1, start)) : undefined;
      if (name !== undefined && LOCAL_NAME.test(text.slice(start, -1)))
        return `${name}:${text.slice(start, -1)}`;
    }
    return text;
  };
  const shorten = (text: string): string => {
    if (isIriText(text)) return shortenIri(text);
    if (!isLiteralText(text) || !text.endsWith('>')) return text;
    const datatypeStart = text.lastIndexOf('"') + 3;
    return (
      BARE_INTEGER.exec(text)?.[1] ??
      text.slice(0, datatypeStart) + shortenIri(text.slice(datatypeStart))
    );
  };
  return (text) => mapLeaves(text, shorten);
}

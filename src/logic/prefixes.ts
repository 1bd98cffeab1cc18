import { STANDARD_PREFIXES, XSD } from './names.js';
import { isIriText, isLiteralText } from './term-text.js';

/** Turns a term's N-Triples text into a short form that both Turtle and `.dl` read back as the same term. */
export type Abbreviate = (text: string) => string;

export const PREFIX = /^(?:[A-Za-z](?:[\w-]*\w)?)?$/;
const LOCAL_NAME = /^\w(?:[\w-]*\w)?$/;
const BARE_INTEGER = new RegExp(`^"(-?\\d+)"\\^\\^<${XSD.replaceAll('.', '\\.')}integer>$`);

/** The standard prefixes and the given ones. Of two with one name, the later wins. */
export function withStandardPrefixes(
  ...layers: Iterable<readonly [string, string]>[]
): Map<string, string> {
  return new Map([...Object.entries(STANDARD_PREFIXES), ...layers.flatMap((layer) => [...layer])]);
}

export function abbreviator(prefixes: Iterable<readonly [string, string]>): Abbreviate {
  const longestFirst = [...prefixes]
    .filter(([name]) => PREFIX.test(name))
    .sort((a, b) => b[1].length - a[1].length);
  const shortenIri = (text: string): string => {
    for (const [name, iri] of longestFirst) {
      if (!text.startsWith(iri, 1)) continue;
      const local = text.slice(iri.length + 1, -1);
      if (LOCAL_NAME.test(local)) return `${name}:${local}`;
    }
    return text;
  };
  return (text) => {
    if (isIriText(text)) return shortenIri(text);
    if (!isLiteralText(text) || !text.endsWith('>')) return text;
    const datatypeStart = text.lastIndexOf('"') + 3;
    return (
      BARE_INTEGER.exec(text)?.[1] ??
      text.slice(0, datatypeStart) + shortenIri(text.slice(datatypeStart))
    );
  };
}

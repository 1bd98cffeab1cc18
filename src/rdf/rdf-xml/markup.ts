// XML text as Exclusive XML Canonicalization writes it, which is the lexical form of
// rdf:parseType="Literal".

import type { Tag } from './namespaces.js';

const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

export const escapeText = (text: string): string =>
  text.replace(/[&<>\r]/g, (character) => REFERENCES[character]);
export const escapeAttribute = (text: string): string =>
  text.replace(/[&<"\t\n\r]/g, (character) => REFERENCES[character]);

const compare = (left: string, right: string): number =>
  Number(left > right) - Number(left < right);

/**
 * The content of one XML literal, as it is read. Each element declares the namespaces that it is
 * the first to use.
 */
export class Markup {
  text = '';
  private readonly open: { name: string; declared: ReadonlyMap<string, string> }[] = [];

  get depth(): number {
    return this.open.length;
  }

  openTag(tag: Tag): void {
    const inherited = this.open.at(-1)?.declared ?? new Map([['', '']]);
    const attributes = [...tag.attributes];
    const used = [tag, ...attributes.filter(({ prefix }) => prefix !== '')];
    const added = new Map(
      used
        .filter(({ prefix, uri }) => prefix !== 'xml' && inherited.get(prefix) !== uri)
        .map(({ prefix, uri }) => [prefix, uri]),
    );
    const parts = [
      ...[...added]
        .sort(([left], [right]) => compare(left, right))
        .map(([prefix, uri]) => [prefix === '' ? 'xmlns' : `xmlns:${prefix}`, uri]),
      ...attributes
        .sort((left, right) => compare(left.uri, right.uri) || compare(left.local, right.local))
        .map(({ name, value }) => [name, value]),
    ];
    this.text += `<${tag.name}${parts.map(([name, value]) => ` ${name}="${escapeAttribute(value)}"`).join('')}>`;
    this.open.push({
      name: tag.name,
      declared: added.size === 0 ? inherited : new Map([...inherited, ...added]),
    });
  }

  closeTag(): void {
    this.text += `</${this.open.pop()?.name}>`;
  }
}

// Namespaces in XML 1.0. The tokenizer can do this too, but then takes nearly twice the time.
import { inputError } from '../../logic/errors.js';
import { RDF } from '../../logic/names.js';
import { wellFormedIriText } from '../well-formed.js';

export const XML = 'http://www.w3.org/XML/1998/namespace';
const MOST_KNOWN = 1 << 10;
const XMLNS = 'http://www.w3.org/2000/xmlns/';

export interface Name {
  readonly name: string;
  readonly prefix: string;
  readonly local: string;
  /** Empty for no namespace. */
  readonly uri: string;
  /** The text of the IRI that it stands for, if that is absolute and well-formed. */
  readonly iri: string | undefined;
}

export interface WrittenAttribute {
  readonly name: string;
  readonly value: string;
}

export interface Attribute extends Name {
  readonly value: string;
}

export interface Tag extends Name {
  /** Without the declarations of namespaces. */
  readonly attributes: readonly Attribute[];
}

export class Namespaces {
  /** Each name as it was last resolved. Documents use few names, many times. */
  private readonly known = new Map<string, Name>();
  /** From prefix to namespace, within the innermost open element. */
  readonly bound = new Map([
    ['', ''],
    ['xml', XML],
  ]);
  private readonly shadowed: { depth: number; prefix: string; uri: string | undefined }[] = [];
  depth = 0;

  open(name: string, written: readonly WrittenAttribute[]): Tag {
    this.depth++;
    for (const { name, value } of written)
      if (isDeclaration(name)) this.declare(name.slice(6), value.trim());
    const attributes: Attribute[] = [];
    for (const { name, value } of written) {
      if (isDeclaration(name)) continue;
      const { prefix, local, uri, iri } = this.resolve(name, false);
      attributes.push({ name, prefix, local, uri, iri, value });
    }
    const { length } = attributes;
    if (length > 1 && new Set(attributes.map(({ uri, local }) => `${local} ${uri}`)).size < length)
      throw inputError(`the element <${name}> has one attribute twice, under two prefixes`);
    const { prefix, local, uri, iri } = this.resolve(name, true);
    return { name, prefix, local, uri, iri, attributes };
  }

  close(): void {
    const { shadowed } = this;
    for (let last = shadowed.at(-1); last?.depth === this.depth; last = shadowed.at(-1)) {
      if (last.uri === undefined) this.bound.delete(last.prefix);
      else this.bound.set(last.prefix, last.uri);
      shadowed.pop();
    }
    this.depth--;
  }

  private declare(prefix: string, uri: string): void {
    if (prefix === 'xmlns' || uri === XMLNS || (prefix === 'xml') !== (uri === XML))
      throw inputError(`the prefix "${prefix}" cannot be bound to ${uri}`);
    this.shadowed.push({ depth: this.depth, prefix, uri: this.bound.get(prefix) });
    // The constant itself compares at once, where a copy is compared letter by letter.
    this.bound.set(prefix, uri === RDF ? RDF : uri);
  }

  private resolve(name: string, isElement: boolean): Name {
    const known = this.known.get(name);
    const colon = known ? 0 : name.indexOf(':');
    const prefix = known?.prefix ?? name.slice(0, Math.max(colon, 0));
    const uri = prefix === '' && !isElement ? '' : this.bound.get(prefix);
    if (known && known.uri === uri) return known;
    const local = name.slice(name.indexOf(':') + 1);
    if (name[0] === ':' || local === '' || local.includes(':'))
      throw inputError(`"${name}" is not a name in XML with namespaces`);
    if (uri === undefined || (uri === '' && prefix !== ''))
      throw inputError(`the prefix "${prefix}" of ${name} is not declared`, {
        hint: `Declare it with xmlns:${prefix}="…".`,
      });
    const resolved = { name, prefix, local, uri, iri: wellFormedIriText(uri + local) };
    if (this.known.size === MOST_KNOWN) this.known.clear();
    this.known.set(name, resolved);
    return resolved;
  }
}

const isDeclaration = (name: string): boolean =>
  name[0] === 'x' && (name === 'xmlns' || name.startsWith('xmlns:'));

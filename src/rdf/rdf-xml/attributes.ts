// The attributes of an element, sorted by what they do in RDF/XML.
import { inputError, type InputError } from '../../logic/errors.js';
import { resolveIri } from '../../logic/iri.js';
import { RDF } from '../../logic/names.js';
import { literalText, type Direction } from '../../logic/term-text.js';
import { isLanguageTag, wellFormedIriText } from '../well-formed.js';
import { XML, type Attribute, type Name, type Tag } from './namespaces.js';

export const ITS = 'http://www.w3.org/2005/11/its';

const SYNTAX_ATTRIBUTES = [
  'ID',
  'about',
  'nodeID',
  'resource',
  'datatype',
  'parseType',
  'annotation',
  'annotationNodeID',
] as const;
export type SyntaxAttribute = (typeof SYNTAX_ATTRIBUTES)[number];

const IS_SYNTAX = new Set<string>(SYNTAX_ATTRIBUTES);
/**
 * The names in `rdf:` that are never a class or a property. `li` and `Description` have one place
 * each.
 */
export const RESERVED: ReadonlySet<string> = new Set([
  ...SYNTAX_ATTRIBUTES,
  ...['RDF', 'li', 'Description', 'aboutEach', 'aboutEachPrefix', 'bagID'],
]);
/** Old documents write these without `rdf:` (RDF 1.1 XML Syntax, section 6.1.4). */
const MAY_BE_BARE = ['ID', 'about', 'resource', 'parseType', 'type'];

export type Warn = (message: string, hint?: string) => void;

/** What an element hands down to those within it. */
export interface Scope {
  readonly base: string | undefined;
  readonly language: string;
  readonly direction: Direction;
  /** Whether `rdf:version` allows triple terms and directions. */
  readonly isRdf12: boolean;
}

export const isRdf = ({ uri, local }: Name, name: string): boolean => local === name && uri === RDF;

export const notRdfXml = (cause: string, hint?: string): InputError =>
  inputError(`not valid RDF/XML: ${cause}`, { hint });

function resolved(reference: string, base: string | undefined): string {
  const iri = resolveIri(reference, base);
  if (iri !== undefined) return iri;
  throw inputError(`the relative IRI <${reference.slice(0, 80)}> has no base`, {
    hint: 'Give a base, or write xml:base.',
  });
}

export function iriIn(reference: string, base: string | undefined): string {
  const text = wellFormedIriText(reference) ?? wellFormedIriText(resolved(reference, base));
  if (text !== undefined) return text;
  throw notRdfXml(
    `"${reference.slice(0, 80)}" is not an IRI`,
    'Write a space as %20, and so for < > " { } | ^ ` and \\.',
  );
}

export function stringIn(
  text: string,
  { language, direction, isRdf12 }: Scope,
  warn: Warn,
): string {
  if (language === '') return literalText(text);
  if (!isLanguageTag(language))
    throw inputError(`${JSON.stringify(language)} is not a language tag`);
  if (direction !== '' && !isRdf12) warn('its:dir is ignored without rdf:version="1.2"');
  return literalText(text, undefined, language, isRdf12 ? direction : '');
}

export class Attributes {
  readonly syntax: { name: SyntaxAttribute; value: string }[] = [];
  /** Each gives a triple. */
  readonly properties: Attribute[] = [];

  /** `scope` starts as the parent's. */
  constructor(
    private readonly tag: Tag,
    public scope: Scope,
    warn: Warn,
  ) {
    for (const attribute of tag.attributes) {
      const { name, local, uri, value } = attribute;
      if (uri === RDF) this.addRdf(attribute);
      else if (uri === XML) this.addXml(attribute);
      else if (uri === ITS && (local === 'dir' || local === 'version')) {
        if (local === 'dir') this.setDirection(value);
      } else if (uri !== '') this.properties.push(attribute);
      else if (MAY_BE_BARE.includes(local)) this.addRdf({ ...attribute, uri: RDF });
      else if (!/^xml/i.test(name))
        warn(`the attribute "${name}" is in no namespace, so it gives no triple`);
    }
  }

  get(name: SyntaxAttribute): string | undefined {
    for (const attribute of this.syntax) if (attribute.name === name) return attribute.value;
    return undefined;
  }

  /** Refuses every syntax attribute but these. `role` says what the element is. */
  allowOnly(allowed: readonly SyntaxAttribute[], role: string): void {
    for (const { name } of this.syntax)
      if (!allowed.includes(name))
        throw notRdfXml(
          `rdf:${name} cannot stand on <${this.tag.name}>, which is ${role}`,
          name === 'about' ? 'A property names its value with rdf:resource.' : undefined,
        );
  }

  private addRdf(attribute: Attribute): void {
    const { local, value } = attribute;
    if (IS_SYNTAX.has(local)) {
      const name = local as SyntaxAttribute;
      if (this.get(name) !== undefined) throw notRdfXml(`<${this.tag.name}> has rdf:${name} twice`);
      this.syntax.push({ name, value });
    } else if (local === 'version')
      this.scope = { ...this.scope, isRdf12: !/^1\.[01]$/.test(value) };
    else if (RESERVED.has(local)) throw notRdfXml(`rdf:${local} cannot be an attribute`);
    else this.properties.push(attribute);
  }

  private addXml({ local, value }: Attribute): void {
    if (local === 'lang') this.scope = { ...this.scope, language: value };
    if (local === 'base') this.scope = { ...this.scope, base: resolved(value, this.scope.base) };
  }

  private setDirection(direction: string): void {
    if (direction !== '' && direction !== 'ltr' && direction !== 'rtl')
      throw notRdfXml(`its:dir is "${direction.slice(0, 40)}", but must be ltr or rtl`);
    this.scope = { ...this.scope, direction };
  }
}

// The RDF terms of expanded identifiers and values (JSON-LD 1.1 Processing Algorithms and API, 8.2
// and 8.6). Undefined is a term that is not well-formed, whose triples are left out.
import { inputError } from '../../logic/errors.js';
import { isAbsoluteIri } from '../../logic/iri.js';
import { RDF, XSD } from '../../logic/names.js';
import { blankText, literalText } from '../../logic/term-text.js';
import type { Source } from '../source.js';
import { isLanguageTag, wellFormedIriText } from '../well-formed.js';
import { isBlankId } from './context.js';
import { isDirection } from './define-terms.js';
import type { Entries } from './entries.js';
import { canonicalJson, notJsonLd, shown, type Json } from './json.js';

export type MaybeTerm = string | undefined;

const VALUE_KEYWORDS = ['@value', '@language', '@direction', '@index'];
const DOUBLE = `${XSD}double`;

function doubleForm(number: number): string {
  if (!Number.isFinite(number)) return number > 0 ? 'INF' : '-INF';
  return number
    .toExponential()
    .replace(/^(-?\d)e/, '$1.0e')
    .replace(/e\+?/, 'E');
}

export const jsonLiteral = (value: Json): string => literalText(canonicalJson(value), `${RDF}JSON`);

export class TermMaker {
  constructor(
    private readonly source: Source,
    readonly warn: (message: string) => void,
  ) {}

  blank(): string {
    return blankText(this.source.label());
  }

  /** Null is an identifier that looks like a keyword. */
  resource(id: string | null): MaybeTerm {
    if (id === null) return this.leaveOut('an identifier looks like a keyword');
    if (isBlankId(id)) return blankText(this.source.label(id.slice(2)));
    const text = wellFormedIriText(id);
    if (text !== undefined) return text;
    if (this.source.options.base === undefined && !isAbsoluteIri(id))
      throw inputError(`the relative IRI ${shown(id)} has no base`, {
        hint: 'Give a base, or write "@base".',
      });
    return this.leaveOut(`${shown(id)} is not a well-formed absolute IRI`);
  }

  literal(
    value: string | number | boolean,
    type?: string,
    language?: string | null,
    direction?: string | null,
  ): MaybeTerm {
    if (type !== undefined && this.resource(type) === undefined) return undefined;
    if (typeof value === 'boolean') return literalText(`${value}`, type ?? `${XSD}boolean`);
    if (typeof value === 'number')
      return Number.isInteger(value) && Math.abs(value) < 1e21 && type !== DOUBLE
        ? literalText(value.toFixed(0), type ?? `${XSD}integer`)
        : literalText(doubleForm(value), type ?? DOUBLE);
    if (type !== undefined) return literalText(value, type);
    if (direction) this.warn('JSON-LD 1.1 gives "@direction" no meaning in RDF, so it is left out');
    if (language && !isLanguageTag(language))
      return this.leaveOut(`${shown(language)} is not a language tag`);
    return literalText(value, undefined, language ?? '');
  }

  /** Of an object with `@value`. Null where it has none after all. */
  valueObject(entries: Entries, value: Json): MaybeTerm | null {
    const language = entries.get('@language')?.value;
    const direction = entries.get('@direction')?.value;
    const { types } = entries;
    if (
      entries.properties.some((entry) => entry.value !== null) ||
      entries.keywords.some(({ key }) => !VALUE_KEYWORDS.includes(key.meaning ?? '')) ||
      (types && (language !== undefined || direction !== undefined))
    )
      throw notJsonLd(
        'invalid value object',
        `the one with the value ${shown(value)} has a key that it may not have`,
      );
    if (language !== undefined && typeof language !== 'string')
      throw notJsonLd('invalid language-tagged string', shown(language));
    if (direction !== undefined && !isDirection(direction))
      throw notJsonLd('invalid base direction', shown(direction));
    const type = types?.[0] ?? undefined;
    if (type === '@json' && entries.hasOneType) return jsonLiteral(value);
    if (value === null) return null;
    if (typeof value === 'object') throw notJsonLd('invalid value object value', shown(value));
    if (language !== undefined && typeof value !== 'string')
      throw notJsonLd('invalid language-tagged value', shown(value));
    if (types && !(entries.hasOneType && wellFormedIriText(type ?? '')))
      throw notJsonLd('invalid typed value', `the type of ${shown(value)} is not one IRI`);
    return this.literal(value, type, language, direction);
  }

  private leaveOut(cause: string): undefined {
    this.warn(`${cause}, so JSON-LD leaves out its triples`);
    return undefined;
  }
}

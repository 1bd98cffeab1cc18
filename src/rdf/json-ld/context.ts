// An active context, and IRI expansion (JSON-LD 1.1 Processing Algorithms and API, 4.1 and 5.2).
import { Map as Terms } from 'immutable';
import { isAbsoluteIri, resolveIri } from '../../logic/iri.js';
import type { Json } from './json.js';

export const KEYWORDS: ReadonlySet<string> = new Set(
  (
    '@base @container @context @direction @graph @id @import @included @index @json @language ' +
    '@list @nest @none @prefix @propagate @protected @reverse @set @type @value @version @vocab'
  ).split(' '),
);

/** Kept for later versions of JSON-LD, and ignored. */
export const looksLikeKeyword = (text: string): boolean => /^@[a-zA-Z]+$/.test(text);
export const isBlankId = (text: string): boolean => text.startsWith('_:');

/** Null differs from undefined: it overrides the context's default. */
export interface TermDefinition {
  iri: string | null;
  isPrefix: boolean;
  isProtected: boolean;
  isReverse: boolean;
  container: readonly string[];
  type?: string;
  language?: string | null;
  direction?: string | null;
  index?: string;
  nest?: string;
  /** A scoped context, and the URL that its references are relative to. */
  scoped?: { readonly context: Json; readonly url: string | undefined };
}

export interface ContextSettings {
  terms: Terms<string, TermDefinition>;
  base?: string;
  vocabulary?: string;
  language?: string;
  direction?: string;
  /** What nested nodes go back to, where this one does not propagate. */
  previous?: Context;
}

/** What a key of an object means. */
export interface Key {
  readonly name: string;
  readonly term: TermDefinition | undefined;
  /** A keyword, an IRI or a blank node's identifier. Null for a key that is dropped. */
  readonly meaning: string | null;
}

const MOST_KEYS = 1 << 12;

/**
 * Null for what is ignored. `asVocabulary` tries terms and `@vocab`, and `asReference` the base.
 * `define` is called for each term that is needed, while a context is being built.
 */
export function expandIri(
  settings: ContextSettings,
  value: string,
  asVocabulary: boolean,
  asReference: boolean,
  define?: (term: string) => void,
): string | null {
  if (value[0] === '@' && looksLikeKeyword(value)) return KEYWORDS.has(value) ? value : null;
  define?.(value);
  if (asVocabulary && settings.terms.size > 0) {
    const term = settings.terms.get(value);
    if (term) return term.iri;
  }
  const colon = value.indexOf(':', 1);
  if (colon > 0) {
    if (isBlankId(value) || value.startsWith('//', colon + 1)) return value;
    const prefix = value.slice(0, colon);
    define?.(prefix);
    const term = settings.terms.get(prefix);
    if (term?.isPrefix && term.iri !== null) return term.iri + value.slice(colon + 1);
    if (isAbsoluteIri(value)) return value;
  }
  if (asVocabulary && settings.vocabulary !== undefined) return settings.vocabulary + value;
  return asReference ? (resolveIri(value, settings.base) ?? value) : value;
}

/** It never changes, so what is worked out from it can be kept. */
export class Context {
  /** The contexts that local ones have made of this one. */
  readonly derived = new Map<unknown, Context>();
  private readonly keys = new Map<string, Key>();

  constructor(readonly settings: Readonly<ContextSettings>) {}

  static empty(base: string | undefined): Context {
    return new Context({ terms: Terms(), base });
  }

  key(name: string): Key {
    let key = this.keys.get(name);
    if (key === undefined) {
      const iri = expandIri(this.settings, name, true, false);
      const meaning = iri !== null && (iri.includes(':') || KEYWORDS.has(iri)) ? iri : null;
      key = { name, term: this.settings.terms.get(name), meaning };
      if (this.keys.size < MOST_KEYS) this.keys.set(name, key);
    }
    return key;
  }

  /** The value of `@id`. */
  expandId(value: string): string | null {
    return expandIri(this.settings, value, false, true);
  }

  /** The value of `@type`. */
  expandType(value: string): string | null {
    return expandIri(this.settings, value, true, true);
  }
}

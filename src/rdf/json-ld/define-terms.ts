// Create Term Definition (JSON-LD 1.1 Processing Algorithms and API, 4.2).
import { inputError } from '../../logic/errors.js';
import { isAbsoluteIri } from '../../logic/iri.js';
import { MAX_DEPTH } from '../limits.js';
import {
  expandIri,
  isBlankId,
  KEYWORDS,
  looksLikeKeyword,
  type ContextSettings,
  type TermDefinition,
} from './context.js';
import {
  asArray,
  canonicalJson,
  isObject,
  notJsonLd,
  shown,
  type Json,
  type JsonObject,
} from './json.js';

const ENTRIES = new Set(
  '@id @reverse @container @context @direction @index @language @nest @prefix @protected @type'.split(
    ' ',
  ),
);
/** Each may have `@set` beside it, but for `@list`. */
const CONTAINERS = [
  '',
  '@graph',
  '@id',
  '@index',
  '@language',
  '@list',
  '@type',
  '@graph @id',
  '@graph @index',
];
const TYPE_KEYWORDS = ['@id', '@json', '@none', '@vocab'];

export interface DefinitionRules {
  readonly url: string | undefined;
  /** Whether a protected term may be defined anew. */
  readonly overrides: boolean;
  /** Throws if a scoped context is not valid. */
  checkScoped(context: Json): void;
}

export const isDirection = (value: Json): value is 'ltr' | 'rtl' =>
  value === 'ltr' || value === 'rtl';
const isIdentifier = (iri: string | null): iri is string =>
  iri !== null && (isAbsoluteIri(iri) || isBlankId(iri));

function sameDefinition(left: TermDefinition, right: TermDefinition): boolean {
  const text = ({ scoped, ...rest }: TermDefinition): string =>
    canonicalJson({
      ...rest,
      container: [...rest.container],
      isProtected: true,
      scoped: scoped ? [scoped.context] : null,
    });
  return text(left) === text(right);
}

/** Defines the terms of one local context in `settings`, each after those that it needs. */
export class TermDefiner {
  /** False while a term is being defined. */
  private readonly defined = new Map<string, boolean>();
  private depth = 0;

  constructor(
    private readonly settings: ContextSettings,
    private readonly local: JsonObject,
    private readonly rules: DefinitionRules,
  ) {}

  readonly define = (term: string): void => {
    const { settings, defined } = this;
    if (!Object.hasOwn(this.local, term) || defined.get(term)) return;
    if (defined.has(term)) throw notJsonLd('cyclic IRI mapping', shown(term));
    if (++this.depth > MAX_DEPTH['JSON-LD'])
      throw inputError(
        `the limit on terms that are defined by terms, ${MAX_DEPTH['JSON-LD']} levels, was reached`,
      );
    defined.set(term, false);
    const previous = settings.terms.get(term);
    settings.terms = settings.terms.delete(term);
    let definition = this.definitionOf(term, this.local[term]);
    if (previous?.isProtected && !this.rules.overrides) {
      if (!definition || !sameDefinition(previous, definition))
        throw notJsonLd('protected term redefinition', shown(term));
      definition = previous;
    }
    if (definition) settings.terms = settings.terms.set(term, definition);
    defined.set(term, true);
    this.depth--;
  };

  private expand(value: string): string | null {
    return expandIri(this.settings, value, true, false, this.define);
  }

  /** Undefined for a term that is ignored. */
  private definitionOf(term: string, value: Json): TermDefinition | undefined {
    const fault = (name: string): Error => notJsonLd(name, `in the term ${shown(term)}`);
    if (term === '') throw fault('invalid term definition');
    if (term === '@type') {
      const keys = isObject(value) ? Object.keys(value) : [];
      const isAllowed = (key: string): boolean =>
        key === '@protected' || (key === '@container' && (value as JsonObject)[key] === '@set');
      if (keys.length === 0 || !keys.every(isAllowed)) throw fault('keyword redefinition');
    } else if (KEYWORDS.has(term)) throw fault('keyword redefinition');
    else if (looksLikeKeyword(term)) return undefined;

    const entries = value === null || typeof value === 'string' ? { '@id': value } : value;
    if (!isObject(entries) || !Object.keys(entries).every((key) => ENTRIES.has(key)))
      throw fault('invalid term definition');
    const { '@protected': isProtected = this.local['@protected'] ?? false, '@type': type } =
      entries;
    if (typeof isProtected !== 'boolean') throw fault('invalid @protected value');
    const definition: TermDefinition = {
      iri: null,
      isPrefix: false,
      isProtected,
      isReverse: false,
      container: [],
    };
    if (type !== undefined) {
      const iri = typeof type === 'string' ? this.expand(type) : null;
      if (iri === null || !(TYPE_KEYWORDS.includes(iri) || isAbsoluteIri(iri)))
        throw fault('invalid type mapping');
      definition.type = iri;
    }
    const named = entries['@reverse'] ?? entries['@id'];
    if (
      typeof named === 'string' &&
      looksLikeKeyword(named) &&
      ('@reverse' in entries || !KEYWORDS.has(named))
    )
      return undefined;
    definition.isReverse = '@reverse' in entries;
    definition.iri = definition.isReverse
      ? this.reverseIri(entries, fault)
      : this.iriOf(term, entries['@id'], fault);
    definition.isPrefix =
      typeof value === 'string' &&
      value !== term &&
      !/[:/]/.test(term) &&
      /^_:|[:/?#[\]@]$/.test(definition.iri ?? '');
    setContainer(definition, entries, fault);
    this.setOthers(term, definition, entries, fault);
    return definition;
  }

  private reverseIri(entries: JsonObject, fault: (name: string) => Error): string {
    if ('@id' in entries || '@nest' in entries) throw fault('invalid reverse property');
    const reverse = entries['@reverse'];
    const iri = typeof reverse === 'string' ? this.expand(reverse) : null;
    if (!isIdentifier(iri)) throw fault('invalid IRI mapping');
    return iri;
  }

  private iriOf(term: string, id: Json | undefined, fault: (name: string) => Error): string | null {
    const { settings } = this;
    if (id === null) return null;
    if (id !== undefined && id !== term) {
      const iri = typeof id === 'string' ? this.expand(id) : null;
      if (iri === '@context') throw fault('invalid keyword alias');
      if (!KEYWORDS.has(iri ?? '') && !isIdentifier(iri)) throw fault('invalid IRI mapping');
      // A term that looks like an IRI must mean that IRI.
      if (/.:.|\//s.test(term)) {
        this.defined.set(term, true);
        if (this.expand(term) !== iri) throw fault('invalid IRI mapping');
      }
      return iri;
    }
    const colon = term.indexOf(':', 1);
    if (colon > 0) {
      if (isBlankId(term) || term.startsWith('//', colon + 1)) return term;
      this.define(term.slice(0, colon));
      const namespace = settings.terms.get(term.slice(0, colon))?.iri;
      return namespace ? namespace + term.slice(colon + 1) : term;
    }
    if (term === '@type') return term;
    if (settings.vocabulary === undefined) throw fault('invalid IRI mapping');
    return settings.vocabulary + term;
  }

  private setOthers(
    term: string,
    definition: TermDefinition,
    entries: JsonObject,
    fault: (name: string) => Error,
  ): void {
    const {
      '@index': index,
      '@context': context,
      '@language': language,
      '@direction': direction,
      '@nest': nest,
      '@prefix': isPrefix,
    } = entries;
    if (index !== undefined) {
      if (
        !definition.container.includes('@index') ||
        typeof index !== 'string' ||
        !isAbsoluteIri(this.expand(index) ?? '')
      )
        throw fault('invalid term definition');
      definition.index = index;
    }
    if (context !== undefined) {
      this.rules.checkScoped(context);
      definition.scoped = { context, url: this.rules.url };
    }
    if (language !== undefined && !('@type' in entries)) {
      if (language !== null && typeof language !== 'string')
        throw fault('invalid language mapping');
      definition.language = language;
    }
    if (direction !== undefined && !('@type' in entries)) {
      if (direction !== null && !isDirection(direction)) throw fault('invalid base direction');
      definition.direction = direction;
    }
    if (nest !== undefined) {
      if (typeof nest !== 'string' || (nest !== '@nest' && KEYWORDS.has(nest)))
        throw fault('invalid @nest value');
      definition.nest = nest;
    }
    if (isPrefix !== undefined) {
      if (typeof isPrefix !== 'boolean') throw fault('invalid @prefix value');
      if (/[:/]/.test(term) || (isPrefix && KEYWORDS.has(definition.iri ?? '')))
        throw fault('invalid term definition');
      definition.isPrefix = isPrefix;
    }
  }
}

function setContainer(
  definition: TermDefinition,
  entries: JsonObject,
  fault: (name: string) => Error,
): void {
  const written = entries['@container'];
  if (written === undefined || (written === null && definition.isReverse)) return;
  const given = asArray(written);
  const container = given.filter((each) => typeof each === 'string').sort();
  const kind = container.filter((each) => each !== '@set').join(' ');
  if (definition.isReverse && kind !== '' && kind !== '@index')
    throw fault('invalid reverse property');
  if (
    container.length < given.length ||
    container.includes('') ||
    !CONTAINERS.includes(kind) ||
    (kind === '@list' && container.length > 1)
  )
    throw fault('invalid container mapping');
  definition.container = container;
  if (kind !== '@type') return;
  definition.type ??= '@id';
  if (definition.type !== '@id' && definition.type !== '@vocab')
    throw fault('invalid type mapping');
}

// Context Processing (JSON-LD 1.1 Processing Algorithms and API, 4.1). Nothing is fetched: a remote
// context is one of the user's copies.
import { inputError } from '../../logic/errors.js';
import { isAbsoluteIri, resolveIri } from '../../logic/iri.js';
import { MAX_CONTEXT_DEPTH } from '../limits.js';
import { located } from '../located.js';
import {
  Context,
  expandIri,
  isBlankId,
  type ContextSettings,
  type TermDefinition,
} from './context.js';
import { isDirection, TermDefiner } from './define-terms.js';
import {
  asArray,
  canonicalJson,
  isObject,
  notJsonLd,
  parseJson,
  shown,
  type Json,
  type JsonObject,
} from './json.js';

const SETTINGS = new Set(
  '@base @direction @import @language @propagate @protected @version @vocab'.split(' '),
);
/** How many derived contexts are kept in all. A document may have a new one in every node. */
const MOST_KEPT = 1 << 12;

interface Rules {
  /** What the URLs in the local context are relative to. */
  readonly url: string | undefined;
  readonly overrides: boolean;
  readonly propagates: boolean;
  /** The remote contexts that led here. */
  readonly within: readonly string[];
  /** Set while a scoped context is only being checked. */
  readonly isTrial?: boolean;
}

const withoutSlash = (url: string): string => url.replace(/\/$/, '');

export class ContextProcessor {
  readonly initial: Context;
  private readonly copies = new Map<string, Json>();
  /** The contexts that keep others, once for each that they keep. */
  private keepers: Context[] = [];
  /** The remote contexts that were checked as scoped ones. Once is enough, and ends any cycle. */
  private readonly tried = new Set<string>();
  private depth = 0;

  /** `texts` are the user's copies, by URL. */
  constructor(
    private readonly base: string | undefined,
    texts: ReadonlyMap<string, string> = new Map(),
  ) {
    this.initial = Context.empty(base);
    for (const [url, text] of texts) {
      try {
        this.copies.set(withoutSlash(url), parseJson(text));
      } catch (error) {
        throw located(error, { file: `the copy of ${url}` });
      }
    }
  }

  /** Applies the `@context` of an object. */
  embedded(active: Context, local: Json): Context {
    const rules = { url: this.base, overrides: false, propagates: true, within: [] };
    // Each part is kept by itself, so that nodes share the parts that they have in common.
    for (const part of asArray(local)) {
      const outer = active;
      const key = canonicalJson(part);
      active = outer.derived.get(key) ?? this.keep(outer, key, this.process(outer, part, rules));
    }
    return active;
  }

  /** Applies the scoped context of a term that is used as a property, a type, or a key of a map. */
  scoped(
    active: Context,
    term: TermDefinition | undefined,
    use: 'property' | 'type' | 'key',
  ): Context {
    if (!term?.scoped) return active;
    const { context, url } = term.scoped;
    const key = use === 'property' ? term : use === 'type' ? term.scoped : term.container;
    const rules = { url, overrides: use === 'property', propagates: use !== 'type', within: [] };
    return active.derived.get(key) ?? this.keep(active, key, this.process(active, context, rules));
  }

  private keep(outer: Context, key: unknown, context: Context): Context {
    if (this.keepers.length === MOST_KEPT)
      for (const keeper of this.keepers.splice(0)) keeper.derived.clear();
    this.keepers.push(outer);
    outer.derived.set(key, context);
    return context;
  }

  private process(active: Context, local: Json, rules: Rules): Context {
    const settings = { ...active.settings };
    const propagates =
      isObject(local) && '@propagate' in local ? local['@propagate'] !== false : rules.propagates;
    if (!propagates) settings.previous ??= active;
    return new Context(this.applyAll(settings, local, { ...rules, propagates }));
  }

  private applyAll(settings: ContextSettings, local: Json, rules: Rules): ContextSettings {
    if (++this.depth > MAX_CONTEXT_DEPTH)
      throw inputError(
        `the limit on contexts within contexts, ${MAX_CONTEXT_DEPTH} levels, was reached`,
      );
    for (const part of asArray(local)) {
      if (part === null) {
        if (!rules.overrides && settings.terms.some(({ isProtected }) => isProtected))
          throw notJsonLd('invalid context nullification', 'the context has protected terms');
        settings = {
          ...this.initial.settings,
          previous: rules.propagates ? undefined : settings.previous,
        };
      } else if (typeof part === 'string') settings = this.applyRemote(settings, part, rules);
      else if (isObject(part)) this.apply(settings, this.withImport(part, rules), rules);
      else throw notJsonLd('invalid local context', shown(part));
    }
    this.depth--;
    return settings;
  }

  private applyRemote(settings: ContextSettings, reference: string, rules: Rules): ContextSettings {
    const url = resolveIri(reference, rules.url) ?? reference;
    if (rules.isTrial && (rules.within.includes(url) || this.tried.has(url))) return settings;
    if (rules.isTrial) this.tried.add(url);
    if (rules.within.includes(url)) throw notJsonLd('context overflow', `${url} includes itself`);
    return this.applyAll(settings, this.load(url), {
      ...rules,
      url,
      within: [...rules.within, url],
    });
  }

  private load(url: string): Json {
    const document = this.copies.get(withoutSlash(url));
    if (isObject(document) && '@context' in document) return document['@context'];
    throw document === undefined
      ? inputError(`the context ${url} is not in the file, and nothing is fetched`, {
          hint: `Give a local copy with --context ${url}=FILE.`,
        })
      : inputError(`the copy of the context ${url} has no "@context" key`);
  }

  private withImport(local: JsonObject, { url }: Rules): JsonObject {
    const reference = local['@import'];
    if (reference === undefined) return local;
    if (typeof reference !== 'string') throw notJsonLd('invalid @import value', shown(reference));
    const imported = this.load(resolveIri(reference, url) ?? reference);
    if (!isObject(imported))
      throw notJsonLd('invalid remote context', `${reference} is not one object`);
    if ('@import' in imported)
      throw notJsonLd('invalid context entry', `${reference} has an @import of its own`);
    return { ...imported, ...local };
  }

  private apply(settings: ContextSettings, local: JsonObject, rules: Rules): void {
    applySettings(settings, local, rules.within.length > 0);
    const checkScoped = (context: Json): void => {
      const trial = { ...rules, overrides: true, propagates: true, isTrial: true };
      scoped.push(() => this.applyAll({ ...settings }, context, trial));
    };
    // Scoped contexts are checked last, since they may use any term of this one.
    const scoped: (() => void)[] = [];
    const definer = new TermDefiner(settings, local, { ...rules, checkScoped });
    for (const term of Object.keys(local)) if (!SETTINGS.has(term)) definer.define(term);
    for (const check of scoped) check();
  }
}

function applySettings(settings: ContextSettings, local: JsonObject, isRemote: boolean): void {
  const {
    '@version': version,
    '@base': base,
    '@vocab': vocabulary,
    '@language': language,
    '@direction': direction,
    '@propagate': propagates,
  } = local;
  if (version !== undefined && version !== 1.1)
    throw notJsonLd('invalid @version value', shown(version));
  if (propagates !== undefined && typeof propagates !== 'boolean')
    throw notJsonLd('invalid @propagate value', shown(propagates));
  if (base !== undefined && !isRemote) {
    const iri = typeof base === 'string' ? resolveIri(base, settings.base) : undefined;
    if (base !== null && iri === undefined) throw notJsonLd('invalid base IRI', shown(base));
    settings.base = iri;
  }
  if (vocabulary !== undefined) {
    const iri = typeof vocabulary === 'string' ? expandIri(settings, vocabulary, true, true) : null;
    if (vocabulary !== null && (iri === null || !(isAbsoluteIri(iri) || isBlankId(iri))))
      throw notJsonLd('invalid vocab mapping', shown(vocabulary));
    settings.vocabulary = iri ?? undefined;
  }
  if (language !== undefined) {
    if (language !== null && typeof language !== 'string')
      throw notJsonLd('invalid default language', shown(language));
    settings.language = language ?? undefined;
  }
  if (direction !== undefined) {
    if (direction !== null && !isDirection(direction))
      throw notJsonLd('invalid base direction', shown(direction));
    settings.direction = direction ?? undefined;
  }
}

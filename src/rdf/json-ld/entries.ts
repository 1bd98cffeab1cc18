// The entries of an object, by what their keys mean (JSON-LD 1.1 Processing Algorithms and API,
// 5.1.2, steps 7 to 14).
import type { Context, Key } from './context.js';
import { asArray, isObject, notJsonLd, shown, type Json, type JsonObject } from './json.js';
import type { ContextProcessor } from './process-context.js';

export interface Entry {
  readonly context: Context;
  readonly key: Key;
  readonly value: Json;
}

export function hasKeyword(context: Context, object: JsonObject, keyword: string): boolean {
  for (const name in object) if (context.key(name).meaning === keyword) return true;
  return false;
}

/** Whether a nested object keeps a context that does not propagate: a value or a bare reference. */
function keepsContext(context: Context, object: JsonObject): boolean {
  return (
    hasKeyword(context, object, '@value') ||
    (Object.keys(object).length === 1 && hasKeyword(context, object, '@id'))
  );
}

export class Entries {
  /** With the scoped contexts of the object's types. */
  readonly context: Context;
  /** The entries whose key is a keyword, but for `@context`, `@nest` and `@type`. */
  readonly keywords: Entry[] = [];
  readonly properties: Entry[] = [];
  /** Expanded. Null for one that is ignored. */
  types: (string | null)[] | undefined;
  /** Whether the type is one string, as that of a value must be. */
  hasOneType = false;
  private readonly typeContext: Context;

  /**
   * `property` is the key that the object is a value of. `onDropped` hears of keys without meaning.
   */
  constructor(
    private readonly contexts: ContextProcessor,
    private readonly onDropped: (key: Key) => void,
    outer: Context,
    property: string | undefined,
    object: JsonObject,
    isInMap: boolean,
  ) {
    const { previous } = outer.settings;
    let context = previous && !isInMap && !keepsContext(outer, object) ? previous : outer;
    if (property !== undefined)
      context = contexts.scoped(context, outer.key(property).term, 'property');
    if (object['@context'] !== undefined) context = contexts.embedded(context, object['@context']);
    this.typeContext = context;
    this.context = context.settings.terms.size === 0 ? context : this.withTypes(context, object);
    this.gather(this.context, object);
  }

  get(keyword: string): Entry | undefined {
    for (const entry of this.keywords) if (entry.key.meaning === keyword) return entry;
    return undefined;
  }

  /** Whether it has no property, no type, and no keyword but these. */
  hasOnly(...keywords: string[]): boolean {
    return (
      this.types === undefined &&
      this.properties.every(({ value }) => value === null) &&
      this.keywords.every(({ key }) => keywords.includes(key.meaning ?? ''))
    );
  }

  private withTypes(context: Context, object: JsonObject): Context {
    let typed = context;
    const names = Object.keys(object).filter((name) => context.key(name).meaning === '@type');
    for (const name of names.sort())
      for (const type of asArray(object[name])
        .filter((each) => typeof each === 'string')
        .sort())
        typed = this.contexts.scoped(typed, context.key(type).term, 'type');
    return typed;
  }

  private gather(context: Context, object: JsonObject): void {
    for (const name in object) {
      const key = context.key(name);
      const { meaning } = key;
      const value = object[name];
      if (meaning === null) this.onDropped(key);
      else if (meaning[0] !== '@') this.properties.push({ context, key, value });
      else if (meaning === '@type') this.addTypes(value);
      else if (meaning === '@nest')
        this.addNested(this.contexts.scoped(context, key.term, 'property'), value);
      else if (meaning !== '@context') {
        if (meaning !== '@included' && this.get(meaning))
          throw notJsonLd('colliding keywords', meaning);
        if (meaning === '@index' && typeof value !== 'string')
          throw notJsonLd('invalid @index value', shown(value));
        this.keywords.push({ context, key, value });
      }
    }
  }

  private addTypes(value: Json): void {
    this.hasOneType = this.types === undefined && typeof value === 'string';
    this.types ??= [];
    for (const type of asArray(value)) {
      if (typeof type !== 'string') throw notJsonLd('invalid type value', shown(type));
      this.types.push(this.typeContext.expandType(type));
    }
  }

  private addNested(context: Context, value: Json): void {
    for (const nested of asArray(value)) {
      if (!isObject(nested) || hasKeyword(context, nested, '@value'))
        throw notJsonLd('invalid @nest value', shown(nested));
      this.gather(context, nested);
    }
  }
}

// The entities that a document declares in its DOCTYPE. None is fetched, and their expansion is
// bounded.
import { inputError } from '../../logic/errors.js';
import {
  checkTermLength,
  ENTITY_ALLOWANCE,
  ENTITY_FACTOR,
  MAX_ENTITY_DEPTH,
  MEBIBYTE,
} from '../limits.js';

const DECLARATION =
  /<!--.*?(?:-->|$)|<!ENTITY\s+([^\s%"'<>]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/gs;
const CHARACTER = /&#(x[\da-f]+|\d+);/gi;
const REFERENCE = /&([^\s&;]+);/g;
const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

function character(reference: string, number: string): string {
  const code = Number(`0${number}`);
  if (!(code > 0 && code <= 0x10ffff) || (code >= 0xd800 && code <= 0xdfff))
    throw inputError(`${reference} is not a character`);
  return String.fromCodePoint(code);
}

export class Entities {
  /** An external entity has no text. */
  private readonly texts = new Map<string, string | undefined>();
  private readonly expansions = new Map<string, string>();
  private allowance = ENTITY_ALLOWANCE;
  private sinceTag = 0;

  /** Gives the names. The first declaration of a name counts. */
  declare(doctype: string): Iterable<string> {
    for (const [, name, doubleQuoted, singleQuoted] of doctype.matchAll(DECLARATION)) {
      if (name === undefined || this.texts.has(name) || PREDEFINED.has(name)) continue;
      this.texts.set(name, (doubleQuoted ?? singleQuoted)?.replace(CHARACTER, character));
    }
    return this.texts.keys();
  }

  noteRead(length: number): void {
    this.allowance += ENTITY_FACTOR * length;
  }

  noteTag(): void {
    this.sinceTag = 0;
  }

  /** `within` are the entities whose texts led here. */
  expand(name: string, within: readonly string[] = []): string {
    const expansion = this.expansions.get(name) ?? this.firstExpansion(name, within);
    this.spend(expansion.length, `&${name};`);
    return expansion;
  }

  /** Counts characters that the DOCTYPE adds to the document. */
  spend(length: number, place: string): void {
    this.allowance -= length;
    if (this.allowance < 0) {
      throw inputError(
        `the limit on entity expansion, ${ENTITY_ALLOWANCE / MEBIBYTE} MiB and ${ENTITY_FACTOR} times the text read, was reached at ${place}`,
      );
    }
    checkTermLength((this.sinceTag += length));
  }

  /** A text with its references replaced. */
  replaceIn(text: string, within: readonly string[] = []): string {
    return text.replace(REFERENCE, (reference, inner: string) =>
      inner[0] === '#'
        ? character(reference, inner.slice(1))
        : (PREDEFINED.get(inner) ?? this.expand(inner, within)),
    );
  }

  private firstExpansion(name: string, within: readonly string[]): string {
    if (!this.texts.has(name)) throw inputError(`the entity &${name}; is not declared`);
    const text = this.texts.get(name);
    if (text === undefined)
      throw inputError(`the entity &${name}; is external, and nothing is fetched`, {
        hint: 'Write its text in its place.',
      });
    if (text.includes('<'))
      throw inputError(`the entity &${name}; holds markup, which is not supported`, {
        hint: 'Write its text in its place.',
      });
    if (within.includes(name)) throw inputError(`the entity &${name}; refers to itself`);
    if (within.length === MAX_ENTITY_DEPTH)
      throw inputError(
        `the limit on entities within entities, ${MAX_ENTITY_DEPTH} levels, was reached`,
      );
    const expansion = this.replaceIn(text, [...within, name]);
    this.expansions.set(name, expansion);
    return expansion;
  }
}

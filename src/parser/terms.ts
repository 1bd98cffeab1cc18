import type { IToken } from 'chevrotain';
import { resolveIri } from '../logic/iri.js';
import { XSD } from '../logic/names.js';
import { blankText, iriText, literalText, unescapeText } from '../logic/term-text.js';
import { anonymous, constant, variable, type Term } from '../logic/term.js';
import { suggest } from './findings.js';
import { quote, type SourceFile } from './source-file.js';
import type { TermSyntax } from './syntax.js';
import * as T from './tokens.js';

const ESCAPE = /\\(?:u[\dA-Fa-f]{4}|U00(?:0[\dA-Fa-f]|10)[\dA-Fa-f]{4}|(.?))/gsu;
const STRING_ESCAPES = new Set(`tbnrf"'\\`);

function numberType(image: string): string {
  if (/e/i.test(image)) return `${XSD}double`;
  return image.includes('.') ? `${XSD}decimal` : `${XSD}integer`;
}

/** Gives the terms of one file their meaning. After an error it goes on with a stand-in. */
export class TermReader {
  private anonymousCount = 0;
  private readonly undeclared = new Set<string>();

  /** A query has no `fileNumber`, and so nothing that is local to a file. */
  constructor(
    readonly file: SourceFile,
    readonly fileNumber: number | undefined,
    readonly prefixes: Map<string, string>,
    public base: string | undefined,
  ) {}

  term({ token, suffix }: TermSyntax, place: 'molecule' | 'argument'): Term {
    const { image } = token;
    switch (token.tokenType) {
      case T.Variable:
        return image === '?_' ? anonymous(++this.anonymousCount) : variable(image.slice(1));
      case T.Blank:
        if (this.fileNumber === undefined)
          this.file.error(
            token,
            'a blank node here would match nothing',
            'write a variable, or ?_',
          );
        return constant(blankText(`d${this.fileNumber}_${image.slice(2)}`));
      case T.Numeral:
        return constant(literalText(image, numberType(image)));
      case T.True:
      case T.False:
        return constant(literalText(image, `${XSD}boolean`));
      case T.Name:
        this.checkBareName(token, place);
        return constant(literalText(image));
      case T.Text:
        if (suffix?.tokenType === T.Language)
          return constant(literalText(this.string(token), undefined, suffix.image.slice(1)));
        return constant(literalText(this.string(token), suffix && this.iri(suffix)));
      default:
        return constant(iriText(this.iri(token)));
    }
  }

  string(token: IToken): string {
    return this.unescape(token, /^(?:"""|''')/.test(token.image) ? 3 : 1);
  }

  /** Of an IRI in angle brackets, or of a prefixed name. */
  iri(token: IToken): string {
    return token.tokenType === T.Iri
      ? this.absolute(token, this.unescape(token, 1))
      : this.expand(token);
  }

  private expand(token: IToken): string {
    const colon = token.image.indexOf(':');
    const prefix = token.image.slice(0, colon);
    const namespace = this.prefixes.get(prefix);
    if (namespace === undefined && !this.undeclared.has(prefix)) {
      this.undeclared.add(prefix);
      const declared = [...this.prefixes.keys()].map((name) => `${name}:`);
      const advice =
        this.fileNumber === undefined
          ? `the prefixes are ${declared.join(' ')}`
          : `declare it in this file: @prefix ${prefix}: <…> .`;
      const hint = (prefix.length > 2 ? suggest(`${prefix}:`, declared) : undefined) ?? advice;
      this.file.error(
        { ...token, image: `${prefix}:` },
        `undeclared prefix ${quote(`${prefix}:`)}`,
        hint,
      );
    }
    return (namespace ?? `${prefix}:`) + token.image.slice(colon + 1).replaceAll('\\', '');
  }

  private absolute(token: IToken, iri: string): string {
    const resolved = resolveIri(iri, this.base);
    if (resolved === undefined) {
      const hint =
        this.fileNumber === undefined
          ? 'write it in full'
          : 'write it in full, or declare @base <…> .';
      this.file.error(token, `cannot resolve the relative IRI ${quote(token.image)}`, hint);
    }
    return resolved ?? iri;
  }

  private unescape(token: IToken, delimiter: number): string {
    const text = token.image.slice(delimiter, -delimiter);
    if (!text.includes('\\')) return text;
    for (const { 0: image, 1: single, index } of text.matchAll(ESCAPE)) {
      if (single === undefined || (token.tokenType === T.Text && STRING_ESCAPES.has(single)))
        continue;
      const hint = /u/i.test(single) ? 'write \\uXXXX, or \\UXXXXXXXX up to 0010FFFF' : undefined;
      this.file.error(
        { startOffset: token.startOffset + delimiter + index, image },
        `invalid escape ${quote(image)}`,
        hint,
      );
      return text;
    }
    return unescapeText(text);
  }

  private checkBareName(token: IToken, place: 'molecule' | 'argument'): void {
    const { image } = token;
    const asVariable = `variables begin with '?': write ?${image.replace('$', '')}`;
    if (/^[\p{Lu}_$]/u.test(image)) {
      this.file.error(
        token,
        `${quote(image)} is not a term`,
        `${asVariable}, or "${image}" for the string`,
      );
    } else if (place === 'molecule') {
      const hint =
        image === 'a'
          ? "Turtle's 'a' does not exist, and variables begin with '?'"
          : `${asVariable}, or a name such as ex:${image}`;
      this.file.error(token, `the bare name ${quote(image)} cannot stand in a molecule`, hint);
    }
  }
}

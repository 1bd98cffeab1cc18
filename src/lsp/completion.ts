// The words that may stand where the cursor is. The editor narrows them down by what has been typed.
import { CompletionItemKind as Kind, type CompletionItem } from 'vscode-languageserver/node';
import { CAST_TYPES } from '../datatypes/functions/signatures.js';
import { listRegimes } from '../embedding/regimes.js';
import { STANDARD_PREFIXES, XSD } from '../logic/names.js';
import { AtImport, endOf, Iri, Label, Text, UnclosedText } from '../parser/tokens.js';
import { standardNames } from '../rdf/vocabulary/standard-names.js';
import { ENTRIES } from './built-ins.js';
import type { Files, RuleFile } from './files.js';
import type { Mention } from './outline.js';

/** Those that begin a word, beside letters. */
export const TRIGGERS = ['$', '@', '?', ':'];

const WORD_SO_FAR =
  /(?:(?:\p{L}[\p{L}\p{N}_.-]*)?:(?:[\p{L}\p{N}_](?:\.*[\p{L}\p{N}_-])*)?|[$@?]?[\p{L}\p{N}_]*)$/u;
const LONGEST_WORD = 200;

function builtIns(start: RegExp): CompletionItem[] {
  return ENTRIES.filter(({ name }) => start.test(name)).map(({ name, signature, meaning }) => ({
    label: name,
    kind: name.startsWith('@') ? Kind.Keyword : Kind.Function,
    detail: signature,
    documentation: { kind: 'markdown', value: meaning },
  }));
}

/** `isOther` leaves out the word that is being typed. */
type Others = (mention: Mention) => boolean;

/** A rule's head or a `@table` line names the arguments best. */
function predicates(root: RuleFile, files: Files, isOther: Others): CompletionItem[] {
  const rank = ({ defines, statement }: Mention): number => (defines && !statement.isFact ? 0 : 1);
  return files
    .visibleFrom(root, 'predicate')
    .filter(({ file, mention }) => file !== root || isOther(mention))
    .map(({ mention }) => mention)
    .sort((left, right) => rank(left) - rank(right))
    .map(({ text, args = [] }) => ({
      label: text,
      kind: Kind.Method,
      detail: args.length === 0 ? text : `${text}(${args.join(', ')})`,
    }));
}

function prefixes(file: RuleFile, offset: number): CompletionItem[] {
  const declared = file.outline.mentions.filter(
    ({ iri, start }) => iri !== undefined && start < offset,
  );
  return [
    ...declared.map(({ text }) => text),
    ...Object.keys(STANDARD_PREFIXES).map((name) => `${name}:`),
  ].map((label) => ({ label, kind: Kind.Module, detail: file.namespace(label, offset) }));
}

/** The names of one namespace: the W3C's, and those that the file and its imports use. */
function names(
  prefix: string,
  namespace: string,
  root: RuleFile,
  files: Files,
  isOther: Others,
): CompletionItem[] {
  const used = files
    .visibleFrom(root, 'name')
    .filter(({ file, mention }) => file !== root || isOther(mention))
    .flatMap(({ file, mention: { text, start } }) => {
      const local = text.indexOf(':') + 1;
      return file.namespace(text.slice(0, local), start) === namespace ? [text.slice(local)] : [];
    });
  return [...used, ...(namespace === XSD ? CAST_TYPES : standardNames(namespace))].map((local) => ({
    label: prefix + local,
    kind: Kind.Constant,
    detail: namespace + local,
  }));
}

function variables({ outline }: RuleFile, offset: number, isOther: Others): CompletionItem[] {
  const here = outline.mentions.findLast(({ start }) => start < offset)?.statement;
  return outline.mentions
    .filter((one) => one.kind === 'variable' && one.statement === here && offset <= here.end)
    .filter(isOther)
    .map(({ text }) => ({ label: text, kind: Kind.Variable }));
}

function itemsFor(word: string, file: RuleFile, offset: number, files: Files): CompletionItem[] {
  const isOther: Others = ({ start, end }) => offset < start || offset > end;
  if (word.startsWith('$')) return builtIns(/^\$/);
  if (word.startsWith('@')) return builtIns(/^@/);
  if (word.startsWith('?')) return variables(file, offset, isOther);
  if (word.includes(':')) {
    const prefix = word.slice(0, word.indexOf(':') + 1);
    const namespace = file.namespace(prefix, offset);
    return namespace === undefined ? [] : names(prefix, namespace, file, files, isOther);
  }
  return [
    ...builtIns(word === '' ? /^[^@]/ : /^\w/),
    ...predicates(file, files, isOther),
    ...prefixes(file, offset),
    ...['not', 'exists', 'false'].map((label) => ({ label, kind: Kind.Keyword })),
  ];
}

export function completionsAt(file: RuleFile, offset: number, files: Files): CompletionItem[] {
  const { text, outline } = file;
  const replacing = (start: number, items: readonly CompletionItem[]): CompletionItem[] => {
    const range = file.range({ start, end: offset });
    const firsts = new Map<string, CompletionItem>();
    for (const item of items) if (!firsts.has(item.label)) firsts.set(item.label, item);
    return [...firsts.values()].map((item) => ({
      ...item,
      textEdit: { range, newText: item.label },
    }));
  };

  const at = outline.tokens.findLastIndex(({ startOffset }) => startOffset < offset);
  const token = at < 0 ? undefined : outline.tokens[at];
  const end = token ? endOf(token) : 0;
  // Between two tokens stand only white space and comments.
  if (/(?:%|\/\/).*$/.test(text.slice(end, offset))) return [];
  const isQuoted =
    token?.tokenType === UnclosedText
      ? offset <= end
      : offset < end && [Text, Iri, Label].includes(token!.tokenType);
  if (isQuoted) {
    if (outline.tokens[at - 1]?.tokenType !== AtImport) return [];
    return replacing(
      token!.startOffset + 1,
      listRegimes().map(({ name, summary }) => ({
        label: `${name}.dl`,
        kind: Kind.File,
        detail: summary,
      })),
    );
  }
  const [word] = WORD_SO_FAR.exec(text.slice(Math.max(0, offset - LONGEST_WORD), offset))!;
  return replacing(offset - word.length, itemsFor(word, file, offset, files));
}

// Go to definition, and hover.
import type { Hover, Location } from 'vscode-languageserver/node';
import { entriesFor } from './built-ins.js';
import type { Files, Place, RuleFile } from './files.js';
import { declarationOf, mentionAt, type Mention } from './outline.js';

const STATEMENTS_SHOWN = 5;
const LONGEST_STATEMENT = 400;

/** The heads and `@table` lines that give a predicate, or a property or class, its facts. Of a run of facts, only the first. */
function definitionsOf(mention: Mention, root: RuleFile, files: Files): Place[] {
  const { kind } = mention;
  const keyOf = ({ file, mention }: Place): string =>
    (kind === 'name' ? file.iriOf(mention) : undefined) ?? mention.text;
  const key = keyOf({ file: root, mention });
  return files
    .visibleFrom(root, kind)
    .filter((place) => place.mention.defines && keyOf(place) === key)
    .filter(({ file, mention: { statement } }, nth, all) => {
      const before = all[nth - 1] as Place | undefined;
      if (before?.file !== file) return true;
      const earlier = before.mention.statement;
      return earlier !== statement && !(earlier.isFact && statement.isFact);
    });
}

function prefixDeclaration({ text, start }: Mention, file: RuleFile): Location[] {
  const declaration = declarationOf(file.outline, text.slice(0, text.indexOf(':') + 1), start);
  return declaration ? [file.location(declaration)] : [];
}

export function definitionAt(file: RuleFile, offset: number, files: Files): Location[] {
  const mention = mentionAt(file.outline, offset);
  switch (mention?.kind) {
    case 'prefix':
      return prefixDeclaration(mention, file);
    case 'import': {
      const imported = files.imported(mention.text, file);
      return imported ? [imported.location({ start: 0, end: 0 })] : [];
    }
    case 'predicate':
    case 'name': {
      const places = definitionsOf(mention, file, files);
      if (places.length === 0 && mention.kind === 'name') return prefixDeclaration(mention, file);
      return places.map((place) => place.file.location(place.mention));
    }
    default:
      return [];
  }
}

/** Users' text goes only into such a block, with a fence that it cannot close. */
function code(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}psilog\n${text}\n${fence}`;
}

/** A statement, with the comment lines right above it. */
function excerptOf({ file: { text }, mention: { statement } }: Place): string {
  const above = text.slice(Math.max(0, statement.start - LONGEST_STATEMENT), statement.start);
  const comment = /(?<=^|\n)(?:[ \t]*(?:%|\/\/).*\r?\n)+[ \t]*$/.exec(above)?.[0] ?? '';
  const end = Math.min(statement.end, statement.start + LONGEST_STATEMENT);
  return `${comment}${text.slice(statement.start, end)}${end < statement.end ? '…' : ''}`;
}

function excerptsOf(places: readonly Place[]): string[] {
  if (places.length === 0) return [];
  const rest = places.length - STATEMENTS_SHOWN;
  return [
    code(places.slice(0, STATEMENTS_SHOWN).map(excerptOf).join('\n')),
    ...(rest > 0 ? [`And ${rest} more.`] : []),
  ];
}

/** In Markdown. */
function paragraphsOn(mention: Mention, file: RuleFile, files: Files): string[] {
  const { kind, text, start, args = [] } = mention;
  const builtIn = kind === 'import' ? [] : entriesFor(text);
  if (builtIn.length > 0)
    return builtIn.flatMap(({ signature, meaning }) => [code(signature), meaning]);
  switch (kind) {
    case 'prefix': {
      const namespace = file.namespace(text, start);
      return namespace === undefined ? [] : [code(`@prefix ${text} <${namespace}> .`)];
    }
    case 'name': {
      const iri = file.iriOf(mention);
      if (iri === undefined) return [];
      return [code(`<${iri}>`), ...excerptsOf(definitionsOf(mention, file, files))];
    }
    case 'predicate': {
      const places = definitionsOf(mention, file, files);
      return [
        `\`${text}/${args.length}\`: a predicate of ${args.length} ${args.length === 1 ? 'argument' : 'arguments'}.`,
        ...excerptsOf(places),
        ...(places.length > 0 ? [] : ['Nothing here defines it. `--facts` may give its rows.']),
      ];
    }
    case 'import': {
      const imported = files.imported(text, file);
      const heading = imported && /^(?:(?:%|\/\/).*\r?\n)*/.exec(imported.text)![0];
      return imported ? [code(`${heading}% ${imported.name}`)] : [];
    }
    default:
      return [];
  }
}

export function hoverAt(file: RuleFile, offset: number, files: Files): Hover | null {
  const mention = mentionAt(file.outline, offset);
  const value = mention ? paragraphsOn(mention, file, files).join('\n\n') : '';
  if (!mention || value === '') return null;
  return { contents: { kind: 'markdown', value }, range: file.range(mention) };
}

// The rule files that an editor's document draws on: other open documents, files on disk and the built-in axioms.
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Location, Range } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { AXIOM_FILES } from '../embedding/axioms.generated.js';
import { InputError } from '../logic/errors.js';
import { STANDARD_PREFIXES } from '../logic/names.js';
import { resolveImport } from '../node/read-files.js';
import type { RuleSource } from '../parser/source-file.js';
import { declarationOf, outlineOf, type Extent, type Mention, type Outline } from './outline.js';

/** One version of a file's text. */
export class RuleFile implements RuleSource {
  readonly text: string;
  readonly base: string;
  private readonly lines: TextDocument;
  private known?: Outline;

  /** The `name` is a path, or the address of a document that has none. */
  constructor(
    readonly name: string,
    readonly uri: string,
    text: string,
  ) {
    this.text = text;
    this.base = uri;
    this.lines = TextDocument.create(uri, 'psilog', 0, text);
  }

  get outline(): Outline {
    return (this.known ??= outlineOf(this.text));
  }

  range({ start, end }: Extent): Range {
    return { start: this.lines.positionAt(start), end: this.lines.positionAt(end) };
  }

  location(extent: Extent): Location {
    return { uri: this.uri, range: this.range(extent) };
  }

  /** What a prefix such as `ex:` stands for at this offset. */
  namespace(prefix: string, offset: number): string | undefined {
    const name = prefix.slice(0, -1);
    const standard = Object.hasOwn(STANDARD_PREFIXES, name) ? STANDARD_PREFIXES[name] : undefined;
    return declarationOf(this.outline, prefix, offset)?.iri ?? standard;
  }

  /** The IRI of a prefixed name. */
  iriOf({ text, start }: Mention): string | undefined {
    const local = text.indexOf(':') + 1;
    return this.namespace(text.slice(0, local), start)?.concat(
      text.slice(local).replaceAll('\\', ''),
    );
  }
}

/** A mention, and the file that it is in. */
export interface Place {
  readonly file: RuleFile;
  readonly mention: Mention;
}

function nameOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

export class Files {
  /** By name, since two editors may spell one file's address differently. */
  private readonly opened = new Map<string, RuleFile>();
  /** The last version of each that was read, with its outline. */
  private readonly onDisk = new Map<string, RuleFile>();
  private readonly builtIn: ReadonlyMap<string, RuleFile>;

  /** `axioms` is the folder with a copy of each built-in file, for the editor to open. */
  constructor(axioms: URL) {
    this.builtIn = new Map(
      Object.entries(AXIOM_FILES).map(([name, text]) => [
        name,
        new RuleFile(name, new URL(name, axioms).href, text),
      ]),
    );
  }

  get open(): Iterable<RuleFile> {
    return this.opened.values();
  }

  get(uri: string): RuleFile | undefined {
    return this.opened.get(nameOf(uri));
  }

  set(uri: string, text: string): void {
    this.opened.set(nameOf(uri), new RuleFile(nameOf(uri), uri, text));
  }

  close(uri: string): void {
    this.opened.delete(nameOf(uri));
  }

  /** The editor's text wins over the one on disk. A file that cannot be read is an InputError. */
  readonly beside = (specifier: string, importer: string): RuleFile | undefined => {
    if (!isAbsolute(specifier) && !isAbsolute(importer)) return undefined;
    const open = this.opened.get(
      isAbsolute(specifier) ? specifier : join(dirname(importer), specifier),
    );
    if (open) return open;
    const source = resolveImport(specifier, importer);
    if (!source) return undefined;
    const { name, text } = source;
    if (this.onDisk.get(name)?.text !== text)
      this.onDisk.set(name, new RuleFile(name, pathToFileURL(name).href, text));
    return this.onDisk.get(name);
  };

  /** What `@import` finds, as the parser does: the file beside the importer, unless that is itself, or else a built-in one. */
  imported(specifier: string, importer: RuleFile): RuleFile | undefined {
    try {
      const beside = this.beside(specifier, importer.name);
      return beside && beside.text !== importer.text ? beside : this.builtIn.get(specifier);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** The file, and all that it imports, directly or not. */
  reachedFrom(root: RuleFile, without?: RuleFile): RuleFile[] {
    const files = new Set([root]);
    for (const file of files)
      for (const { kind, text } of file.outline.mentions) {
        const imported = kind === 'import' ? this.imported(text, file) : undefined;
        if (imported && imported !== without) files.add(imported);
      }
    return [...files];
  }

  /** Every mention of this kind that a file can see. A predicate that begins with `_` is local to its file. */
  visibleFrom(root: RuleFile, kind: Mention['kind']): Place[] {
    return this.reachedFrom(root).flatMap((file) =>
      file.outline.mentions
        .filter((one) => one.kind === kind && (file === root || !one.text.startsWith('_')))
        .map((mention) => ({ file, mention })),
    );
  }
}

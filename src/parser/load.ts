import type { IToken } from 'chevrotain';
import type { Report } from '../logic/errors.js';
import { withStandardPrefixes } from '../logic/prefixes.js';
import type { Program } from '../logic/program.js';
import { suggest } from './findings.js';
import { ProgramBuilder } from './program-builder.js';
import { RuleReader } from './rules.js';
import { quote, SourceFile, type ResolveImport, type RuleSource } from './source-file.js';
import { readStatements } from './statements.js';
import { TermReader } from './terms.js';

export interface LoadOptions {
  readonly resolve?: ResolveImport;
  /** Takes the warnings. Errors are thrown together, as one InputError. */
  readonly report?: Report;
  /** The arity of each predicate whose facts come from elsewhere, if it is known. */
  readonly tables?: ReadonlyMap<string, number | undefined>;
  /** Declared beforehand in every file but the built-in ones. */
  readonly prefixes?: Iterable<readonly [string, string]>;
  /** Overrides each file's own base for relative IRIs. */
  readonly base?: string;
}

/** By file name. A source is built in when it is one of these very objects. */
export type BuiltinFiles = ReadonlyMap<string, RuleSource>;

class Loader {
  private readonly builder: ProgramBuilder;
  private readonly prefixes: ReadonlyMap<string, string>;
  /** The names under which each text was opened. */
  private readonly opened = new Map<string, Set<string | RuleSource>>();

  constructor(
    private readonly builtins: BuiltinFiles,
    private readonly options: LoadOptions,
  ) {
    this.builder = new ProgramBuilder(options.tables);
    this.prefixes = new Map(options.prefixes);
  }

  load(sources: readonly RuleSource[]): Program {
    const regimeFiles = new Set<string>();
    for (const root of sources) {
      for (const pending: Iterator<RuleSource>[] = [[root].values()]; pending.length > 0;) {
        const next = pending[pending.length - 1].next();
        if (next.done) pending.pop();
        else {
          if (root === sources[0] || this.isBuiltin(next.value)) regimeFiles.add(next.value.name);
          pending.push(this.read(next.value));
        }
      }
    }
    return { ...this.builder.finish(this.options.report), regimeFiles };
  }

  /** Adds a file's statements, pausing at each import. A copy adds only its imports, which may be other files beside it. */
  private *read(source: RuleSource): Generator<RuleSource> {
    const builtin = this.isBuiltin(source);
    const identity = builtin ? source : source.name;
    const names = this.opened.get(source.text) ?? new Set();
    if (names.has(identity)) return;
    this.opened.set(source.text, names.add(identity));
    const isCopy = names.size > 1;
    const file = new SourceFile(source, this.builder.findings);
    const terms = new TermReader(
      file,
      this.opened.size,
      withStandardPrefixes(builtin ? [] : this.prefixes),
      this.options.base ?? source.base,
    );
    const reader = new RuleReader(terms, this.builder.predicates);
    for (const statement of readStatements(file)) {
      if (statement.kind === 'import') yield* this.imported(source, terms, statement.specifier);
      else if (!isCopy) this.builder.add(reader, statement);
    }
  }

  private isBuiltin(source: RuleSource): boolean {
    return this.builtins.get(source.name) === source;
  }

  private imported(importer: RuleSource, terms: TermReader, token: IToken): RuleSource[] {
    const specifier = terms.string(token);
    const beside = this.isBuiltin(importer)
      ? undefined
      : this.options.resolve?.(specifier, importer.name);
    const isItself =
      beside !== undefined && (beside.name === importer.name || beside.text === importer.text);
    const found = beside && !isItself ? beside : this.builtins.get(specifier);
    if (found) return [found];
    if (isItself) {
      terms.file.error(token, 'a file cannot import itself');
    } else {
      const hint =
        suggest(specifier, this.builtins.keys()) ??
        'an import is sought beside this file, then among the built-in axioms';
      terms.file.error(token, `cannot find the import ${quote(specifier)}`, hint);
    }
    return [];
  }
}

/** Parses and checks the sources, of which the first is the regime, and all that they import. */
export function loadSources(
  sources: readonly RuleSource[],
  builtins: BuiltinFiles,
  options: LoadOptions = {},
): Program {
  return new Loader(builtins, options).load(sources);
}

// The parser's errors and warnings, as an editor shows them.
import * as lsp from 'vscode-languageserver/node';
import { loadProgram } from '../embedding/regimes.js';
import { describeDiagnostic, InputError, type Diagnostic } from '../logic/errors.js';
import type { Files, RuleFile } from './files.js';

const SEVERITIES = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  note: lsp.DiagnosticSeverity.Information,
};

/** An editor does not know `--facts`, so a predicate with a `@table` line is taken to have rows. */
function declaredTables(file: RuleFile, files: Files): Map<string, undefined> {
  const declared = files
    .visibleFrom(file, 'predicate')
    .filter(({ file, mention }) => file.text.startsWith('@table', mention.statement.start));
  return new Map(declared.map(({ mention }) => [mention.text, undefined]));
}

function parse(file: RuleFile, files: Files): readonly Diagnostic[] {
  const warnings: Diagnostic[] = [];
  try {
    loadProgram([file], {
      resolve: files.beside,
      tables: declaredTables(file, files),
      report: (warning) => warnings.push(warning),
    });
    return warnings;
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics;
    throw error;
  }
}

function rangeOf({ line = 1, column = 1, length = 0 }: Diagnostic): lsp.Range {
  return lsp.Range.create(line - 1, column - 1, line - 1, column - 1 + length);
}

/** Where to show the errors of each imported file: at the first `@import` that leads to it. */
function importsOf(root: RuleFile, files: Files): Map<string, { range: lsp.Range; uri: string }> {
  const ways = new Map<string, { range: lsp.Range; uri: string }>();
  for (const mention of root.outline.mentions) {
    const imported = mention.kind === 'import' ? files.imported(mention.text, root) : undefined;
    for (const { name, uri } of imported ? files.reachedFrom(imported, root) : [])
      if (!ways.has(name)) ways.set(name, { range: root.range(mention), uri });
  }
  return ways;
}

export function diagnosticsOf(file: RuleFile, files: Files): lsp.Diagnostic[] {
  const imports = importsOf(file, files);
  return parse(file, files).flatMap((found): lsp.Diagnostic[] => {
    const { message, hint, severity } = found;
    const common = { severity: SEVERITIES[severity], source: 'psilog' };
    const range = rangeOf(found);
    if (found.file === file.name || found.file === undefined)
      return [{ ...common, range, message: hint === undefined ? message : `${message}\n${hint}` }];
    if (severity !== 'error') return [];
    const way = imports.get(found.file);
    return [
      {
        ...common,
        range: way?.range ?? lsp.Range.create(0, 0, 0, 0),
        message: describeDiagnostic(found),
        ...(way && { relatedInformation: [{ location: { uri: way.uri, range }, message }] }),
      },
    ];
  });
}

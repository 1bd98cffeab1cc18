// The language server for .dl files.
import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { completionsAt, TRIGGERS } from './completion.js';
import { diagnosticsOf } from './diagnostics.js';
import { Files, type RuleFile } from './files.js';
import { definitionAt, hoverAt } from './navigation.js';

const TYPING_PAUSE_MILLISECONDS = 100;

/** Speaks the protocol on standard input and output. The editor ends the process. */
export function serveLanguage(version: string, axioms: URL): void {
  const connection = lsp.createConnection(process.stdin, process.stdout);
  const documents = new lsp.TextDocuments(TextDocument);
  const files = new Files(axioms);
  /** The addresses of the files that have changed since the last check. */
  const changed = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  function check(): void {
    const uris = new Set(changed);
    changed.clear();
    for (const file of files.open) {
      const imports = file.outline.mentions.some(({ kind }) => kind === 'import');
      if (!imports && !uris.has(file.uri)) continue;
      try {
        const { uri, version } = documents.get(file.uri)!;
        void connection.sendDiagnostics({ uri, version, diagnostics: diagnosticsOf(file, files) });
      } catch (error) {
        connection.console.error(`internal error in ${file.name}: ${error}`);
      }
    }
  }

  /** Any file with an import is checked again too, since it may read the one that changed. */
  function checkSoon(uri: string): void {
    changed.add(uri);
    clearTimeout(timer);
    timer = setTimeout(check, TYPING_PAUSE_MILLISECONDS);
  }

  const atCursor =
    <Result>(answer: (file: RuleFile, offset: number, files: Files) => Result) =>
    ({ textDocument: { uri }, position }: lsp.TextDocumentPositionParams): Result | null => {
      const [file, document] = [files.get(uri), documents.get(uri)];
      return file && document ? answer(file, document.offsetAt(position), files) : null;
    };

  connection.onInitialize(() => ({
    serverInfo: { name: 'psilog', version },
    capabilities: {
      textDocumentSync: {
        openClose: true,
        change: lsp.TextDocumentSyncKind.Incremental,
        save: true,
      },
      definitionProvider: true,
      hoverProvider: true,
      completionProvider: { triggerCharacters: TRIGGERS },
    },
  }));
  connection.onDefinition(atCursor(definitionAt));
  connection.onHover(atCursor(hoverAt));
  connection.onCompletion(atCursor(completionsAt));
  documents.onDidChangeContent(({ document }) => {
    files.set(document.uri, document.getText());
    checkSoon(document.uri);
  });
  documents.onDidSave(({ document }) => checkSoon(document.uri));
  documents.onDidClose(({ document: { uri } }) => {
    files.close(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
    checkSoon(uri);
  });
  documents.listen(connection);
  connection.listen();
}

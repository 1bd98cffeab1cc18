// An editor's end of the protocol, talking to the built command.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver/node';
import { PSILOG } from '../cli/support.js';

/** A text may hold one `‸`, which is the cursor and is taken out. */
function split(marked: string) {
  const lines = marked.split('‸')[0].split('\n');
  return {
    text: marked.replace('‸', ''),
    position: { line: lines.length - 1, character: lines.at(-1)!.length },
  };
}

export async function startServer(...flags: string[]) {
  const child = spawn(process.execPath, [PSILOG, 'lsp', '--stdio', ...flags]);
  const connection = lsp.createMessageConnection(child.stdout, child.stdin);
  const waiting = new Map<string, (diagnostics: lsp.Diagnostic[]) => void>();
  const versions = new Map<string, number>();
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  connection.onNotification(lsp.PublishDiagnosticsNotification.type, (params) => {
    if (params.version === versions.get(params.uri)) waiting.get(params.uri)?.(params.diagnostics);
  });
  connection.listen();
  await connection.sendRequest(lsp.InitializeRequest.type, {
    processId: null,
    rootUri: null,
    capabilities: {},
  });
  await connection.sendNotification(lsp.InitializedNotification.type, {});

  /** The next ones to arrive for the document's present version. */
  const diagnostics = (uri: string) =>
    new Promise<lsp.Diagnostic[]>((resolve) => waiting.set(uri, resolve));

  function change(uri: string, edit: { text: string; range?: lsp.Range }) {
    const version = (versions.get(uri) ?? 0) + 1;
    versions.set(uri, version);
    void (version === 1
      ? connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
          textDocument: { uri, version, languageId: 'psilog', text: edit.text },
        })
      : connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
          textDocument: { uri, version },
          contentChanges: [edit],
        }));
    return diagnostics(uri);
  }

  return {
    diagnostics,
    change,
    close(uri: string) {
      versions.delete(uri);
      void connection.sendNotification('textDocument/didClose', { textDocument: { uri } });
      return diagnostics(uri);
    },
    ask(method: 'definition' | 'hover' | 'completion', uri: string, marked: string) {
      const { text, position } = split(marked);
      void change(uri, { text });
      return connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position });
    },
    async stop() {
      await connection.sendRequest(lsp.ShutdownRequest.type);
      void connection.sendNotification(lsp.ExitNotification.type);
      const [status] = await once(child, 'close');
      connection.dispose();
      return { status, stderr };
    },
  };
}

export const uriIn = (folder: string, name: string) => pathToFileURL(join(folder, name)).href;

// The page at the server's root. It holds nothing of the data, and shows results only as text nodes.
import { createHash } from 'node:crypto';

const STYLE = `
:root { color-scheme: light dark; font: 16px/1.4 system-ui, sans-serif }
body { max-width: 70rem; margin: 1.5rem auto; padding: 0 1rem }
h1 { font-size: 1.3rem }
textarea { box-sizing: border-box; width: 100%; padding: .5rem }
button, input { font: inherit; padding: .25rem .8rem }
textarea, table, pre { font: 14px/1.4 ui-monospace, monospace }
pre, td { white-space: pre-wrap; overflow-wrap: anywhere }
pre.failed { border-left: 4px solid #d33; padding-left: .8rem }
table { border-collapse: collapse }
th, td { border: 1px solid #8886; padding: .2rem .6rem; text-align: left; vertical-align: top }
`;

const SCRIPT = String.raw`
const MOST_ROWS = 1000;
const [form, text, token, status, table] = ['form', 'textarea', 'input', 'pre', 'table'].map(
  (tag) => document.querySelector(tag),
);
let running;

function addRow(tag, cells) {
  const row = table.insertRow();
  for (const cell of cells) row.appendChild(document.createElement(tag)).textContent = cell;
}

// One line more than is shown tells that there are more. The rest is not fetched.
async function firstLines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const lines = [''];
  for (let part; lines.length < MOST_ROWS + 3 && !(part = await reader.read()).done; ) {
    const [rest, ...more] = part.value.split('\n');
    lines[lines.length - 1] += rest;
    for (const line of more) lines.push(line);
  }
  reader.cancel();
  return lines.slice(0, -1);
}

async function showResult(response) {
  const lines = await firstLines(response);
  const isGraph = response.headers.get('Content-Type').includes('n-triples');
  if (!isGraph && /^(true|false)$/.test(lines[0])) return lines[0];
  const cellsOf = (line) => (isGraph ? /^(\S+) (\S+) (.*) \.$/s.exec(line).slice(1) : line.split('\t'));
  addRow('th', isGraph ? ['subject', 'predicate', 'object'] : cellsOf(lines.shift()));
  for (const line of lines.slice(0, MOST_ROWS)) addRow('td', cellsOf(line));
  if (lines.length > MOST_ROWS) return 'The first ' + MOST_ROWS + ' rows';
  return lines.length + (lines.length === 1 ? ' row' : ' rows');
}

async function send(kind, signal) {
  const headers = {
    'Content-Type': 'application/sparql-' + kind,
    Accept: 'text/tab-separated-values, application/n-triples',
  };
  if (token?.value) headers.Authorization = 'Bearer ' + token.value;
  const response = await fetch('sparql', { method: 'POST', headers, body: text.value, signal });
  if (!response.ok) throw new Error(await response.text());
  const counts = kind === 'update' && (await response.json());
  const summary = counts ? counts.added + ' added, ' + counts.removed + ' removed' : await showResult(response);
  return [summary, response.headers.get('Psilog-Warning')].filter(Boolean).join('\n');
}

form.onsubmit = async (event) => {
  event.preventDefault();
  running?.abort();
  const { signal } = (running = new AbortController());
  table.replaceChildren();
  status.className = '';
  status.textContent = 'Running...';
  try {
    status.textContent = await send(event.submitter?.value ?? 'query', signal);
  } catch (error) {
    if (signal.aborted) return;
    status.className = 'failed';
    status.textContent = error.message;
  }
};
text.onkeydown = (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) form.requestSubmit();
};
`;

const sourceOf = (text: string): string =>
  `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** Only the page's own script and style take effect. */
export const PAGE_POLICY = `default-src 'none'; script-src ${sourceOf(SCRIPT)}; style-src ${sourceOf(STYLE)}; img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`;

export function pageOf(takesUpdates: boolean, needsToken: boolean): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>psilog</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<h1>psilog</h1>
<form>
  <label for="text">SPARQL. The prefixes of the data need no declaration, and Ctrl+Enter runs a query.</label>
  <textarea id="text" rows="10" spellcheck="false" autofocus>SELECT * WHERE { ?s ?p ?o } LIMIT 100</textarea>
  <p>
    <button value="query">Query</button>
    ${takesUpdates ? '<button value="update">Update</button>' : ''}
    ${takesUpdates && needsToken ? '<label>Token <input type="password"></label>' : ''}
  </p>
</form>
<pre role="status"></pre>
<table></table>
<script type="module">${SCRIPT}</script>
</html>
`;
}

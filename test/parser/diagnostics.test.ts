// Each case of the golden file is `=== title`, a program, `---`, and its messages. UPDATE_GOLDEN=1 rewrites the messages.
import { readFileSync, writeFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { checkRules, mutatedRules } from '../../scripts/fuzz-rules.js';
import { loadProgram } from '../../src/embedding/regimes.js';
import { InputError } from '../../src/logic/errors.js';
import { formatDiagnostic } from '../../src/parser/diagnostic-text.js';

const GOLDEN = new URL('diagnostics.golden.txt', import.meta.url);

function diagnosticsOf(text) {
  const warnings = [];
  try {
    loadProgram([{ name: 'rules.dl', text }], { report: (warning) => warnings.push(warning) });
    return warnings;
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics;
    throw error;
  }
}

const cases = readFileSync(GOLDEN, 'utf8')
  .split(/^=== /m)
  .slice(1)
  .map((entry) => {
    const [, title, text, expected] = /^(.*)\n([^]*?)(?:---\n([^]*))?$/.exec(entry);
    return {
      title,
      text,
      expected,
      actual: diagnosticsOf(text)
        .map((diagnostic) => `${formatDiagnostic(diagnostic)}\n`)
        .join(''),
    };
  });
if (process.env.UPDATE_GOLDEN)
  writeFileSync(
    GOLDEN,
    cases.map(({ title, text, actual }) => `=== ${title}\n${text}---\n${actual}`).join(''),
  );

for (const { title, expected, actual } of cases) test(title, (t) => t.is(actual, expected));

test('lines end in LF, CRLF or CR, and a byte-order mark takes no column', (t) => {
  const places = diagnosticsOf('\uFEFFp(A) .\r\np(B) .\r p(C) .').map(
    ({ line, column, sourceLine }) => [line, column, sourceLine],
  );
  t.deepEqual(places, [
    [1, 3, 'p(A) .'],
    [2, 3, 'p(B) .'],
    [3, 4, ' p(C) .'],
  ]);
});

test('a flood of errors is cut short', (t) => {
  const diagnostics = diagnosticsOf('p(a)\n'.repeat(1000));
  t.is(diagnostics.length, 51);
  t.like(diagnostics.at(-1), { severity: 'note', message: 'stopped after 50 errors' });
});

test('a diagnostic may lack any part', (t) => {
  t.is(formatDiagnostic({ severity: 'note', message: 'm' }), 'note: m');
  t.is(
    formatDiagnostic({ severity: 'error', message: 'm', file: 'f', column: 2, hint: 'h' }),
    'f: error: m\n  hint: h',
  );
  t.is(
    formatDiagnostic(
      { severity: 'error', message: 'm', line: 3, sourceLine: 's' },
      (text, part) => `<${part} ${text}>`,
    ),
    '<place 3:> <error error:> m\n  3 | s',
  );
});

test('the caret stays under its token in a long line, and behind control and wide characters', (t) => {
  const shown = (sourceLine) =>
    formatDiagnostic({
      severity: 'error',
      message: '\x1b[2J',
      sourceLine,
      column: sourceLine.indexOf('X') + 1,
    }).split('\n');
  for (const sourceLine of [
    `${'a'.repeat(9000)}X${'b'.repeat(9000)}`,
    `${'a'.repeat(9000)}X`,
    '\t\x1b\u202eX',
  ]) {
    const [message, line, caret] = shown(sourceLine);
    t.is(message, 'error: \\u001B[2J');
    t.regex(line, /^[ -~…]{1,130}$/);
    t.is(caret.indexOf('^'), line.indexOf('X'));
  }
  t.is(shown('日本X')[2], '   |     ^');
});

test('mutated rules end in a program that prints and parses again, or in an InputError', (t) => {
  t.notThrows(() => fc.assert(fc.property(mutatedRules, checkRules), { seed: 7, numRuns: 1500 }));
});

// Feeds the parser mutated rule files: `npm run fuzz:rules -- [SECONDS] [SEED]`.
// Only an InputError may come out, its carets lie within their lines, and what parses prints and parses again.
import { deepStrictEqual, ok } from 'node:assert';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { AXIOM_FILES } from '../src/embedding/axioms.generated.js';
import { loadProgram } from '../src/embedding/regimes.js';
import { InputError, type Diagnostic } from '../src/logic/errors.js';
import { abbreviator, withStandardPrefixes } from '../src/logic/prefixes.js';
import { parseBody } from '../src/parser/body.js';
import { formatDiagnostic } from '../src/parser/diagnostic-text.js';
import { printRule } from '../src/parser/print.js';

const STATEMENTS = [
  ...Object.values(AXIOM_FILES)
    .flatMap((text) => text.split(/(?<= \.)\n/))
    .filter((text) => text.length < 300),
  '@prefix : <http://e/> . @base <http://e/a/> . :a[<../b> -> "x"@en-GB, :c\\.d -> """a\n"b"\\u00e9"""] .',
  "exists ?m, ?n: ?x[rdf:value -> ?m], q(?n, -1.5e3, true, _:b) :- p(?x), not _r(?x, ?_), ?x <= 'a'^^xsd:date, $distinct(?x, b) .",
  '?- p(?x), ?x != 1.0, isa(?x, false), data(?x, ?_, .5) .',
  '?_[rdf:first -> ?x, rdf:rest -> ?y], done',
];
const FRAGMENTS = [
  ...'.,:()[]<>"\'\\%?_$@^=!-#\n\r\t\0 é😀\ud800',
  ...[
    ' . ',
    ':-',
    '?-',
    '->',
    '^^',
    '"""',
    '//',
    '?_',
    '_:',
    '\\u',
    '\\U00110000',
    'not ',
    'false',
    'exists ',
    '1e',
    'constructor',
    '__proto__',
  ],
  ...[
    '@prefix ',
    '@import "a.dl" .',
    '@base ',
    '@ondemand ',
    '@toString ',
    '<a>',
    '<//[>',
    '[]',
    '$term',
    '$distinct',
    'isa',
    'data',
  ],
];

const edit = fc.tuple(fc.nat(999), fc.nat(4), fc.constantFrom('', ...FRAGMENTS));

export const mutatedRules = fc
  .tuple(
    fc.array(fc.constantFrom(...STATEMENTS), { minLength: 1, maxLength: 3 }),
    fc.array(edit, { maxLength: 4 }),
  )
  .map(([statements, edits]) =>
    edits.reduce((text, [place, cut, fragment]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + fragment + text.slice(at + cut);
    }, statements.join('\n')),
  );

function checkDiagnostic(diagnostic: Diagnostic): void {
  const { severity, sourceLine = '', column = Infinity } = diagnostic;
  ok(severity === 'note' || column <= sourceLine.length + 1, 'the caret is outside its line');
  ok(!/[^\P{Cc}\n]|undefined/u.test(formatDiagnostic(diagnostic)), 'the message is not plain text');
}

function orDiagnostics<Result>(parse: () => Result): Result | undefined {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    error.diagnostics.forEach(checkDiagnostic);
    return undefined;
  }
}

const abbreviate = abbreviator(withStandardPrefixes());

export function checkRules(text: string): void {
  orDiagnostics(() => parseBody(text, 'query', new Map()));
  const program = orDiagnostics(() =>
    loadProgram([{ name: 'fuzz.dl', text }], { report: checkDiagnostic }),
  );
  for (const rule of program?.rules.filter(({ location }) => location?.file === 'fuzz.dl') ?? []) {
    const printed = printRule(rule, abbreviate);
    const again = loadProgram([{ name: 'again.dl', text: printed }]).rules.map((parsed) =>
      printRule(parsed, abbreviate),
    );
    deepStrictEqual(
      again.join().replace(/_:(d\d+_)+/g, '_:'),
      printed.replace(/_:(d\d+_)+/g, '_:'),
    );
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [seconds = 10, seed = 1] = process.argv.slice(2).map(Number);
  const options = {
    seed,
    numRuns: Number.MAX_SAFE_INTEGER,
    interruptAfterTimeLimit: seconds * 1000,
  };
  const run = fc.check(fc.property(mutatedRules, checkRules), options);
  if (run.failed) throw new Error(fc.defaultReportMessage(run), { cause: run.errorInstance });
  console.log(`${run.numRuns} inputs, no fault (seed ${seed})`);
}

import test from 'ava';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, linesOf, ROOT, shell, start } from '../cli/support.js';

const PINNED = join(ROOT, 'test/released/pinned');
const read = (name: string) => readFileSync(join(PINNED, name), 'utf8');
const RECORDED = JSON.parse(read('recorded.json'));

/** The keys whose values are results, and not wording. */
const RESULTS = /\.(verdict|regime|consistent|count|proves|witness\..*|(triples|rows)(\[\])*)$/;

/** Each path into a document, with its value if that is a result, and else its type. */
function* claimsOf(value: unknown, path = ''): Iterable<string> {
  if (Array.isArray(value)) for (const item of value) yield* claimsOf(item, `${path}[]`);
  else if (typeof value === 'object' && value !== null)
    for (const [key, member] of Object.entries(value)) yield* claimsOf(member, `${path}.${key}`);
  else yield `${path} = ${RESULTS.test(path) || value === null ? value : typeof value}`;
}

const sorted = (text: string) => linesOf(text).sort();

const COMPARISONS = {
  'verdicts.sh': (t, now, then) => t.is(linesOf(now)[0], linesOf(then)[0]),
  'rows.sh': (t, now, then) => t.deepEqual(sorted(now), sorted(then)),
  'json.sh': (t, now, then) => {
    const kept = new Set(claimsOf(JSON.parse(now)));
    t.deepEqual(
      [...claimsOf(JSON.parse(then))].filter((claim) => !kept.has(claim)),
      [],
    );
  },
};

for (const [script, compare] of Object.entries(COMPARISONS)) {
  for (const line of linesOf(read(script))) {
    test.serial(line, async (t) => {
      const env = { OUT: folderWith(t) };
      const { status, stdout, stderr } = await shell(line, { cwd: PINNED, env });
      t.is(status, RECORDED[line].status, stderr);
      t.notRegex(stderr, /internal error/);
      compare(t, stdout, RECORDED[line].stdout);
    });
  }
}

test('the library program prints what it did', async (t) => {
  const { stdout, stderr } = await start(process.execPath, ['program.mjs'], { cwd: PINNED }).ended;
  t.deepEqual(sorted(stdout), sorted(read('program.out')), stderr);
});

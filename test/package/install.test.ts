// Installs the package as a user would, which needs the npm registry.
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ava from 'ava';
import { folderWith, linesOf, ROOT, start, TURTLE } from '../cli/support.js';
import { programsOfManual } from '../docs/pages.js';

const test = ava.serial;
const { dependencies, devDependencies } = JSON.parse(
  readFileSync(join(ROOT, 'package.json'), 'utf8'),
);

const PROJECT = {
  'package.json': JSON.stringify({ name: 'consumer', private: true, type: 'module' }),
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, module: 'NodeNext', target: 'ES2022' },
  }),
  ...programsOfManual(),
  'data.ttl': `${TURTLE}ex:tom a ex:Cat . ex:Cat rdfs:subClassOf ex:Animal .`,
  'goal.jsonld': JSON.stringify({ '@id': '_:who', '@type': 'http://example.org/Animal' }),
  'names.rq': `PREFIX ex: <http://example.org/>
    SELECT ?who (COUNT(?name) AS ?names) {
      ?who a ?kind OPTIONAL { ?who ex:name ?name } FILTER(REGEX(STR(?kind), 'Animal$'))
    } GROUP BY ?who`,
  'main.ts': `
    import { createReadStream, readFileSync } from 'node:fs';
    import { load, type Entailment, type Model } from 'psilog';

    const model: Model = await load({ text: createReadStream('data.ttl') }, { regime: 'rdfs' });
    const { verdict, witness }: Entailment = await model.entails({ text: readFileSync('goal.jsonld'), format: 'jsonld' });
    // @ts-expect-error The verdicts are typed.
    if (verdict === 'maybe') throw new Error();
    console.log(verdict, witness?.get('_:who')?.value);`,
};

async function run(cwd: string, program: string, ...args: string[]) {
  const { status, stdout, stderr } = await start(program, args, { cwd, input: '' }).ended;
  if (status !== 0)
    throw new Error(`${program} ${args.join(' ')} exited with ${status}\n${stdout}${stderr}`);
  return stdout;
}

/** A git repository of the checkout's files as they are now, with nothing built. */
async function repository(t) {
  const folder = folderWith(t);
  const files = linesOf(
    await run(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard'),
  );
  for (const file of files)
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  await run(folder, 'git', 'init', '--quiet');
  await run(folder, 'git', 'add', '.');
  await run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.org',
    'commit',
    '--quiet',
    '--no-gpg-sign',
    '-m',
    'Copy',
  );
  return folder;
}

async function installAndUse(t, specifier: string) {
  const cwd = folderWith(t, PROJECT);
  const tools = ['typescript', '@types/node', 'n3', '@types/n3'].map(
    (name) => `${name}@${devDependencies[name] ?? dependencies[name]}`,
  );
  await run(
    cwd,
    'npm',
    'install',
    '--engine-strict',
    '--no-audit',
    '--no-fund',
    '--prefer-offline',
    specifier,
    ...tools,
  );
  t.false(existsSync(join(cwd, 'node_modules/@comunica')));
  t.regex(
    await run(cwd, 'node_modules/.bin/psilog', 'entails', 'data.ttl', '--goal', 'goal.jsonld'),
    /^entailed\n/,
  );
  t.is(
    await run(cwd, 'node_modules/.bin/psilog', 'query', 'data.ttl', '--sparql', 'names.rq'),
    '?who\t?names\n<http://example.org/tom>\t"0"^^<http://www.w3.org/2001/XMLSchema#integer>\n',
  );
  await run(cwd, 'node_modules/.bin/tsc');
  t.is(await run(cwd, process.execPath, 'main.js'), 'entailed http://example.org/tom\n');
}

test('a fresh copy runs the demo, and its tarball holds the manual and works when installed', async (t) => {
  const copy = await repository(t);
  await run(copy, 'npm', 'ci', '--engine-strict', '--no-audit', '--no-fund', '--prefer-offline');
  t.regex(await run(copy, 'npm', 'run', 'demo'), /^not-entailed$[^]*^entailed$/m);
  const [{ filename, files }] = JSON.parse(await run(copy, 'npm', 'pack', '--json', '--silent'));
  const paths = files.map(({ path }) => path);
  t.deepEqual(paths.filter((path) => !/^(dist|axioms|docs|examples|grammar)\//.test(path)).sort(), [
    'LICENSE',
    'README.md',
    'package.json',
  ]);
  for (const path of [
    'axioms/rdfs.dl',
    'docs/images/playground.png',
    'examples/family.ttl',
    'dist/types/index.d.ts',
    'dist/index.js.map',
    'dist/psilog.js.map',
    'dist/THIRD-PARTY-LICENSES.txt',
  ])
    t.true(paths.includes(path), path);
  await installAndUse(t, join(copy, filename));
});

test('the package works when installed from a git URL', async (t) => {
  await installAndUse(t, `git+${pathToFileURL(await repository(t))}`);
});

// Installs the SPARQL clients of test/server/clients.test.ts into .clients, unless they are there already.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('../.clients', import.meta.url));
const NPM = {
  dependencies: { '@comunica/query-sparql': '5.4.1' },
  // Later versions need a later Node than 20.
  overrides: { 'graphql-to-sparql': '6.0.0', undici: '^7' },
};
const PYPI = ['SPARQLWrapper==2.0.0', 'rdflib==7.1.4'];
const INSTALLED = 'installed.json';

const run = (program, ...args) => execFileSync(program, args, { stdio: 'inherit' });
const wanted = JSON.stringify([NPM, PYPI]);

mkdirSync(FOLDER, { recursive: true });
process.chdir(FOLDER);
if (!existsSync(INSTALLED) || readFileSync(INSTALLED, 'utf8') !== wanted) {
  try {
    writeFileSync('package.json', JSON.stringify({ private: true, ...NPM }));
    run(
      'npm',
      'install',
      '--prefix',
      '.',
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    );
    run('python3', '-m', 'venv', 'python');
    run(
      'python/bin/python',
      '-m',
      'pip',
      'install',
      '--quiet',
      '--disable-pip-version-check',
      ...PYPI,
    );
  } catch (error) {
    console.error(`Could not install the clients into .clients: ${error.message}`);
    process.exit(1);
  }
  writeFileSync(INSTALLED, wanted);
}

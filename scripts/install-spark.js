// Installs spark/requirements.txt into .venv, unless it is there already.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const REQUIREMENTS = 'spark/requirements.txt';
const INSTALLED = '.venv/installed.txt';

const wanted = readFileSync(REQUIREMENTS, 'utf8');
if (!existsSync(INSTALLED) || readFileSync(INSTALLED, 'utf8') !== wanted) {
  try {
    execFileSync('python3', ['-m', 'venv', '.venv'], { stdio: 'inherit' });
    execFileSync(
      '.venv/bin/python',
      ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', REQUIREMENTS],
      {
        stdio: 'inherit',
      },
    );
  } catch (error) {
    console.error(`Could not install ${REQUIREMENTS} into .venv: ${error.message}`);
    process.exit(1);
  }
  writeFileSync(INSTALLED, wanted);
}

import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
/** `npm test` builds it first. */
export const PSILOG = join(ROOT, 'dist/psilog.js');

export const TURTLE =
  '@prefix ex: <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n';
export const RULES = '@prefix ex: <http://example.org/> .\n';

/** A folder with these files, which is removed after the test. */
export function folderWith(t, files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'psilog test '));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

interface Settings {
  cwd?: string;
  input?: string | Uint8Array;
  env?: Record<string, string>;
}

export interface Outcome {
  status: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
}

/** Starts a program with no setting of colour. Without `input`, its standard input stays open. */
export function start(program: string, args: string[], { cwd = ROOT, input, env }: Settings = {}) {
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, ...env },
  });
  const text = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (chunk) => (text[name] += chunk));
  // The program may end without reading it.
  child.stdin.on('error', () => {});
  if (input !== undefined) child.stdin.end(input);
  const ended = new Promise<Outcome>((resolve, reject) =>
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...text })),
  );
  return { child, ended };
}

/** A string is split at its spaces. */
export function psilog(args: string | string[], settings?: Settings): Promise<Outcome> {
  return start(
    process.execPath,
    [PSILOG, ...(typeof args === 'string' ? args.split(' ') : args)],
    settings,
  ).ended;
}

/** A line of shell in which `psilog` is the built command. */
export function shell(line: string, settings?: Settings): Promise<Outcome> {
  const env = { ...settings?.env, TEST_NODE: process.execPath, TEST_PSILOG: PSILOG };
  return start('sh', ['-c', `psilog() { "$TEST_NODE" "$TEST_PSILOG" "$@"; }\n${line}`], {
    ...settings,
    env,
  }).ended;
}

export const linesOf = (text: string) => text.split('\n').filter(Boolean);

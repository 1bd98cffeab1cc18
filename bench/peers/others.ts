// The other systems, each on psilog's own export where it has one. One that is not installed is left out.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { loadProgram } from '../../src/embedding/regimes.js';
import { isAtom, type Atom } from '../../src/logic/atom.js';
import { isMolecule } from '../../src/logic/molecule.js';
import { termKey } from '../../src/logic/term.js';
import { psilog, ROOT, run, settings, succeeds, type Contender } from '../measure.js';
import { fileOf, WORK } from '../workloads/files.js';

const VENV_PYTHON = `${WORK}/venv/bin/python`;
const PYTHON = process.env.PYTHON ?? (existsSync(VENV_PYTHON) ? VENV_PYTHON : 'python3');

export const n3Parser = (data: string): Contender => ({
  name: 'N3.js, only parsing',
  command: [process.execPath, `${ROOT}bench/peers/n3-count.js`, data],
});

/** It gets the rules and facts of `rdfs` that need no built-in predicate, so its closure is a little smaller. */
export function n3Reasoner(data: string): Contender[] {
  if (settings.quick) return [];
  const triples = (atoms: readonly Atom[]): string =>
    atoms
      .map(({ args }) => `${args.map((term) => termKey(term).replace('?_#', '?any')).join(' ')} .`)
      .join(' ');
  const rules = loadProgram(['rdfs']).rules.filter(
    ({ head, body }) =>
      head.length > 0 && body.every((condition) => isAtom(condition) && isMolecule(condition)),
  );
  const lines = rules.map(({ head, body }) =>
    body.length === 0
      ? triples(head)
      : `{ ${triples(body.filter(isAtom))} } => { ${triples(head)} } .`,
  );
  const program = fileOf('rdfs.n3', [...lines]);
  return [
    {
      name: 'N3.js Reasoner',
      command: [process.execPath, `${ROOT}bench/peers/n3-reasoner.js`, data, program],
      once: true,
    },
  ];
}

export function clingo(name: string, args: readonly string[], expect: string): Contender[] {
  if (settings.quick || settings.runs === 0 || !succeeds('clingo', '--version')) return [];
  const path = `${WORK}/export-${name}.lp`;
  run(psilog('export', ...args, '--to', 'clingo', '-o', path));
  const program = readFileSync(path, 'utf8').replace(/^#show.*/gm, '');
  writeFileSync(
    path,
    `${program}size(N) :- N = #count { S, P, O : data(S, P, O) }.\n#show size/1.\n`,
  );
  return [
    {
      name: 'clingo',
      command: ['clingo', path],
      answer: (output) => /size\((\d+)\)/.exec(output)?.[1],
      expect,
      once: true,
    },
  ];
}

/** With more arguments, it goes on to run queries. */
export function oxigraph(closure: string): Contender[] {
  const command = [PYTHON, `${ROOT}bench/peers/oxigraph.py`, closure];
  return succeeds(PYTHON, '-c', 'import pyoxigraph')
    ? [{ name: 'Oxigraph, only loading the closure', command }]
    : [];
}

export function owlPeer(name: 'reasonable' | 'owlrl', data: string, ...out: string[]): Contender[] {
  return !settings.quick && succeeds(PYTHON, '-c', `import ${name}`)
    ? [{ name, command: [PYTHON, `${ROOT}bench/peers/owl.py`, name, data, ...out], once: true }]
    : [];
}

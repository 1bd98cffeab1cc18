// The other systems, each on psilog's own export where it has one. One that is not installed is left out.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { loadProgram } from '../src/embedding/regimes.js';
import { isAtom, type Atom } from '../src/logic/atom.js';
import { isMolecule } from '../src/logic/molecule.js';
import { termKey } from '../src/logic/term.js';
import { psilog, ROOT, run, succeeds, type Contender } from './measure.js';
import { fileOf, WORK } from './workloads.js';

const PYTHON = process.env.PYTHON ?? 'python3';

export const n3Parser = (data: string): Contender => ({
  name: 'N3.js, only parsing',
  command: [process.execPath, `${ROOT}bench/peers/n3-count.js`, data],
});

/** It gets the rules and facts of `rdfs` that need no built-in predicate, so its closure is a little smaller. */
export function n3Reasoner(data: string): Contender {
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
  return {
    name: 'N3.js Reasoner',
    command: [
      process.execPath,
      `${ROOT}bench/peers/n3-reasoner.js`,
      data,
      fileOf('rdfs.n3', lines.toArray()),
    ],
    once: true,
  };
}

/** Compiling takes about half a minute, so a program is compiled once. */
function compiled(program: string): string {
  const binary = `${WORK}/souffle-${createHash('sha256').update(program).digest('hex').slice(0, 12)}`;
  if (!existsSync(binary)) {
    writeFileSync(`${binary}.dl`, program);
    run(['souffle', '-j2', '-o', binary, `${binary}.dl`]);
  }
  return binary;
}

/** The program, which prints the size of `relation` and writes nothing, and then the same with only its loading. */
export function souffle(
  name: string,
  args: readonly string[],
  relation: string,
  expect?: string,
): Contender[] {
  if (!succeeds('souffle', '--version')) return [];
  const folder = `${WORK}/export-${name}`;
  rmSync(folder, { recursive: true, force: true });
  run(psilog('export', ...args, '--to', 'souffle', '-o', folder));
  const lines = readFileSync(`${folder}/program.dl`, 'utf8')
    .split('\n')
    .filter((line) => !/^\.(output|printsize)|^\/\//.test(line));
  const loading = lines
    .filter((line) => /^\.(decl|input)/.test(line))
    .flatMap((line) =>
      line.startsWith('.input') ? [line, line.replace('.input', '.printsize')] : line,
    );
  const command = (program: readonly string[]): string[] => [
    compiled(`${program.join('\n')}\n`),
    '-j2',
    '-F',
    folder,
  ];
  return [
    {
      name: 'Soufflé, compiled',
      command: command([...lines, `.printsize ${relation}`]),
      answer: /\t(\d+)/,
      expect,
    },
    { name: 'Soufflé, only loading', command: command(loading) },
  ];
}

export function clingo(name: string, args: readonly string[], expect: string): Contender[] {
  if (!succeeds('clingo', '--version')) return [];
  const path = `${WORK}/export-${name}.lp`;
  run(psilog('export', ...args, '--to', 'clingo', '-o', path));
  const program = readFileSync(path, 'utf8').replace(/^#show.*/gm, '');
  writeFileSync(
    path,
    `${program}size(N) :- N = #count { S, P, O : data(S, P, O) }.\n#show size/1.\n`,
  );
  return [
    { name: 'clingo', command: ['clingo', path], answer: /size\((\d+)\)/, expect, once: true },
  ];
}

export function owlPeer(name: 'reasonable' | 'owlrl', data: string, ...out: string[]): Contender[] {
  return succeeds(PYTHON, '-c', `import ${name}`)
    ? [{ name, command: [PYTHON, `${ROOT}bench/peers/owl.py`, name, data, ...out], once: true }]
    : [];
}

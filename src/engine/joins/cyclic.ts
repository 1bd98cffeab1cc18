import { isSlot, type Pattern } from './clause.js';

/** Whether the atoms have no join tree: the reduction of Graham, Yu and Özsoyoğlu leaves some. */
export function isCyclic(atoms: readonly Pattern[]): boolean {
  const left = atoms.map(({ args }) => args.filter(isSlot));
  // An ear is an atom whose shared variables all lie in one other atom.
  const isEar = (atom: number[]): boolean => {
    const others = left.filter((other) => other !== atom);
    const shared = atom.filter((slot) => others.some((other) => other.includes(slot)));
    return others.some((other) => shared.every((slot) => other.includes(slot)));
  };
  for (let ear = left.findIndex(isEar); ear >= 0; ear = left.findIndex(isEar)) left.splice(ear, 1);
  return left.length > 1;
}

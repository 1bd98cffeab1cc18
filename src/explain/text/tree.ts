import type { ProofStep } from '../../verify/proof.js';
import { conclusionInWords, groundInWords, type Style } from './wording.js';

const DEEPEST_TREE = 20;
const LONGEST_TREE = 150;

const isPrivate = ({ kind, predicate }: ProofStep): boolean =>
  kind === 'rule' && predicate?.[0] === '_';

/** A step's premises. Under a private predicate, those of the private steps that it rests on take their place. */
function childrenOf(
  parent: ProofStep,
  steps: readonly ProofStep[],
): { children: readonly number[]; folded: number } {
  if (!isPrivate(parent)) return { children: parent.premises, folded: 0 };
  const reached = new Set(parent.premises);
  for (const number of reached)
    if (isPrivate(steps[number - 1]))
      steps[number - 1].premises.forEach((premise) => reached.add(premise));
  const children = [...reached]
    .filter((number) => !isPrivate(steps[number - 1]))
    .sort((left, right) => left - right);
  return { children, folded: reached.size - children.length };
}

/** The steps that only take a class expression or a list apart. Its text says as much. */
function spellingSteps(steps: readonly ProofStep[], { isSpelledOut }: Style): Set<number> {
  const spelling = new Set<number>();
  for (const step of steps) {
    const { kind, triple, premises } = step;
    const spells =
      kind === 'input'
        ? triple !== undefined && isSpelledOut?.(triple)
        : (isPrivate(step) || kind === 'same-value') &&
          premises.length > 0 &&
          premises.every((premise) => spelling.has(premise));
    if (spells) spelling.add(step.step);
  }
  return spelling;
}

/** A proof as a tree of text, and the steps that are in it. Undefined where that would be too large to read. */
export function treeOf(
  steps: readonly ProofStep[],
  style: Style,
): { lines: string[]; shown: Set<ProofStep> } | undefined {
  const { show, dim = String } = style;
  const spelling = spellingSteps(steps, style);
  // A goal that is one fact adds nothing to that fact's proof.
  const stepAt = (number: number): ProofStep => {
    const step = steps[number - 1];
    const only =
      step.kind === 'goal' && step.premises.length === 1 ? steps[step.premises[0] - 1] : step;
    return conclusionInWords(only, show) === conclusionInWords(step, show) ? only : step;
  };
  const lines: string[] = [];
  const shown = new Set<ProofStep>();
  for (
    const stack = [{ step: stepAt(steps.length), branch: '', stem: '', depth: 0 }];
    stack.length > 0;
  ) {
    const { step, branch, stem, depth } = stack.pop()!;
    const repeated = shown.has(step) && step.premises.length > 0;
    const { children: all, folded } = repeated
      ? { children: [], folded: 0 }
      : childrenOf(step, steps);
    const children = step.kind === 'rule' ? all.filter((child) => !spelling.has(child)) : all;
    const ground = repeated
      ? '(see above)'
      : groundInWords(step) +
        (folded === 0 ? '' : ` and ${folded} more step${folded === 1 ? '' : 's'}`);
    shown.add(step);
    lines.push(`${dim(branch)}${conclusionInWords(step, show)}  ${dim(ground)}`);
    if (depth > DEEPEST_TREE || lines.length + children.length > LONGEST_TREE) return undefined;
    for (const [place, child] of children.toReversed().entries()) {
      stack.push({
        step: stepAt(child),
        branch: stem + (place === 0 ? '└─ ' : '├─ '),
        stem: stem + (place === 0 ? '   ' : '│  '),
        depth: depth + 1,
      });
    }
  }
  return { lines, shown };
}

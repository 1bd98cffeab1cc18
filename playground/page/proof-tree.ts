// A proof as nested disclosure widgets. Steps are shared, so the whole tree may be exponential: a branch is built when it opens.
import type { Step } from '../protocol.js';
import { button, element } from './dom.js';
import { painted } from './syntax.js';

const OPEN_AT_FIRST = 24;
const PREMISES_AT_ONCE = 100;
/** Of a rule. It stands beside the conclusion already. */
const LABEL = /^\[.*?\] /;

interface Branch {
  readonly item: HTMLElement;
  readonly step: Step;
  /** Gives the branches that it built, which is none the second time. */
  readonly open: () => Branch[];
}

function statementOf({ conclusion, ground, rule }: Step): HTMLElement[] {
  const label = ground.replace(/^\((.*)\)$/, '$1').replace(/^\[(.*?)\]/, '$1');
  return [
    painted(conclusion),
    element('span', { class: rule === undefined ? 'ground' : 'ground by-rule' }, label),
  ];
}

function appendPremises(
  list: HTMLElement,
  premises: readonly number[],
  steps: readonly Step[],
): Branch[] {
  const branches = premises
    .slice(0, PREMISES_AT_ONCE)
    .map((premise) => branchOf(steps[premise], steps));
  list.append(...branches.map(({ item }) => item));
  const rest = premises.slice(PREMISES_AT_ONCE);
  if (rest.length === 0) return branches;
  const showRest = (): void => {
    more.remove();
    const { item } = appendPremises(list, rest, steps)[0];
    item.tabIndex = -1;
    item.focus();
  };
  const more = element(
    'li',
    {},
    element(
      'div',
      { class: 'statement' },
      button(`${rest.length} more`, showRest, { class: 'link' }),
    ),
  );
  list.append(more);
  return branches;
}

function branchOf(step: Step, steps: readonly Step[]): Branch {
  if (step.premises.length === 0)
    return {
      step,
      item: element('li', {}, element('div', { class: 'statement' }, ...statementOf(step))),
      open: () => [],
    };
  const details = element(
    'details',
    {},
    element('summary', { class: 'statement' }, ...statementOf(step)),
  );
  const open = (): Branch[] => {
    details.open = true;
    if (details.childElementCount > 1) return [];
    const list = element('ul');
    details.append(
      ...(step.rule === undefined
        ? []
        : [element('p', { class: 'rule' }, painted(step.rule.replace(LABEL, '')))]),
      list,
    );
    return appendPremises(list, step.premises, steps);
  };
  details.addEventListener('toggle', () => details.open && open());
  return { step, item: element('li', {}, details), open };
}

/** The top of the tree starts open, each step only where it first occurs. */
export function proofTree(steps: readonly Step[], root: number): HTMLElement {
  const queue = [branchOf(steps[root], steps)];
  const opened = new Set<Step>();
  for (const { step, open } of queue) {
    if (opened.size === OPEN_AT_FIRST) break;
    if (step.premises.length === 0 || opened.has(step)) continue;
    opened.add(step);
    queue.push(...open());
  }
  return element('ul', { class: 'tree', 'aria-label': 'Proof' }, queue[0].item);
}

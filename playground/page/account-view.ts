// A verdict, or one row, with its proof or its reason.
import type { Verification } from '../../src/index.js';
import type { Account, Section } from '../protocol.js';
import { element } from './dom.js';
import { proofTree } from './proof-tree.js';
import { painted } from './syntax.js';

const LINES_SHOWN = 200;

const CLAIMS: Readonly<Record<Account['verdict'], string>> = {
  entailed: 'the data entails the goal',
  'not-entailed': 'the data does not entail the goal',
  consistent: 'the data is consistent',
  inconsistent: 'the data is inconsistent',
  unknown: 'the answer is unknown',
};

export function sectionOf({ title, lines }: Section): HTMLElement {
  if (lines.length === 0) return element('p', { class: 'remark' }, title);
  const items = lines.slice(0, LINES_SHOWN).map((line) => element('li', {}, painted(line)));
  if (lines.length > LINES_SHOWN)
    items.push(element('li', {}, `… and ${lines.length - LINES_SHOWN} more`));
  return element(
    'section',
    { class: 'finding' },
    element('h4', {}, title.replace(/:$/, '')),
    element('ul', {}, ...items),
  );
}

function checkerLine(verification: Verification | undefined): HTMLElement {
  if (verification?.verdict === 'accepted')
    return element(
      'p',
      { class: 'checked' },
      'The proof checker, which shares no reasoning code with the engine, accepts every step.',
    );
  const finding =
    verification?.verdict === 'rejected' ? 'rejects this proof' : 'could not check this proof';
  return element(
    'p',
    { class: 'remark' },
    `The proof checker ${finding}: ${verification?.reason ?? 'it reached a limit'}.`,
  );
}

export function proofView({ sections, proof }: Account): HTMLElement[] {
  return [
    ...(proof ? [proofTree(proof.steps, proof.root)] : []),
    ...sections.map(sectionOf),
    ...(proof ? [checkerLine(proof.verification)] : []),
  ];
}

export function accountView(account: Account, regime: string): HTMLElement {
  const { verdict, consistent } = account;
  const claim =
    verdict === 'entailed' && consistent === false
      ? 'the data is inconsistent, so it entails any goal'
      : CLAIMS[verdict];
  return element(
    'div',
    { class: 'account' },
    element('h3', {}, `Under ${regime}, ${claim}.`),
    ...proofView(account),
  );
}

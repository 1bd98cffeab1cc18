// What each tab shows for one regime.
import { decoded, moleculesOf, regimeText, TARGETS } from '../../src/library/internal.js';
import type { Detail, Inquiry, Listing } from '../protocol.js';
import { verdictAccount } from './account.js';
import { faultsOf } from './faults.js';
import { diagnosticsOf, limited, sessionOf } from './question.js';
import { answersOf, caveatsOf, relationOf } from './tables.js';

async function joined(chunks: AsyncIterable<Uint8Array | string>): Promise<string> {
  let text = '';
  for await (const chunk of decoded(chunks)) text += chunk;
  return text;
}

async function inferred(question: Inquiry): Promise<Listing> {
  const { regime } = question;
  const session = await sessionOf(question, regime);
  const closure = await session.closure(
    { inferred: true, brief: true, despiteClashes: true },
    limited(),
  );

  const caption = [
    `${closure.size.toLocaleString('en')} new ${closure.size === 1 ? 'triple' : 'triples'} under ${regime}, leaving out the trivial ones.`,
    ...caveatsOf(closure.status),
  ];
  return {
    kind: 'listing',
    caption: caption.join(' '),
    file: 'inferred.ttl',
    text: await joined(closure.write('turtle')),
  };
}

async function molecules(question: Inquiry): Promise<Listing> {
  const { facts, goal } = moleculesOf(await sessionOf(question, question.regime));
  const lines = [
    '% The data.',
    ...facts,
    ...(goal === undefined ? [] : ['', '% The goal. Its blank nodes are variables.', goal]),
  ];
  return {
    kind: 'listing',
    caption: 'The embedding in F-Logic: s[p -> o] is a triple, and s : c a typing.',
    file: 'molecules.dl',
    text: `${lines.join('\n')}\n`,
  };
}

async function axioms({ regime }: Inquiry): Promise<Listing> {
  return {
    kind: 'listing',
    caption: `The rules that define ${regime}.`,
    file: `${regime}.dl`,
    text: regimeText(regime),
  };
}

async function exported(question: Inquiry): Promise<Listing> {
  const { regime, view: target } = question;
  const session = await sessionOf(question, regime);
  const caption = [
    `Under ${regime}, as ${TARGETS[target].summary}.`,
    ...(question.domain === undefined ? [] : ['The finite domain is left out.']),
  ];
  const [{ name, chunks }] = await session
    .export(target, {}, limited())
    .catch(async (error: unknown) => {
      // A target that refuses only the goal still has the rest to show.
      caption.push(`The goal is left out: ${diagnosticsOf(error)[0].message}.`);
      return (await sessionOf({ ...question, goal: '' }, regime)).export(target, {}, limited());
    });
  return { kind: 'listing', caption: caption.join(' '), file: name, text: await joined(chunks) };
}

const VIEWS = new Map<string, (inquiry: Inquiry) => Promise<Detail>>([
  ['proof', verdictAccount],
  ['query', answersOf],
  ['tables', relationOf],
  ['clashes', faultsOf],
  ['inferred', inferred],
  ['molecules', molecules],
  ['axioms', axioms],
]);

export const detailOf = (inquiry: Inquiry): Promise<Detail> =>
  (VIEWS.get(inquiry.view) ?? exported)(inquiry);

// What each tab shows for one regime.
import { decoded, moleculesOf, regimeText, TARGETS } from '../../src/library/internal.js';
import type { Detail, Jobs, Listing, Question } from '../protocol.js';
import { accountOf } from './account.js';
import { diagnosticsOf, limited, sessionOf } from './question.js';

async function joined(chunks: AsyncIterable<Uint8Array | string>): Promise<string> {
  let text = '';
  for await (const chunk of decoded(chunks)) text += chunk;
  return text;
}

async function inferred(question: Question, regime: string): Promise<Listing> {
  const session = await sessionOf(question, regime);
  const closure = await session.closure(
    { inferred: true, trim: true, despiteClashes: true },
    limited(),
  );
  const { consistent, incomplete } = closure.status;
  const caption = [
    `${closure.size.toLocaleString('en')} new ${closure.size === 1 ? 'triple' : 'triples'} under ${regime}, leaving out the trivial ones.`,
    ...(consistent === false
      ? ['The data is inconsistent, so it entails any triple: these are what the rules derive.']
      : []),
    ...(incomplete === undefined ? [] : [`Some may be missing: ${incomplete}`]),
  ];
  return {
    kind: 'listing',
    caption: caption.join(' '),
    file: 'inferred.ttl',
    text: await joined(closure.write('turtle')),
  };
}

async function molecules(question: Question, regime: string): Promise<Listing> {
  const { facts, goal } = moleculesOf(await sessionOf(question, regime));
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

async function axioms(_: Question, regime: string): Promise<Listing> {
  return {
    kind: 'listing',
    caption: `The rules that define ${regime}.`,
    file: `${regime}.dl`,
    text: regimeText(regime),
  };
}

async function exported(question: Question, regime: string, target: string): Promise<Listing> {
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

const VIEWS: Readonly<Record<string, (question: Question, regime: string) => Promise<Detail>>> = {
  proof: accountOf,
  inferred,
  molecules,
  axioms,
};

export async function detailOf({
  question,
  regime,
  view,
}: Jobs['detail']['request']): Promise<Detail> {
  try {
    return await (Object.hasOwn(VIEWS, view)
      ? VIEWS[view](question, regime)
      : exported(question, regime, view));
  } catch (error) {
    return { kind: 'refusal', diagnostics: diagnosticsOf(error) };
  }
}

// What each tab shows for one regime.
import { regimeText } from '../../src/embedding/regimes.js';
import { TARGETS } from '../../src/export/export.js';
import { textRows } from '../../src/library/rows.js';
import { atom } from '../../src/logic/atom.js';
import { DATA } from '../../src/logic/molecule.js';
import { abbreviator } from '../../src/logic/prefixes.js';
import { constant } from '../../src/logic/term.js';
import { printCondition, printGoal } from '../../src/parser/print.js';
import type { Detail, Jobs, Listing, Question } from '../protocol.js';
import { accountOf } from './account.js';
import { diagnosticsOf, goalOf, LIMITS, modelOf, partsOf } from './question.js';

async function joined(chunks: AsyncIterable<string>): Promise<string> {
  let text = '';
  for await (const chunk of chunks) text += chunk;
  return text;
}

async function inferred(question: Question, regime: string): Promise<Listing> {
  const closure = await (
    await modelOf(question, regime)
  ).closure({ ...LIMITS, inferred: true, trim: true, despiteClashes: true });
  const caption = [
    `${closure.size.toLocaleString('en')} new ${closure.size === 1 ? 'triple' : 'triples'} under ${regime}, leaving out the trivial ones.`,
    ...(closure.consistent === false
      ? ['The data is inconsistent, so it entails any triple: these are what the rules derive.']
      : []),
    ...(closure.incomplete === undefined ? [] : [`Some may be missing: ${closure.incomplete}`]),
  ];
  return {
    kind: 'listing',
    caption: caption.join(' '),
    file: 'inferred.ttl',
    text: await joined(closure.serialize('turtle')),
  };
}

async function molecules(question: Question, regime: string): Promise<Listing> {
  const {
    problems: [{ graph }],
    prefixes,
    goal,
  } = await partsOf(question, regime);
  const abbreviate = abbreviator(prefixes);
  const facts = Array.from(
    textRows(graph.triples, graph.dictionary),
    (row) => `${printCondition({ ...atom(DATA), args: row.map(constant) }, abbreviate)} .`,
  );
  const lines = [
    '% The data.',
    ...facts,
    ...(goal?.length
      ? ['', '% The goal. Its blank nodes are variables.', printGoal(goal, abbreviate)]
      : []),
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
  // A goal that cannot be read is an error, and not one to leave out.
  await partsOf(question, regime);
  const model = await modelOf(question, regime);
  const caption = [
    `Under ${regime}, as ${TARGETS[target].summary}.`,
    ...(question.domain === undefined ? [] : ['The finite domain is left out.']),
  ];
  const [{ name, chunks }] = await model
    .export(target, { ...LIMITS, goal: goalOf(question) })
    .catch((error: unknown) => {
      // A target that refuses only the goal still has the rest to show.
      caption.push(`The goal is left out: ${diagnosticsOf(error)[0].message}.`);
      return model.export(target, LIMITS);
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

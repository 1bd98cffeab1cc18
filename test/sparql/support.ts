import { prepareSparql, runSparql } from '../../src/sparql/query.js';
import { PREFIXES } from '../support/problems.js';

export async function rowsOf(result) {
  const rows = [];
  for await (const batch of result.batches) rows.push(...batch);
  return rows;
}

export const prepared = (text, report?) =>
  prepareSparql({ text, name: 'q.rq', prefixes: PREFIXES }, report);

export const run = async (reasoner, text, options?, budget?) =>
  runSparql(reasoner, await prepared(text), options, budget);

const short = (text = '-') =>
  text
    .replace(/<http:\/\/example.org\/(.*?)>/, ':$1')
    .replace(/\^\^<.*#integer>/, '')
    .replace('_:f0_', '_:');

/** A boolean, or the rows as sorted lines of short terms. */
export async function shown(result) {
  return result.form === 'boolean'
    ? result.value
    : (await rowsOf(result)).map((row) => row.map(short).join(' ')).sort();
}

export const answer = async (...args: Parameters<typeof run>) => shown(await run(...args));

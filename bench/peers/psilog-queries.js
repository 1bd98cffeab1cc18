// psilog-queries.js LIBRARY DATA REGIME PASSES QUERY...: derives the closure, and then runs the
// queries in turn, PASSES times. Prints each run's rows and seconds as JSON, pass by pass.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const [library, data, regime, passes, ...paths] = process.argv.slice(2);
const { load } = await import(pathToFileURL(library).href);
const model = await load({ text: readFileSync(data), name: data }, { regime });
await model.closure();

async function timed(query) {
  const start = performance.now();
  const rows = [];
  for await (const row of await model.sparql(query)) rows.push(row);
  return { rows: rows.length, seconds: (performance.now() - start) / 1000 };
}

const queries = paths.map((path) => readFileSync(path, 'utf8'));
const results = [];
while (results.length < Number(passes)) {
  const pass = [];
  for (const query of queries) pass.push(await timed(query));
  results.push(pass);
}
console.log(JSON.stringify(results));

// N3.js's Store and Reasoner: the size of the closure of a data file under the facts and rules of an N3 file.
import { getRulesFromDataset, Parser, Reasoner, Store } from 'n3';
import { readFileSync } from 'node:fs';

const [data, program] = process.argv.slice(2).map((path) => readFileSync(path, 'utf8'));
const axioms = new Store(new Parser({ format: 'text/n3' }).parse(program));
const store = new Store(new Parser({ format: 'N-Triples' }).parse(data));
store.addQuads(
  axioms
    .getQuads(null, null, null, '')
    .filter(({ predicate }) => !predicate.value.endsWith('log#implies')),
);
new Reasoner(store).reason(getRulesFromDataset(axioms));
console.log(store.size);

// Real clients. `node scripts/install-clients.js` installs them, and until then their tests are skipped.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import ava from 'ava';
import { folderWith, ROOT, start, TURTLE } from '../cli/support.js';
import { serve } from './client.js';

const CLIENTS = join(ROOT, '.clients');
const test = existsSync(join(CLIENTS, 'installed.json')) ? ava.serial : ava.serial.skip;

const EX = 'PREFIX ex: <http://example.org/>';
const PETS = `${EX} SELECT ?name { ?x a ex:Pet ; ex:name ?name } ORDER BY ?name`;

function petServer(t) {
  const data = `${TURTLE}ex:Dog rdfs:subClassOf ex:Pet . ex:fido a ex:Dog ; ex:name "Fido" .`;
  return serve(t, 'd.ttl --journal j.rdfp', { cwd: folderWith(t, { 'd.ttl': data }) });
}

test('Comunica finds out that it is an endpoint, queries it and updates it', async (t) => {
  const { url } = await petServer(t);
  const { QueryEngine } = createRequire(`${CLIENTS}/`)('@comunica/query-sparql');
  const engine = new QueryEngine();
  const context = () => ({ sources: [url] });
  const names = async () =>
    (await (await engine.queryBindings(PETS, context())).toArray()).map(
      (row) => row.get('name').value,
    );
  t.deepEqual(await names(), ['Fido']);
  await engine.queryVoid(`${EX} INSERT DATA { ex:rex a ex:Dog ; ex:name "Réx" }`, context());
  t.deepEqual(await names(), ['Fido', 'Réx']);
  await engine.queryVoid(
    `${EX} DELETE { ?x a ex:Dog } WHERE { ?x a ex:Pet ; ex:name "Fido" }`,
    context(),
  );
  t.false(await engine.queryBoolean(`${EX} ASK { ex:fido a ex:Pet }`, context()));
  const quads = await engine.queryQuads(`${EX} CONSTRUCT WHERE { ?x a ex:Pet }`, context());
  t.deepEqual(
    (await quads.toArray()).map(({ subject }) => subject.value),
    ['http://example.org/rex'],
  );
});

const PYTHON = `
import sys
from rdflib import RDF, Graph, Literal, Namespace
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore
from SPARQLWrapper import JSON, POST, SPARQLWrapper

url, ex = sys.argv[1], Namespace("http://example.org/")

def send(text, **settings):
    client = SPARQLWrapper(url, **settings)
    client.setQuery(text)
    if client.isSparqlUpdateRequest():
        client.setMethod(POST)
    return client.queryAndConvert()

send('${EX} INSERT DATA { ex:rex a ex:Dog ; ex:name "Réx" }', returnFormat=JSON)
print(*(row["name"]["value"] for row in send("${PETS}", returnFormat=JSON)["results"]["bindings"]))
print(len(send("${EX} CONSTRUCT WHERE { ?x a ex:Pet }")))

graph = Graph(SPARQLUpdateStore(url, url), DATASET_DEFAULT_GRAPH_ID)
graph.add((ex.tom, RDF.type, ex.Dog))
graph.add((ex.tom, ex.name, Literal("Tom")))
graph.remove((ex.fido, None, None))
print(*(row.name for row in graph.query("${PETS}")))
print((ex.tom, RDF.type, ex.Pet) in graph)
`;

test("Python's SPARQLWrapper and rdflib query it and update it", async (t) => {
  const { url } = await petServer(t);
  const settings = { input: '', env: { PYTHONUTF8: '1', no_proxy: '127.0.0.1' } };
  const outcome = await start(join(CLIENTS, 'python/bin/python'), ['-c', PYTHON, url], settings)
    .ended;
  t.like(outcome, { stdout: 'Fido Réx\n2\nRéx Tom\nTrue\n', stderr: '' });
});

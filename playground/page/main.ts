// The page holds none of the core, so it learns the regimes and the export targets from a worker.
import { byId } from './dom.js';
import { Playground } from './playground.js';
import { Runner } from './runner.js';

const starter = new Runner((failure) => {
  if (failure !== undefined) byId('panel').textContent = `The reasoner could not start: ${failure}`;
});
starter.run('catalog', null, (catalog) => {
  starter.stop();
  void new Playground(catalog).openLink();
});

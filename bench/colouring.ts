// The reduction of Pichler et al., Lemma 7: a graph can be coloured with n colours exactly when,
// in a domain of n resources, its edges do not entail a loop.

export type Edge = readonly [number, number];

/** The texts of the files for `entails data -r simple --goal goal --domain domain`. */
export interface Reduction {
  readonly data: string;
  readonly goal: string;
  readonly domain: string;
}

/** Near this many edges for each node, random graphs are hardest to colour with three colours. */
const EDGES_PER_NODE = 2.3;

const iri = (name: string): string => `<http://example.org/${name}>`;

/** Adds seeded random edges between nodes that differ modulo 3. There must be at least 9 nodes. */
function filled(start: readonly Edge[], nodes: number, seed: number): Edge[] {
  const edges = new Map(start.map((edge) => [`${Math.min(...edge)} ${Math.max(...edge)}`, edge]));
  let state = seed;
  const draw = (): number =>
    Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * nodes);
  while (edges.size < EDGES_PER_NODE * nodes) {
    const [one, other] = [draw(), draw()];
    if (one < other && one % 3 !== other % 3) edges.set(`${one} ${other}`, [one, other]);
  }
  return [...edges.values()];
}

/** Scatters the nodes' numbers and the edges' order, so that neither gives a colouring away. */
function scattered(edges: readonly Edge[], nodes: number): Edge[] {
  const key = (number: number): number => Math.imul(number + 1, 0x9e3779b1) >>> 0;
  const names = Array.from({ length: nodes }, (_, node) => node).sort(
    (one, other) => key(one) - key(other),
  );
  return edges
    .map(([one, other]): Edge => [names[one], names[other]])
    .sort((one, other) => key(one[0] * nodes + one[1]) - key(other[0] * nodes + other[1]));
}

/** A connected graph, of which a node's number modulo 3 was a colouring before the scattering. */
export function colourableGraph(nodes: number, seed = 1): Edge[] {
  const path = Array.from({ length: nodes - 1 }, (_, node): Edge => [node, node + 1]);
  return scattered(filled(path, nodes, seed), nodes);
}

/**
 * Mycielski's construction on the longest odd cycle that fits, which needs four colours and has no triangle:
 * no small part of it shows that three are too few. Each node left over hangs from the hub.
 */
export function uncolourableGraph(nodes: number): Edge[] {
  const length = (Math.floor((nodes - 1) / 2) - 1) | 1;
  const hub = 2 * length;
  const edges: Edge[] = [];
  for (let node = 0; node < length; node++) {
    const next = (node + 1) % length;
    edges.push([node, next], [length + node, next], [node, length + next], [length + node, hub]);
  }
  for (let node = hub + 1; node < nodes; node++) edges.push([hub, node]);
  return scattered(edges, nodes);
}

export function colouringReduction(edges: readonly Edge[], colours = 3): Reduction {
  return {
    data: edges
      .map(([one, other]) => `${iri(`v${one}`)} ${iri('edge')} ${iri(`v${other}`)} .\n`)
      .join(''),
    goal: `_:x ${iri('edge')} _:x .\n`,
    domain: Array.from({ length: colours }, (_, colour) => `${iri(`colour${colour}`)}\n`).join(''),
  };
}

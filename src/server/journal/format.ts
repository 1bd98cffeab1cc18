// The lines of a journal, which is RDF Patch. docs/server.md describes the format.
import { createHash, type Hash } from 'node:crypto';
import type { Budget } from '../../library/internal.js';
import { quadLines, type Graph } from '../../library/patching.js';

export const VERSION = 1;
export const FORMAT_LINE = /^H format "psilog-journal (\d+)" \.\s*$/;
export const DATA_LINE = /^H data "(sha256:[0-9a-f]{64})" \.\s*$/;

export const BEGIN = 'TX .\n';
export const COMMIT = 'TC .\n';
export const CHECK = '# check ';

export const headerOf = (dataHash: string): string =>
  `H format "psilog-journal ${VERSION}" .\nH data "${dataHash}" .\n`;

/** A comment before each commit. `entries` has taken every byte between the header and this line. */
export const checkLine = (entries: Hash): string =>
  `${CHECK}${entries.copy().digest('hex').slice(0, 16)}\n`;

/** It covers the labels of blank nodes, by which the entries name them. */
export async function hashOfData(graph: Graph, budget?: Budget): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of quadLines(graph, budget)) hash.update(chunk);
  return `sha256:${hash.digest('hex')}`;
}

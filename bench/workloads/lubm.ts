// The Lehigh University Benchmark, by Guo, Pan and Heflin. Its data is not part of this repository.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { chain, range, type Files } from './terms.js';

export const LUBM = fileURLToPath(new URL('../../../shared/workloads/lubm', import.meta.url));
export const HAS_LUBM = existsSync(LUBM);
export const NO_LUBM = "LUBM's data is not in `../shared/workloads/lubm`";

/** The ontology, and so many renamed copies of one university. */
export function lubm(copies: number): Files {
  if (!HAS_LUBM) throw new Error(NO_LUBM);
  const university = gunzipSync(readFileSync(`${LUBM}/university0.nt.gz`)).toString();
  return {
    'data.nt': chain(
      [readFileSync(`${LUBM}/univ-bench.nt`, 'utf8')],
      range(0, copies, (copy) => university.replace(/University0(?!\d)/g, `University${copy}`)),
    ),
  };
}

import { listRegimes, regimeText } from '../embedding/regimes.js';
import type { Regime } from './types.js';

/** The built-in regimes. */
export function regimes(): Regime[] {
  return listRegimes().map((regime) => ({ ...regime, axioms: regimeText(regime.name) }));
}

export const DEFAULT_REGIME = 'rdfs';

/** What a comparison shows when no regime is named: from no meaning at all up to OWL. */
export const COMPARED_REGIMES: readonly string[] = ['simple', 'rdf', 'rdfs', 'erdfs', 'owl2rl'];

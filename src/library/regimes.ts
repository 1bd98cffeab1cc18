import { listRegimes, regimeText } from '../embedding/regimes.js';
import type { Regime } from './types.js';

/** The built-in regimes. */
export function regimes(): Regime[] {
  return listRegimes().map((regime) => ({ ...regime, axioms: regimeText(regime.name) }));
}

export const DEFAULT_REGIME = 'rdfs';

/** What a comparison shows when no regime is named: from no meaning at all up to OWL. */
export const COMPARED_REGIMES: readonly string[] = ['simple', 'rdf', 'rdfs', 'erdfs', 'owl2rl'];

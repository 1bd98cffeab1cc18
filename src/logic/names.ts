export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
export const XSD = 'http://www.w3.org/2001/XMLSchema#';
export const OWL = 'http://www.w3.org/2002/07/owl#';

export const STANDARD_PREFIXES: Readonly<Record<string, string>> = {
  rdf: RDF,
  rdfs: RDFS,
  xsd: XSD,
  owl: OWL,
};

// Each gives a name's N-Triples text.
export const rdf = (local: string): string => `<${RDF}${local}>`;
export const rdfs = (local: string): string => `<${RDFS}${local}>`;
export const xsd = (local: string): string => `<${XSD}${local}>`;
export const owl = (local: string): string => `<${OWL}${local}>`;

export const RDF_TYPE = rdf('type');

/** How the text of each of the W3C's names begins. */
export const W3C = '<http://www.w3.org/';

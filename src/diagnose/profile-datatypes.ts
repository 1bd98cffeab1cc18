import { rdf, xsd } from '../logic/names.js';
import { hasDirective, type Program } from '../logic/program.js';

/** Motik et al., "OWL 2 Web Ontology Language Profiles", section 4.2.1. */
const OF_OWL_2_RL = new Set([
  ...['PlainLiteral', 'langString', 'XMLLiteral'].map(rdf),
  ...`decimal integer nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger
      long int short byte unsignedLong unsignedInt unsignedShort unsignedByte float double
      string normalizedString token language Name NCName NMTOKEN
      boolean hexBinary base64Binary anyURI dateTime dateTimeStamp`
    .split(/\s+/)
    .map(xsd),
]);

/** Those of the datatypes that the program's `@profile`, if it has one, lacks. */
export function outsideProfile(datatypes: readonly string[], program: Program): string[] {
  return hasDirective(program, 'profile') ? datatypes.filter((one) => !OF_OWL_2_RL.has(one)) : [];
}

// The names that the W3C defines in the RDF, RDFS and OWL namespaces, and the one that a near miss stands for.
import { closest, distance } from 'fastest-levenshtein';
import { OWL, RDF, RDFS, XSD } from '../../logic/names.js';

interface Vocabulary {
  readonly namespace: string;
  /** The namespace as people mistype it, or its prefix left unexpanded. It captures the local name. */
  readonly lookalike: RegExp;
  /** Left out where any name goes. */
  readonly names?: readonly string[];
}

const lookalike = (prefix: string, path: string): RegExp =>
  new RegExp(
    `^<(?:${prefix}:|https?://(?:www\\.)?w3c?\\.org/(?:TR/)?[\\d/-]*${path}(?:/?#|/|))(\\w+)>$`,
    'i',
  );
const words = (text: string): string[] => text.trim().split(/\s+/);

const VOCABULARIES: readonly Vocabulary[] = [
  {
    namespace: RDF,
    lookalike: lookalike('rdf', 'rdf-syntax(?:-ns)?'),
    names:
      words(`type Property Statement subject predicate object Bag Seq Alt value List first rest nil XMLLiteral HTML JSON
      langString dirLangString PlainLiteral langRange CompoundLiteral language direction reifies`),
  },
  {
    namespace: RDFS,
    lookalike: lookalike('rdfs', 'rdfs?[-_]?schema'),
    names:
      words(`Resource Class Literal Datatype Container ContainerMembershipProperty Proposition subClassOf subPropertyOf
      domain range member label comment seeAlso isDefinedBy`),
  },
  {
    namespace: OWL,
    lookalike: lookalike('owl', 'owl(?![-\\d])'),
    names:
      words(`AllDifferent AllDisjointClasses AllDisjointProperties Annotation AnnotationProperty AsymmetricProperty Axiom Class
      DataRange DatatypeProperty DeprecatedClass DeprecatedProperty FunctionalProperty InverseFunctionalProperty IrreflexiveProperty
      NamedIndividual NegativePropertyAssertion Nothing ObjectProperty Ontology OntologyProperty ReflexiveProperty Restriction
      SymmetricProperty Thing TransitiveProperty allValuesFrom annotatedProperty annotatedSource annotatedTarget assertionProperty
      backwardCompatibleWith bottomDataProperty bottomObjectProperty cardinality complementOf datatypeComplementOf deprecated
      differentFrom disjointUnionOf disjointWith distinctMembers equivalentClass equivalentProperty hasKey hasSelf hasValue imports
      incompatibleWith intersectionOf inverseOf maxCardinality maxQualifiedCardinality members minCardinality minQualifiedCardinality
      onClass onDataRange onDatatype onProperties onProperty oneOf priorVersion propertyChainAxiom propertyDisjointWith
      qualifiedCardinality rational real sameAs someValuesFrom sourceIndividual targetIndividual targetValue topDataProperty
      topObjectProperty unionOf versionIRI versionInfo withRestrictions`),
  },
  { namespace: XSD, lookalike: lookalike('xsd', 'XMLSchema(?!-)') },
];

/** The local names in one of these namespaces. */
export const standardNames = (namespace: string): readonly string[] =>
  VOCABULARIES.find((vocabulary) => vocabulary.namespace === namespace)?.names ?? [];

const [LESS_THAN, COLON, SLASH, THREE, W] = [...'<:/3w'].map((character) =>
  character.charCodeAt(0),
);

/** A quick test on a term's bytes, true of every text that `intendedName` can correct and of every standard name. */
export function mayBeStandard(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[start] !== LESS_THAN) return false;
  if (bytes[start + 4] === COLON || (bytes[start + 5] === COLON && bytes[start + 6] !== SLASH))
    return bytes[start + 1] !== 'u'.charCodeAt(0);
  // The 3 of w3.org, after http:// or https:// and perhaps www.
  for (let at = start + 9; at < Math.min(end, start + 15); at++)
    if (bytes[at] === THREE && (bytes[at - 1] | 0x20) === W) return true;
  return false;
}

function nearestName({ namespace, names }: Vocabulary, local: string): string | undefined {
  if (names === undefined || names.includes(local) || (namespace === RDF && /^_\d+$/.test(local)))
    return namespace + local;
  const lower = local.toLowerCase();
  const recased = names.find((name) => name.toLowerCase() === lower);
  if (recased !== undefined) return namespace + recased;
  const owner = VOCABULARIES.find((other) => other.names?.includes(local));
  if (owner !== undefined) return owner.namespace + local;
  const nearest = closest(
    lower,
    names.map((name) => name.toLowerCase()),
  );
  const isNear = distance(lower, nearest) <= (local.length > 5 ? 2 : 1);
  return isNear ? namespace + names.find((name) => name.toLowerCase() === nearest) : undefined;
}

/** The standard name that a term nearly is, if any. The mistake is the term itself, or else its mistyped namespace. */
export function intendedName(term: string): { text: string; mistake: string } | undefined {
  for (const vocabulary of VOCABULARIES) {
    const local = vocabulary.lookalike.exec(term)?.[1];
    const iri = local === undefined ? undefined : nearestName(vocabulary, local);
    if (local === undefined || iri === undefined || term === `<${iri}>`) continue;
    const namespace = term.slice(1, -local.length - 1);
    return { text: `<${iri}>`, mistake: namespace === vocabulary.namespace ? term : namespace };
  }
  return undefined;
}

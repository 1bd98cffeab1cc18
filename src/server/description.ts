// The SPARQL 1.1 Service Description, by which a client such as Comunica knows an endpoint.

/** In Turtle. Its IRIs are relative to the endpoint. */
export function serviceDescription(takesUpdates: boolean): string {
  return `@prefix sd: <http://www.w3.org/ns/sparql-service-description#> .
@prefix formats: <http://www.w3.org/ns/formats/> .

<> a sd:Service ;
  sd:endpoint <> ;
  sd:supportedLanguage sd:SPARQL11Query${takesUpdates ? ', sd:SPARQL11Update' : ''} ;
  sd:resultFormat formats:SPARQL_Results_JSON, formats:SPARQL_Results_XML,
    formats:SPARQL_Results_CSV, formats:SPARQL_Results_TSV,
    formats:Turtle, formats:N-Triples, formats:RDF_XML, formats:JSON-LD .
`;
}

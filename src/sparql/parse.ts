import { variablesOf, type Atom } from '../logic/atom.js';
import { inputError, type Report } from '../logic/errors.js';
import { PatternReader } from './patterns.js';
import { parseSyntax, patternKinds, type Query, type QueryText } from './syntax.js';

/** What our own joins answer: the matches of a basic graph pattern, projected. */
export interface BasicQuery {
  readonly pattern: readonly Atom[];
  /** Those of a SELECT, or of a CONSTRUCT's template. Some may not be in the pattern. */
  readonly variables: readonly string[];
  readonly distinct: boolean;
}

export interface SparqlQuery {
  readonly source: QueryText;
  readonly form: Query['subType'];
  /** Left out where the query needs Comunica. */
  readonly basic?: BasicQuery;
  readonly template?: readonly Atom[];
  readonly offset: number;
  readonly limit: number;
}

export const isBlankVariable = (name: string): boolean => name.startsWith('_:');

export const templateVariables = (template: readonly Atom[]): string[] =>
  [...variablesOf(template)].filter((name) => !isBlankVariable(name));

function basicOf(
  query: Query,
  reader: PatternReader,
  template: readonly Atom[] | undefined,
): BasicQuery | undefined {
  const { group, having, order, limitOffset } = query.solutionModifiers;
  if (
    query.subType === 'describe' ||
    query.values ||
    group ||
    having ||
    order ||
    (query.subType === 'ask' && limitOffset)
  )
    return undefined;
  const pattern = reader.basic(query.where);
  if (pattern === undefined) return undefined;
  if (query.subType !== 'select')
    return { pattern, variables: templateVariables(template ?? []), distinct: false };
  const variables: string[] = [];
  for (const item of query.variables) {
    if (item.type === 'pattern') return undefined;
    variables.push(...(item.type === 'wildcard' ? reader.variables : [item.value]));
  }
  return {
    pattern,
    variables: [...new Set(variables)],
    distinct: query.distinct ?? query.reduced ?? false,
  };
}

export function parseSparql(source: QueryText, report?: Report): SparqlQuery {
  const query = parseSyntax(source);
  const file = source.name;
  const kinds = patternKinds(query);
  if (kinds.has('service'))
    throw inputError('SERVICE is not supported, since nothing is fetched', {
      file,
      hint: 'Save what the service holds as RDF, and load it with the data.',
    });
  if (query.datasets.clauses.length > 0)
    report?.({
      severity: 'warning',
      file,
      message: 'FROM is ignored: nothing is fetched, and the query runs on the data that was given',
    });
  if (kinds.has('graph'))
    report?.({
      severity: 'warning',
      file,
      message: 'GRAPH matches nothing: the data is merged into the default graph',
    });

  const template =
    query.subType === 'construct'
      ? new PatternReader(source, query).triples(query.template.triples)
      : undefined;
  const { offset = 0, limit = Infinity } = query.solutionModifiers.limitOffset ?? {};
  return {
    source,
    form: query.subType,
    basic: basicOf(query, new PatternReader(source, query), template),
    template,
    offset,
    limit,
  };
}

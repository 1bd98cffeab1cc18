import { variablesOf, type Atom } from '../../logic/atom.js';
import type { Report } from '../../logic/errors.js';
import { variable, type Term } from '../../logic/term.js';
import { isHiddenVariable, type Select } from '../algebra.js';
import { Names } from './names.js';
import { warnOfUnbound } from './scope.js';
import { Translator } from './translate.js';
import { parseSyntax, type Query, type QueryText } from './tree.js';
import { atomsOf, partsOfBlock } from './triples.js';

/** The texts of the IRIs after FROM and after FROM NAMED. */
export interface DatasetClause {
  readonly merged: readonly string[];
  /** Left out, all named graphs stay. */
  readonly named?: readonly string[];
  /** Whether it holds even where the data has no named graphs. An update must not change what it did not mean. */
  readonly isBinding?: boolean;
}

export function datasetOf(names: Names, { clauses }: Query['datasets']): DatasetClause | undefined {
  const graphsAfter = (type: string): string[] =>
    clauses.filter(({ clauseType }) => clauseType === type).map(({ value }) => names.text(value));
  return clauses.length > 0
    ? { merged: graphsAfter('default'), named: graphsAfter('named') }
    : undefined;
}

export interface SparqlQuery {
  readonly file: string;
  readonly base?: string;
  readonly form: Query['subType'];
  /** The solutions from which each form makes its result. */
  readonly select: Select;
  /** All that occur in `select`. */
  readonly variables: readonly string[];
  /** Of a CONSTRUCT. */
  readonly template: readonly Atom[];
  /** Of a DESCRIBE. */
  readonly described: readonly Term[];
  readonly dataset?: DatasetClause;
  readonly readsNamedGraphs: boolean;
}

export function parseSparql(source: QueryText, report?: Report): SparqlQuery {
  const query = parseSyntax(source);
  const names = new Names(source, query.context, report);
  const translator = new Translator(names);
  const template =
    query.subType === 'construct' ? atomsOf(partsOfBlock(names, query.template.triples)) : [];
  const listed =
    query.subType === 'describe'
      ? query.variables.flatMap((item) => (item.type === 'term' ? [names.term(item)] : []))
      : [];
  const needed =
    listed.length > 0
      ? listed.flatMap((term) => (term.kind === 'variable' ? [term.name] : []))
      : [...variablesOf(template)].filter((name) => !isHiddenVariable(name));
  const describesAll = query.subType === 'describe' && listed.length === 0;
  const select = translator.select(
    query,
    query.subType === 'select' || describesAll ? undefined : needed,
  );
  warnOfUnbound(select, translator.assigned, names);

  return {
    file: source.name,
    base: names.base,
    form: query.subType,
    select,
    variables: [...names.variables],
    template,
    described: describesAll ? select.variables.map(variable) : listed,
    dataset: datasetOf(names, query.datasets),
    readsNamedGraphs: translator.readsNamedGraphs,
  };
}

// SPARQL Update text to a list of operations.
import { atom, variablesOf, type Atom } from '../../logic/atom.js';
import { inputError, type Report } from '../../logic/errors.js';
import { isMolecule } from '../../logic/molecule.js';
import { isHiddenVariable, QUAD } from '../algebra.js';
import { Names } from './names.js';
import { datasetOf, type DatasetClause, type SparqlQuery } from './parse.js';
import { warnOfUnbound } from './scope.js';
import { Translator } from './translate.js';
import { parseUpdateSyntax, type PatternNode, type QueryText, type Update } from './tree.js';
import { atomsOf, partsOfBlock } from './triples.js';

type OperationNode = NonNullable<Update['updates'][number]['operation']>;
type ModifyNode = Extract<OperationNode, { subType: 'modify' }>;
type GraphNode = Extract<OperationNode, { subType: 'clear' }>['destination'];

/** The text of a graph's name, or a keyword. */
export type GraphChoice = 'default' | 'named' | 'all' | (string & {});

/** The templates are filled in with each solution of `where`, or once if there is none. */
export interface Modification {
  readonly kind: 'modify';
  readonly remove: readonly Atom[];
  readonly add: readonly Atom[];
  readonly where?: SparqlQuery;
}

export interface Transfer {
  readonly kind: 'add' | 'copy' | 'move';
  readonly source: GraphChoice;
  readonly target: GraphChoice;
  readonly silent: boolean;
}

export type Operation =
  | Modification
  | Transfer
  | { readonly kind: 'clear'; readonly target: GraphChoice }
  | { readonly kind: 'create'; readonly target: GraphChoice; readonly silent: boolean };

function templateOf(
  names: Names,
  blocks: ModifyNode['insert'],
  within?: ModifyNode['graph'],
): Atom[] {
  return blocks.flatMap((block) => {
    const [graph, { triples }] =
      block.type === 'graph' ? [block.graph, block.triples] : [within, block];
    const atoms = atomsOf(partsOfBlock(names, triples));
    if (graph === undefined) return atoms;
    const name = names.term(graph);
    return atoms.map((part) => (isMolecule(part) ? atom(QUAD, ...part.args, name) : part));
  });
}

/** What DELETE WHERE matches. */
function patternsOf(blocks: ModifyNode['delete']): PatternNode[] {
  return blocks.map((block) =>
    block.type === 'graph'
      ? {
          type: 'pattern',
          subType: 'graph',
          name: block.graph,
          patterns: [block.triples],
          loc: block.loc,
        }
      : block,
  );
}

function modification(
  names: Names,
  templates: Pick<Modification, 'remove' | 'add'>,
  patterns: readonly PatternNode[],
  dataset: DatasetClause | undefined,
): Modification {
  const translator = new Translator(names);
  const variables = [...variablesOf([...templates.remove, ...templates.add])];
  const where: SparqlQuery = {
    file: names.source.name,
    base: names.base,
    form: 'select',
    select: {
      kind: 'select',
      where: translator.group(patterns),
      stages: [],
      order: [],
      variables: variables.filter((name) => !isHiddenVariable(name)),
      distinct: false,
      offset: 0,
      limit: Infinity,
    },
    variables: [...names.variables],
    template: [],
    described: [],
    dataset: dataset && { ...dataset, isBinding: true },
    readsNamedGraphs: translator.readsNamedGraphs,
  };
  warnOfUnbound(where.select, translator.assigned, names);
  return { kind: 'modify', ...templates, where };
}

function operationOf(names: Names, node: OperationNode, using?: DatasetClause): Operation {
  const file = names.source.name;
  const chosen = (graph: GraphNode): GraphChoice =>
    graph.subType === 'specific' ? names.text(graph.graph) : graph.subType;
  switch (node.subType) {
    case 'load':
      throw inputError('LOAD is not supported, since nothing is fetched', {
        file,
        hint: 'Send the triples with INSERT DATA.',
      });
    case 'insertdata':
      return { kind: 'modify', remove: [], add: templateOf(names, node.data) };
    case 'deletedata':
      return { kind: 'modify', remove: templateOf(names, node.data), add: [] };
    case 'deletewhere': {
      const remove = templateOf(names, node.data);
      return modification(names, { remove, add: [] }, patternsOf(node.data), using);
    }
    case 'modify': {
      const own =
        datasetOf(names, node.from) ?? (node.graph && { merged: [names.text(node.graph)] });
      if (own && using)
        throw inputError('an update with USING or WITH cannot be given graphs by the request too', {
          file,
        });
      const remove = templateOf(names, node.delete, node.graph);
      const add = templateOf(names, node.insert, node.graph);
      return modification(names, { remove, add }, node.where.patterns, own ?? using);
    }
    case 'clear':
    case 'drop':
      return { kind: 'clear', target: chosen(node.destination) };
    case 'create':
      return { kind: 'create', target: chosen(node.destination), silent: node.silent };
    default: {
      const [source, target] = [node.source, node.destination].map(chosen);
      return { kind: node.subType, source, target, silent: node.silent };
    }
  }
}

/** `using` stands for a USING clause in each operation. */
export function parseUpdate(
  source: QueryText,
  using?: DatasetClause,
  report?: Report,
): Operation[] {
  let { base, prefixes } = source;
  return parseUpdateSyntax(source).updates.flatMap(({ context, operation }) => {
    const names = new Names({ ...source, base, prefixes }, context, report);
    ({ base, prefixes } = names);
    return operation === undefined ? [] : [operationOf(names, operation, using)];
  });
}

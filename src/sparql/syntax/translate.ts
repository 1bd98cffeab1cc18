// The syntax tree to the algebra: SPARQL 1.1 Query, section 18.2.
import { regexFault } from '../../datatypes/functions/regex.js';
import { ARITIES } from '../../datatypes/functions/signatures.js';
import { inputError } from '../../logic/errors.js';
import { variable } from '../../logic/term.js';
import { isLiteralText, literalOf } from '../../logic/term-text.js';
import {
  boundBy,
  call,
  groupOf,
  isHiddenVariable,
  isSameAggregate,
  isVolatile,
  joinOf,
  mentionedIn,
  type Formula,
  type Pattern,
  type Select,
  type SetFunction,
  type Stage,
} from '../algebra.js';
import { partsOf, type Names } from './names.js';
import { checkAssignments, checkModifiers } from './scope.js';
import type { ExpressionNode, PatternNode, Query } from './tree.js';
import { inJoinOrder, partsOfBlock } from './triples.js';

type OperationNode = Extract<ExpressionNode, { subType: 'operation' }>;

/** The parser's names that differ from the library's. */
const RENAMED: Readonly<Record<string, string>> = { uminus: 'neg', uplus: 'pos' };
/** Always an error. */
const NO_VALUE = call('coalesce');

/** What a formula needs done first: its EXISTS tests, and in a query that groups, its aggregates. */
interface Prelude {
  readonly stages: Stage[];
  readonly aggregation?: { readonly stages: Stage[]; readonly aggregates: SetFunction[] };
}

/** A filter holds for its whole group, but runs as soon as nothing later can change what it reads. */
function withFilters(stages: readonly Stage[], filters: readonly Stage[][]): Stage[] {
  const certain = stages.map((stage) => new Set(boundBy(stage, true)));
  const possible = stages.map((stage) => new Set(boundBy(stage)));
  const settledAt = (name: string): number => {
    const first = certain.findIndex((names) => names.has(name));
    return first >= 0 ? first : possible.findLastIndex((names) => names.has(name));
  };
  const places = filters.map((filter) =>
    filter.some((stage) => stage.kind === 'filter' && isVolatile(stage.formula))
      ? stages.length - 1
      : filter.flatMap(mentionedIn).reduce((last, name) => Math.max(last, settledAt(name)), 0),
  );
  if (stages.length === 0) return filters.flat();
  return stages.flatMap((stage, at) => [
    stage,
    ...filters.filter((_, n) => places[n] === at).flat(),
  ]);
}

/** A long chain of one associative operator becomes a shallow tree. */
function balanced(name: string, args: readonly Formula[]): Formula {
  if (args.length === 1) return args[0];
  const middle = args.length >> 1;
  return call(name, balanced(name, args.slice(0, middle)), balanced(name, args.slice(middle)));
}

export class Translator {
  /** Whether the query has a GRAPH pattern. */
  readsNamedGraphs = false;
  /** The variables after AS. */
  readonly assigned = new Set<string>();

  constructor(private readonly names: Names) {}

  /** Without `projected`, the query's own variables are selected, or for `*` all that are in scope. */
  select(query: Query, projected?: readonly string[]): Select {
    const { names } = this;
    const { group, having, order, limitOffset } = query.solutionModifiers;
    const where = this.group(query.where?.patterns ?? []);
    const aggregation: Prelude['aggregation'] = { stages: [], aggregates: [] };
    const prelude: Prelude = { stages: [], aggregation };

    const keys = (group?.groupings ?? []).map((key) =>
      'variable' in key
        ? this.bind(key.value, aggregation, key.variable.value)
        : this.bind(key, aggregation),
    );
    for (const test of having?.having ?? []) prelude.stages.push(...this.filter(test, aggregation));
    if (query.values) prelude.stages.push(joinOf(this.pattern(query.values)));
    const inScope = new Set([where, ...prelude.stages].flatMap((part) => boundBy(part)));
    const selected = (query.subType === 'select' ? query.variables : [undefined]).flatMap(
      (item) => {
        if (item?.type === 'pattern')
          return this.bind(item.expression, prelude, item.variable.value);
        if (item?.type === 'term') return names.variable(item.value).name;
        return [...names.variables].filter((name) => inScope.has(name) && !isHiddenVariable(name));
      },
    );
    const sortKeys = (order?.orderDefs ?? []).map((key) => ({
      variable: this.bind('descending' in key ? key.expression : key, prelude),
      descending: 'descending' in key && key.descending,
    }));
    const { aggregates } = aggregation;
    checkAssignments(aggregation.stages, boundBy(where), names);
    const select: Select = {
      kind: 'select',
      where: groupOf([joinOf(where), ...aggregation.stages]),
      grouping: group || aggregates.length > 0 ? { keys, aggregates } : undefined,
      stages: prelude.stages,
      order: sortKeys,
      variables: [...new Set(projected ?? selected)],
      distinct: query.subType === 'select' && (query.distinct ?? query.reduced ?? false),
      offset: limitOffset?.offset ?? 0,
      limit: limitOffset?.limit ?? Infinity,
    };
    checkModifiers(select, names);
    return select;
  }

  group(nodes: readonly PatternNode[]): Pattern {
    const { stages, filters } = this.contents(nodes);
    return groupOf(withFilters(stages, filters));
  }

  private contents(nodes: readonly PatternNode[]): { stages: Stage[]; filters: Stage[][] } {
    const stages: Stage[] = [];
    const filters: Stage[][] = [];
    let block: Pattern[] = [];
    const endBlock = (): void => {
      if (block.length === 0) return;
      stages.push(...inJoinOrder(block, boundBy({ kind: 'group', stages }, true)));
      block = [];
    };
    for (const node of nodes) {
      if (node.subType === 'filter') filters.push(this.filter(node.expression));
      else if (node.subType === 'bgp') block = block.concat(partsOfBlock(this.names, node.triples));
      else if (node.subType === 'group') {
        const pattern = this.pattern(node);
        if (pattern.kind !== 'triples') endBlock();
        if (pattern.kind === 'triples') block.push(pattern);
        else stages.push(joinOf(pattern));
      } else {
        endBlock();
        if (node.subType === 'bind') this.bind(node.expression, { stages }, node.variable.value);
        else if (node.subType === 'optional') stages.push(this.optional(node.patterns));
        else if (node.subType === 'minus')
          stages.push({ kind: 'minus', pattern: this.group(node.patterns) });
        else stages.push(joinOf(this.pattern(node)));
      }
    }
    endBlock();
    checkAssignments(stages, [], this.names);
    return { stages, filters };
  }

  /** Its filters see the left side too. One that reads only the right side runs there. */
  private optional(nodes: readonly PatternNode[]): Stage {
    const { stages, filters } = this.contents(nodes);
    const certain = new Set(boundBy({ kind: 'group', stages }, true));
    const own = filters.filter((filter) =>
      filter.every(
        (stage) =>
          stage.kind === 'filter' &&
          !isVolatile(stage.formula) &&
          mentionedIn(stage).every((name) => certain.has(name)),
      ),
    );
    return {
      kind: 'optional',
      pattern: groupOf(withFilters(stages, own)),
      condition: filters.filter((filter) => !own.includes(filter)).flat(),
      tag: this.names.fresh().name,
    };
  }

  private pattern(node: PatternNode): Pattern {
    const { names } = this;
    switch (node.subType) {
      case 'select':
        return this.select(node);
      case 'group':
        return this.group(node.patterns);
      case 'union':
        return { kind: 'union', branches: node.patterns.map((branch) => this.pattern(branch)) };
      case 'graph':
        this.readsNamedGraphs = true;
        return { kind: 'graph', name: names.term(node.name), pattern: this.group(node.patterns) };
      case 'values': {
        // The parser's types leave out the variables.
        const listed = (node as typeof node & { variables: { value: string }[] }).variables;
        const variables = listed.map(({ value }) => names.variable(value).name);
        const repeated = variables.find((name, at) => variables.indexOf(name) < at);
        if (repeated !== undefined)
          throw inputError(`VALUES lists ?${repeated} twice`, { file: names.source.name });
        const rows = node.values.map((row) =>
          variables.map((name) => {
            const term = Object.hasOwn(row, name) ? row[name] : undefined;
            return term && names.text(term);
          }),
        );
        return { kind: 'values', variables, rows };
      }
      case 'service':
        throw inputError('SERVICE is not supported, since nothing is fetched', {
          file: names.source.name,
          hint: 'Save what the service holds as RDF, and load it with the data.',
        });
      default:
        return this.group([node]);
    }
  }

  private filter(node: ExpressionNode, aggregation?: Prelude['aggregation']): Stage[] {
    const stages: Stage[] = [];
    const formula = this.formula(node, { stages, aggregation });
    return [...stages, { kind: 'filter', formula }];
  }

  /** Gives the variable that then has the expression's value. */
  private bind(node: ExpressionNode, prelude: Prelude, name?: string): string {
    const formula = this.formula(node, prelude);
    if (name === undefined && formula.kind === 'variable') return formula.name;
    const target = name === undefined ? this.names.fresh() : this.names.variable(name);
    this.assigned.add(target.name);
    prelude.stages.push({ kind: 'bind', variable: target.name, formula });
    return target.name;
  }

  private formula(node: ExpressionNode, prelude: Prelude): Formula {
    const { names } = this;
    if (node.subType === 'triple')
      return call(
        'triple',
        ...partsOf(node).map((part) => this.formula(part as ExpressionNode, prelude)),
      );
    if (node.type === 'term') return names.term(node);
    switch (node.subType) {
      case 'operation':
        return this.operation(node, prelude);
      case 'patternOperation': {
        const pattern = this.group(node.args.patterns);
        const result = names.fresh();
        const tag = names.fresh().name;
        prelude.stages.push({ kind: 'exists', pattern, variable: result.name, tag });
        return node.operator === 'exists' ? result : call('!', result);
      }
      case 'functionCall': {
        const name = names.text(node.function);
        const args = node.args.map((argument) => this.formula(argument, prelude));
        if (ARITIES.has(name) && args.length === 1) return call(name, ...args);
        const fault = ARITIES.has(name) ? 'takes one argument' : 'is not known';
        names.warn(`the function ${name} ${fault}, so each call of it is an error`);
        return NO_VALUE;
      }
      case 'aggregate': {
        const { aggregation } = prelude;
        if (aggregation === undefined)
          throw inputError('an aggregate may stand only in SELECT, HAVING and ORDER BY', {
            file: names.source.name,
          });
        const [inner] = node.expression;
        const wanted = {
          name: node.aggregation.toLowerCase(),
          distinct: node.distinct,
          argument:
            inner.type === 'wildcard'
              ? undefined
              : this.formula(inner, { stages: aggregation.stages }),
          separator: 'separator' in node ? node.separator : undefined,
        };
        const twin = aggregation.aggregates.find((other) => isSameAggregate(other, wanted));
        const result = twin ? variable(twin.variable) : names.fresh();
        if (!twin) aggregation.aggregates.push({ ...wanted, variable: result.name });
        return result;
      }
    }
  }

  private operation(node: OperationNode, prelude: Prelude): Formula {
    const name = node.operator.toLowerCase();
    const translate = (argument: ExpressionNode): Formula => this.formula(argument, prelude);
    if (name === '||' || name === '&&') {
      const rest: ExpressionNode[] = [];
      let first: ExpressionNode = node;
      for (; first.subType === 'operation' && first.operator === name; first = first.args[0])
        rest.push(...first.args.slice(1).reverse());
      return balanced(name, [first, ...rest.reverse()].map(translate));
    }
    const args = node.args.map(translate);
    if (name === 'notin') return call('!', { kind: 'call', name: 'in', args });
    if (name === 'regex') this.checkRegex(args[1], args[2]);
    if (name === 'replace') this.checkRegex(args[1], args[3]);
    return { kind: 'call', name: RENAMED[name] ?? name, args };
  }

  /** A pattern that is written out and can never match is a mistake in the query. */
  private checkRegex(...parts: (Formula | undefined)[]): void {
    const [pattern, flags] = parts.map((part) => {
      if (part === undefined) return '';
      const isText = part.kind === 'constant' && isLiteralText(part.text);
      return isText ? literalOf(part.text).lexical : undefined;
    });
    const fault = pattern !== undefined && flags !== undefined && regexFault(pattern, flags);
    if (fault)
      throw inputError(`the regular expression ${JSON.stringify(pattern)} is refused: ${fault}`, {
        file: this.names.source.name,
      });
  }
}

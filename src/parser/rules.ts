import {
  atom,
  comparison,
  isAtom,
  not,
  type Aggregate,
  type Atom,
  type Condition,
  type Operator,
} from '../logic/atom.js';
import { TRIPLE } from '../logic/builtins.js';
import {
  call,
  computation,
  temporary,
  TRUTH,
  type Computation,
  type Expression,
} from '../logic/expression.js';
import { DATA, data, ISA, isa } from '../logic/molecule.js';
import type { Goal } from '../logic/program.js';
import type { Rule } from '../logic/rule.js';
import { variable, type Term } from '../logic/term.js';
import { aggregateName, readExpression, readTest, testsValues } from './expressions.js';
import { DISTINCT, type Predicates } from './predicates.js';
import { checkSafety, warnOfBareNames, type Roles } from './safety.js';
import { quote } from './source-file.js';
import type {
  AggregateSyntax,
  ComparisonSyntax,
  ConditionSyntax,
  ExpressionSyntax,
  PredicateSyntax,
  RuleSyntax,
} from './syntax.js';
import type { TermReader } from './terms.js';
import { isTripleTerm } from './tokens.js';

/** A body as far as it has been read. */
interface Conjunction {
  readonly conditions: Condition[];
  readonly roles: Roles;
}

/** Only an atom that must hold matches the triple terms in it. Any other makes them from their parts. */
type Use = 'matched' | 'negated' | 'derived';

/** Turns the rules and goals of one file into logic, and checks them. */
export class RuleReader {
  private temporaries = 0;
  /** The `$triple` atoms of the condition being read. They come right after it. */
  private readonly patterns: Atom[] = [];

  constructor(
    readonly terms: TermReader,
    private readonly predicates: Predicates,
  ) {}

  rule(syntax: RuleSyntax): Rule {
    const { file } = this.terms;
    const label = syntax.label?.image.slice(1, -1).trim();
    if (syntax.label && !label)
      file.error(
        syntax.label,
        'this label is empty',
        "Turtle's [] does not exist: write a blank node such as _:b",
      );
    const body: Conjunction = { conditions: [], roles: checkSafety(file, syntax) };
    // The expressions of the head are worked out at the end of the body.
    const ofHead: Conjunction = { ...body, conditions: [] };
    const head = syntax.head.flatMap((part) => this.read(part, ofHead, 'derived')).filter(isAtom);
    this.addAll(syntax.body, body);
    warnOfBareNames(file, syntax);
    const existentials = syntax.existentials.map(({ image }) => image.slice(1));
    return {
      head,
      body: [...body.conditions, ...ofHead.conditions],
      ...(existentials.length > 0 && { existentials }),
      ...(label && { label }),
      location: file.locate(syntax.start),
    };
  }

  goal(body: readonly ConditionSyntax[]): Goal {
    const roles = checkSafety(this.terms.file, { head: [], body, existentials: [] });
    return this.addAll(body, { conditions: [], roles });
  }

  private addAll(parts: readonly ConditionSyntax[], body: Conjunction): Condition[] {
    for (const part of parts) {
      for (const condition of this.read(part, body, 'matched')) body.conditions.push(condition);
      body.conditions.push(...this.patterns.splice(0));
    }
    return body.conditions;
  }

  /** The conditions that one part stands for. Those that work out its expressions go straight into `body`. */
  private read(syntax: ConditionSyntax, body: Conjunction, use: Use): Condition[] {
    const { terms } = this;
    switch (syntax.kind) {
      case 'predicate':
        return this.predicate(syntax, body, use);
      case 'comparison':
        return this.comparison(syntax, body);
      case 'molecule': {
        const term = (part: ExpressionSyntax): Term => this.term(part, body, 'molecule', use);
        const subject = term(syntax.subject);
        return syntax.pairs.map(({ property, value }) =>
          property ? data(subject, term(property), term(value)) : isa(subject, term(value)),
        );
      }
      case 'not': {
        if (syntax.atom.kind === 'predicate' && testsValues(syntax.atom))
          return [computation(TRUTH, call('!', readTest(terms, syntax.atom)))];
        const negated = this.read(syntax.atom, body, 'negated');
        if (negated.length > 1 || !negated.every(isAtom))
          terms.file.error(
            syntax.keyword,
            "'not' takes a single atom",
            'define a predicate by a rule, and negate that',
          );
        return negated.filter(isAtom).map(not);
      }
    }
  }

  /** The term itself, or a temporary variable for an expression or an aggregate. */
  private term(
    syntax: ExpressionSyntax | AggregateSyntax,
    body: Conjunction,
    place: 'molecule' | 'argument' = 'argument',
    use?: Use,
  ): Term {
    if (!('args' in syntax || 'body' in syntax)) return this.terms.term(syntax, place);
    if ('args' in syntax && isTripleTerm(syntax)) {
      const expression = readExpression(this.terms, syntax);
      if (use === 'matched' || expression.kind !== 'call') return this.pattern(expression);
      const made = temporary(++this.temporaries);
      body.conditions.push(computation(made, expression));
      return made;
    }
    const result = temporary(++this.temporaries);
    body.conditions.push(this.binding(result, syntax, body.roles));
    return result;
  }

  /** What stands for a term, or for a triple term that is matched. */
  private pattern(expression: Expression, whole?: Term): Term {
    if (expression.kind !== 'call') return expression;
    const term = whole ?? temporary(++this.temporaries);
    const parts = expression.args.map((part) => this.pattern(part));
    this.patterns.unshift(atom(TRIPLE, term, ...parts));
    return term;
  }

  private binding(
    result: Term,
    syntax: ExpressionSyntax | AggregateSyntax,
    roles: Roles,
  ): Computation | Aggregate {
    const { terms } = this;
    if (!('body' in syntax)) return computation(result, readExpression(terms, syntax));
    return {
      kind: 'aggregate',
      result,
      name: aggregateName(terms, syntax.token),
      distinct: syntax.distinct,
      value: readExpression(terms, syntax.value),
      body: this.addAll(syntax.body, { conditions: [], roles }),
      group: roles.groups.get(syntax)!.map((name) => variable(name.slice(1))),
    };
  }

  private comparison(syntax: ComparisonSyntax, body: Conjunction): Condition[] {
    const { left, operator, right } = syntax;
    const whole = body.roles.patterns.get(syntax);
    if (whole) {
      const triple = (whole === left ? right : left) as ExpressionSyntax;
      this.pattern(readExpression(this.terms, triple), this.term(whole, body));
      return [];
    }
    const bound = body.roles.bindings.get(syntax);
    if (bound)
      return [this.binding(this.term(bound, body), bound === left ? right : left, body.roles)];
    if ('body' in right && operator.image !== '=')
      this.terms.file.error(
        operator,
        "an aggregate stands alone on the right of '='",
        `bind it to a variable, and compare that: ?n = ${right.token.image}{ … }`,
      );
    return [comparison(operator.image as Operator, this.term(left, body), this.term(right, body))];
  }

  private predicate(syntax: PredicateSyntax, body: Conjunction, use: Use): Condition[] {
    const inHead = use === 'derived';
    const { terms } = this;
    const { name } = syntax;
    if (testsValues(syntax)) {
      if (inHead)
        terms.file.error(
          name,
          `${quote(name.image)} is not a predicate, so no rule may derive it`,
          "a predicate's name is a plain word; a triple is written s[p -> o]",
        );
      return inHead ? [] : [computation(TRUTH, readTest(terms, syntax))];
    }
    const predicate = name.image[0] === '_' ? `${name.image}#${terms.fileNumber ?? 0}` : name.image;
    const usable = this.predicates.use(predicate, syntax.args.length, inHead, terms.file, name);
    const place = usable && (predicate === DATA || predicate === ISA) ? 'molecule' : 'argument';
    const args = syntax.args.map((arg) =>
      this.term(arg, body, place, predicate === DISTINCT ? undefined : use),
    );
    if (!usable) return [];
    if (predicate === ISA) return [isa(args[0], args[1])];
    if (predicate === DISTINCT) return [comparison('distinct', args[0], args[1])];
    return [{ kind: 'atom', predicate, args } satisfies Atom];
  }
}

import { EmbeddedActionsParser, type IToken, type ParserMethod, type TokenType } from 'chevrotain';
import { EXPECTATIONS } from './syntax-errors.js';
import type {
  AggregateSyntax,
  AtomSyntax,
  ColumnSyntax,
  ComparisonSyntax,
  ConditionSyntax,
  ExpressionSyntax,
  PairSyntax,
  PredicateSyntax,
  RuleSyntax,
  Statement,
  TermSyntax,
} from './syntax.js';
import * as T from './tokens.js';

/** Makes a tree of `first sign operand sign operand …`, in which `*` and `/` bind more tightly, and all bind to the left. */
function treeOf(
  first: ExpressionSyntax,
  rest: readonly [IToken, ExpressionSyntax][],
): ExpressionSyntax {
  let product = first;
  let withSum = (last: ExpressionSyntax): ExpressionSyntax => last;
  for (const [token, operand] of rest) {
    if ('*/'.includes(token.image)) {
      product = { token, args: [product, operand] };
      continue;
    }
    const sum = withSum(product);
    withSum = (last) => ({ token, args: [sum, last] });
    product = operand;
  }
  return withSum(product);
}

/** Whether an expression is an atom by itself: `done`, `$term(?x)` or `$regex(?s, "a")`. */
function standsAlone(expression: ExpressionSyntax): boolean {
  const { tokenType } = expression.token;
  return 'args' in expression
    ? [T.Builtin, T.Iri, T.PrefixedName].includes(tokenType)
    : tokenType === T.Name;
}

/** Parses one statement at a time. The caller limits its nesting, so that no input can exhaust the stack. */
export class Grammar extends EmbeddedActionsParser {
  constructor({ validate }: { validate: boolean }) {
    super(T.VOCABULARY, {
      maxLookahead: 2,
      skipValidations: !validate,
      errorMessageProvider: EXPECTATIONS,
    });
    this.performSelfAnalysis();
  }

  /** Chevrotain asks for the alternatives at every use, and these are built once. */
  private anyOf(...types: TokenType[]): { ALT: () => IToken }[] {
    return types.map((type) => ({ ALT: () => this.CONSUME(type) }));
  }

  private readonly iris = this.anyOf(T.Iri, T.PrefixedName);
  private readonly prefixes = this.anyOf(T.PrefixedName, T.Colon);
  private readonly directiveArguments = this.anyOf(T.Iri, T.PrefixedName, T.Word);
  private readonly callees = this.anyOf(T.Builtin, T.Iri, T.PrefixedName);
  private readonly operands: { ALT: () => ExpressionSyntax }[] = [
    { ALT: () => this.SUBRULE(this.call) },
    { ALT: () => this.SUBRULE(this.term) },
    { ALT: () => ({ token: this.CONSUME(T.Minus), args: [this.SUBRULE(this.operand)] }) },
    {
      ALT: () => {
        this.CONSUME(T.OpenParen);
        const inner = this.SUBRULE(this.argument);
        this.CONSUME(T.CloseParen);
        return inner;
      },
    },
  ];
  private readonly terms: { ALT: () => ExpressionSyntax }[] = [
    ...[T.Variable, T.Iri, T.PrefixedName, T.Blank, T.Numeral, T.True, T.False, T.Name].map(
      (type) => ({
        ALT: (): TermSyntax => ({ token: this.CONSUME(type) }),
      }),
    ),
    { ALT: () => this.SUBRULE(this.literal) },
    { ALT: () => this.SUBRULE(this.tripleTerm) },
  ];

  readonly statement = this.RULE('statement', (): Statement => {
    const statement = this.OR<Statement>([
      { ALT: () => this.SUBRULE(this.rule) },
      { ALT: () => this.SUBRULE(this.goal) },
      { ALT: () => this.SUBRULE(this.prefix) },
      { ALT: () => this.SUBRULE(this.base) },
      { ALT: () => this.SUBRULE(this.import) },
      { ALT: () => this.SUBRULE(this.table) },
      { ALT: () => this.SUBRULE(this.directive) },
    ]);
    this.CONSUME(T.Dot);
    return statement;
  });

  private readonly prefix = this.RULE('prefix', (): Statement => {
    this.CONSUME(T.AtPrefix);
    return { kind: 'prefix', name: this.OR(this.prefixes), iri: this.CONSUME(T.Iri) };
  });

  private readonly base = this.RULE('base', (): Statement => {
    this.CONSUME(T.AtBase);
    return { kind: 'base', iri: this.CONSUME(T.Iri) };
  });

  private readonly import = this.RULE('import', (): Statement => {
    this.CONSUME(T.AtImport);
    return { kind: 'import', specifier: this.CONSUME(T.Text) };
  });

  private readonly table = this.RULE('table', (): Statement => {
    this.CONSUME(T.AtTable);
    const predicate = this.CONSUME(T.Word);
    this.CONSUME(T.OpenParen);
    const columns = this.list(() => this.SUBRULE(this.column));
    this.CONSUME(T.CloseParen);
    return { kind: 'table', predicate, columns };
  });

  private readonly column = this.RULE('column', (): ColumnSyntax => {
    const name = this.OR({ DEF: this.anyOf(T.Word, T.Text), ERR_MSG: "a column's name" });
    this.CONSUME(T.Colon);
    return { name, type: this.SUBRULE(this.columnType) };
  });

  private readonly columnType = this.RULE('columnType', (): IToken =>
    this.OR({ DEF: this.directiveArguments, ERR_MSG: 'a datatype, or iri' }),
  );

  private readonly directive = this.RULE('directive', (): Statement => {
    const name = this.CONSUME(T.AtName);
    const args: IToken[] = [];
    this.MANY(() => {
      args.push(this.OR(this.directiveArguments));
      this.OPTION(() => this.CONSUME(T.Comma));
    });
    return { kind: 'directive', name, args };
  });

  private readonly goal = this.RULE('goal', (): Statement => {
    return {
      kind: 'goal',
      start: this.CONSUME(T.Query),
      body: this.OPTION(() => this.SUBRULE(this.body)) ?? [],
    };
  });

  private readonly rule = this.RULE('rule', (): RuleSyntax => {
    const start = this.ACTION(() => this.LA(1));
    const label = this.OPTION(() => this.CONSUME(T.Label));
    const existentials = this.OPTION1(() => this.SUBRULE(this.existentials)) ?? [];
    const head = this.SUBRULE(this.head);
    const body = this.OPTION2(() => {
      this.CONSUME(T.If);
      return this.SUBRULE(this.body);
    });
    return { kind: 'rule', start, label, existentials, head, body: body ?? [] };
  });

  private readonly existentials = this.RULE('existentials', (): IToken[] => {
    this.CONSUME(T.Exists);
    const variables = this.list(() => this.CONSUME(T.Variable));
    this.CONSUME(T.Colon);
    return variables;
  });

  private readonly head = this.RULE('head', (): AtomSyntax[] => {
    return this.OR<AtomSyntax[]>([
      {
        GATE: () => ![T.OpenBracket, T.Colon].includes(this.LA(2).tokenType),
        IGNORE_AMBIGUITIES: true,
        ALT: () => {
          this.CONSUME(T.False);
          return [];
        },
      },
      { ALT: () => this.list(() => this.SUBRULE(this.atom)) },
    ]);
  });

  readonly body = this.RULE('body', (): ConditionSyntax[] =>
    this.list(() => this.SUBRULE(this.condition)),
  );

  private readonly condition = this.RULE('condition', (): ConditionSyntax => {
    return this.OR<ConditionSyntax>([
      { ALT: () => ({ kind: 'not', keyword: this.CONSUME(T.Not), atom: this.SUBRULE(this.atom) }) },
      { ALT: () => this.SUBRULE(this.predicate) },
      {
        ALT: () => {
          const left = this.SUBRULE(this.expression);
          const rest = (): ConditionSyntax =>
            this.OR1<ConditionSyntax>({
              ERR_MSG: "'[', ':' or a comparison",
              DEF: [
                {
                  ALT: () => ({
                    kind: 'molecule',
                    subject: left,
                    pairs: this.SUBRULE(this.description),
                  }),
                },
                {
                  ALT: () => ({
                    kind: 'comparison',
                    left,
                    operator: this.CONSUME(T.Operator),
                    right: this.OR2<ComparisonSyntax['right']>({
                      ERR_MSG: 'a term',
                      DEF: [
                        { ALT: () => this.SUBRULE(this.aggregate) },
                        { ALT: () => this.SUBRULE1(this.expression) },
                      ],
                    }),
                  }),
                },
              ],
            });
          return this.OPTION(rest) ?? this.alone(left, rest);
        },
      },
    ]);
  });

  private readonly atom = this.RULE('atom', (): AtomSyntax => {
    return this.OR<AtomSyntax>([
      { ALT: () => this.SUBRULE(this.predicate) },
      {
        ALT: () => {
          const subject = this.SUBRULE(this.expression);
          const rest = (): AtomSyntax => ({
            kind: 'molecule',
            subject,
            pairs: this.SUBRULE(this.description),
          });
          return this.OPTION(rest) ?? this.alone(subject, rest);
        },
      },
    ]);
  });

  private readonly description = this.RULE('description', (): PairSyntax[] => {
    return this.OR<PairSyntax[]>([
      {
        ALT: () => {
          this.CONSUME(T.Colon);
          return [{ value: this.SUBRULE(this.expression) }];
        },
      },
      {
        ALT: () => {
          this.CONSUME(T.OpenBracket);
          const pairs = this.list(() => this.SUBRULE(this.pair));
          this.CONSUME(T.CloseBracket);
          return pairs;
        },
      },
    ]);
  });

  private readonly pair = this.RULE('pair', (): PairSyntax => {
    const property = this.SUBRULE(this.expression);
    this.CONSUME(T.Arrow);
    return { property, value: this.SUBRULE1(this.expression) };
  });

  private readonly predicate = this.RULE('predicate', (): PredicateSyntax => {
    return {
      kind: 'predicate',
      name: this.CONSUME(T.Name),
      args: this.inBrackets(this.expression),
    };
  });

  private readonly aggregate = this.RULE('aggregate', (): AggregateSyntax => {
    const token = this.CONSUME(T.AggregateName);
    this.CONSUME(T.OpenBrace);
    const distinct = this.OPTION(() => this.CONSUME(T.Distinct)) !== undefined;
    const value = this.SUBRULE(this.expression);
    this.CONSUME(T.Bar);
    const body = this.SUBRULE(this.body);
    this.CONSUME(T.CloseBrace);
    return { token, distinct, value, body };
  });

  private readonly expression = this.RULE('expression', (): ExpressionSyntax => {
    const first = this.SUBRULE(this.operand);
    const rest: [IToken, ExpressionSyntax][] = [];
    this.MANY(() => rest.push([this.CONSUME(T.Arithmetic), this.SUBRULE1(this.operand)]));
    return rest.length === 0 ? first : this.ACTION(() => treeOf(first, rest));
  });

  private readonly operand = this.RULE('operand', (): ExpressionSyntax => this.OR(this.operands));

  private readonly call = this.RULE('call', (): ExpressionSyntax => {
    return { token: this.OR(this.callees), args: this.inBrackets(this.argument) };
  });

  private readonly argument = this.RULE('argument', (): ExpressionSyntax => {
    const left = this.SUBRULE(this.expression);
    return (
      this.OPTION(() => ({
        token: this.CONSUME(T.Operator),
        args: [left, this.SUBRULE1(this.expression)],
      })) ?? left
    );
  });

  private readonly term = this.RULE('term', (): ExpressionSyntax => this.OR(this.terms));

  private readonly tripleTerm = this.RULE('tripleTerm', (): ExpressionSyntax => {
    const token = this.CONSUME(T.OpenTriple);
    const args = [this.SUBRULE(this.term), this.SUBRULE1(this.term), this.SUBRULE2(this.term)];
    this.CONSUME(T.CloseTriple);
    return { token, args };
  });

  private readonly literal = this.RULE('literal', (): TermSyntax => {
    const token = this.CONSUME(T.Text);
    const suffix = this.OPTION(() =>
      this.OR<IToken>([
        { ALT: () => this.CONSUME(T.Language) },
        {
          ALT: () => {
            this.CONSUME(T.Carets);
            return this.OR1(this.iris);
          },
        },
      ]),
    );
    return { token, suffix };
  });

  /** An expression that nothing follows is an atom, or else `rest` is run to say what is missing. */
  private alone<Rest>(expression: ExpressionSyntax, rest: () => Rest): PredicateSyntax | Rest {
    return this.ACTION(() =>
      standsAlone(expression)
        ? {
            kind: 'predicate',
            name: expression.token,
            args: 'args' in expression ? expression.args : [],
          }
        : rest(),
    );
  }

  private inBrackets(rule: ParserMethod<[], ExpressionSyntax>): ExpressionSyntax[] {
    this.CONSUME(T.OpenParen);
    const args = this.OPTION(() => this.list(() => this.SUBRULE(rule)));
    this.CONSUME(T.CloseParen);
    return args ?? [];
  }

  /** One or more items, separated by commas. */
  private list<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: T.Comma, DEF: () => items.push(item()) });
    return items;
  }
}

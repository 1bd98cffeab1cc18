// What the grammar yields: statements as written, with the tokens that diagnostics point at.
import type { IToken } from 'chevrotain';

export interface TermSyntax {
  readonly token: IToken;
  /** A string's language tag or datatype. */
  readonly suffix?: IToken;
}

/** The token is an operator, a function's name, a datatype, or the `<<(` of a triple term. */
export interface CallSyntax {
  readonly token: IToken;
  readonly args: readonly ExpressionSyntax[];
}

export type ExpressionSyntax = TermSyntax | CallSyntax;

export interface AggregateSyntax {
  readonly token: IToken;
  readonly distinct: boolean;
  readonly value: ExpressionSyntax;
  readonly body: readonly ConditionSyntax[];
}

export interface ComparisonSyntax {
  readonly kind: 'comparison';
  readonly operator: IToken;
  readonly left: ExpressionSyntax;
  readonly right: ExpressionSyntax | AggregateSyntax;
}

/** A function that stands as a condition is written the same way. */
export interface PredicateSyntax {
  readonly kind: 'predicate';
  readonly name: IToken;
  readonly args: readonly ExpressionSyntax[];
}

/** `s : c` is one pair without a property. */
export interface PairSyntax {
  readonly property?: ExpressionSyntax;
  readonly value: ExpressionSyntax;
}

export type AtomSyntax =
  | PredicateSyntax
  | {
      readonly kind: 'molecule';
      readonly subject: ExpressionSyntax;
      readonly pairs: readonly PairSyntax[];
    };

export type ConditionSyntax =
  | AtomSyntax
  | { readonly kind: 'not'; readonly keyword: IToken; readonly atom: AtomSyntax }
  | ComparisonSyntax;

export interface RuleSyntax {
  readonly kind: 'rule';
  readonly start: IToken;
  readonly label?: IToken;
  readonly existentials: readonly IToken[];
  readonly head: readonly AtomSyntax[];
  readonly body: readonly ConditionSyntax[];
}

export interface DirectiveUse {
  readonly kind: 'directive';
  readonly name: IToken;
  readonly args: readonly IToken[];
}

export interface ColumnSyntax {
  readonly name: IToken;
  readonly type: IToken;
}

export interface TableSyntax {
  readonly kind: 'table';
  readonly predicate: IToken;
  readonly columns: readonly ColumnSyntax[];
}

export type Statement =
  | RuleSyntax
  | TableSyntax
  | DirectiveUse
  | { readonly kind: 'goal'; readonly start: IToken; readonly body: readonly ConditionSyntax[] }
  | { readonly kind: 'prefix'; readonly name: IToken; readonly iri: IToken }
  | { readonly kind: 'base'; readonly iri: IToken }
  | { readonly kind: 'import'; readonly specifier: IToken };

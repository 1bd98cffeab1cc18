/** An IRI, a literal or a skolem constant, as its canonical N-Triples text (see term-text.ts). */
export interface Constant {
  readonly kind: 'constant';
  readonly text: string;
}

/**
 * The name has no `?`. Each `?_` of a file gets its own name, `_#1`, `_#2` and so on;
 * a blank node of a goal is the variable `_:label`.
 */
export interface Variable {
  readonly kind: 'variable';
  readonly name: string;
}

export type Term = Constant | Variable;

export function constant(text: string): Constant {
  return { kind: 'constant', text };
}

export function variable(name: string): Variable {
  return { kind: 'variable', name };
}

export function isVariable(term: Term): term is Variable {
  return term.kind === 'variable';
}

export function isConstant(term: Term): term is Constant {
  return term.kind === 'constant';
}

export function anonymous(serial: number): Variable {
  return variable(`_#${serial}`);
}

export function isAnonymous(name: string): boolean {
  return name.startsWith('_#');
}

/** Equal for two terms exactly when they are the same term. */
export function termKey(term: Term): string {
  return term.kind === 'variable' ? `?${term.name}` : term.text;
}

export function sameTerm(left: Term, right: Term): boolean {
  return left.kind === 'variable'
    ? right.kind === 'variable' && left.name === right.name
    : right.kind === 'constant' && left.text === right.text;
}

import { inputError } from '../logic/errors.js';

/** Runs generated source. No text of the user's is ever part of it. */
export function generate<F>(source: string, scope: Readonly<Record<string, unknown>>): F {
  try {
    return new Function(...Object.keys(scope), `'use strict'; return ${source};`)(
      ...Object.values(scope),
    ) as F;
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    throw inputError('psilog compiles rules to JavaScript, and generated code is forbidden here', {
      hint: "allow 'unsafe-eval' in the Content-Security-Policy of the page or its worker",
    });
  }
}

export function hashSource(values: readonly string[]): string {
  return values.reduce((hash, value) => `mix(${hash}, ${value})`, '0');
}

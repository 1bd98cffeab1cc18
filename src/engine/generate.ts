import { inputError } from '../logic/errors.js';
import { mix } from './arrays.js';
import type { Relation } from './relation.js';

/** Runs generated source. No text of the user's is ever part of it. */
export function generate<F>(source: string, scope: Readonly<Record<string, unknown>>): F {
  try {
    return new Function(...Object.keys(scope), `'use strict'; return ${source};`)(...Object.values(scope)) as F;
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

/** `Relation.find` and `Relation.add` unrolled for one arity, with the row's ids as arguments. */
export interface RowFunctions {
  readonly find: (relation: Relation, ...ids: number[]) => number;
  readonly add: (relation: Relation, ...ids: number[]) => void;
}

const byArity: RowFunctions[] = [];

export function rowFunctions(arity: number): RowFunctions {
  if (byArity[arity] !== undefined) return byArity[arity];
  const ids = Array.from({ length: arity }, (_, column) => `a${column}`);
  const probe = (found: string): string => `(${['relation', ...ids].join(', ')}) {
    const hash = ${hashSource(ids)}, slots = relation.slots, rows = relation.rows, mask = slots.length - 1;
    let slot = hash & mask;
    for (let entry; (entry = slots[slot]) !== 0; slot = (slot + 1) & mask) {
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const row = (entry & mask) - 1;
      if (${['true', ...ids.map((id, column) => `rows[row * ${arity} + ${column}] === ${id}`)].join(' && ')}) return ${found};
    }`;
  const source = `{
    find${probe('row')}
      return -1;
    },
    add${probe('')}
      const size = relation.size;
      if (size === relation.capacity) return void relation.add([${ids.join(', ')}]);
      ${ids.map((id, column) => `rows[size * ${arity} + ${column}] = ${id};`).join(' ')}
      slots[slot] = (hash & ~mask) | (relation.size = size + 1);
    },
  }`;
  return (byArity[arity] = generate<RowFunctions>(source, { mix }));
}

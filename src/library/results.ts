// The reasoner's results in RDF/JS terms.
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import type { Dictionary } from '../engine/storage/dictionary.js';
import { ruleName } from '../logic/rule.js';
import { textTerm } from '../rdf/rdfjs.js';
import type * as Core from '../reasoner/results.js';
import { clashConditions, clashTriples, namedBindings } from './findings.js';
import { textRows } from './rows.js';
import type { Consistency, Entailment, Rows, Status } from './types.js';

export const termsOf = (texts: readonly string[]): RDF.Term[] => texts.map(textTerm);

/** A generalized triple too: RDF/JS has no factory for those. */
export function quadOf(texts: readonly string[]): RDF.Quad {
  const [subject, predicate, object] = termsOf(texts);
  return DataFactory.quad(
    subject as RDF.Quad_Subject,
    predicate as RDF.Quad_Predicate,
    object as RDF.Quad_Object,
  );
}

export function statusOf({
  consistent,
  clash,
  reason,
}: Pick<Core.Listing, 'consistent' | 'clash' | 'reason'>): Status {
  const status = { consistent, ...(reason !== undefined && { reason }) };
  if (clash === undefined) return status;
  return {
    ...status,
    clash: {
      rule: ruleName(clash.rule),
      triples: clashTriples(clash).map(quadOf),
      conditions: clashConditions(clash),
    },
  };
}

export function consistencyOf(result: Core.Consistency): Consistency {
  return { verdict: result.verdict, ...statusOf(result) };
}

export function entailmentOf(result: Core.Entailment): Entailment {
  const { verdict, witness, countermodel } = result;
  const callersName = (name: string): string =>
    name.startsWith('_:') ? `_:${textTerm(name).value}` : name;
  return {
    verdict,
    ...statusOf(result),
    witness:
      witness &&
      new Map(namedBindings(witness).map(([name, text]) => [callersName(name), textTerm(text)])),
    ...(countermodel && {
      countermodel: Array.from(
        countermodel,
        ([term, meaning]) => [textTerm(term), textTerm(meaning)] as const,
      ),
    }),
  };
}

export function rowsOf<Row>(
  listing: Core.Listing,
  dictionary: Dictionary,
  convert: (texts: string[]) => Row,
): Rows<Row> {
  const { table, incomplete } = listing;
  return {
    size: table.size,
    ...statusOf(listing),
    ...(incomplete !== undefined && { incomplete }),
    *[Symbol.iterator]() {
      for (const texts of textRows(table, dictionary)) yield convert(texts);
    },
  };
}

export async function* decoded(chunks: AsyncIterable<Uint8Array | string>): AsyncIterable<string> {
  const decoder = new TextDecoder();
  for await (const chunk of chunks)
    yield typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true });
}

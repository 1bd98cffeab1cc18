import type { Style } from '../../explain/text/wording.js';
import { isBlankText } from '../../logic/term-text.js';
import { ClassExpressions } from '../../rdf/vocabulary/class-expressions.js';
import type { InputGraph } from '../../rdf/graph.js';
import type { Inputs } from '../input/inputs.js';

/** For proofs and clashes, which write out class expressions. Those are read when a blank node is first shown. */
export function styleOf(graph: InputGraph, { show, dim }: Pick<Inputs, 'show' | 'dim'>): Style {
  let read: ClassExpressions | undefined;
  const expressions = (): ClassExpressions => (read ??= new ClassExpressions(graph));
  return {
    show: (text) => (isBlankText(text) ? expressions().showing(show) : show)(text),
    isSpelledOut: (triple) => isBlankText(triple[0]) && expressions().isSpelledOut(triple),
    dim,
  };
}

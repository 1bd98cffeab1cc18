import { batched, emit } from './terminal.js';

/** Rows as the last member of a document, one to a line. They are never all in memory. */
export interface StreamedList {
  readonly key: string;
  readonly items: Iterable<unknown>;
}

function* pieces(document: object, list?: StreamedList): Iterable<string> {
  const text = JSON.stringify(document, null, 2);
  if (list === undefined) return yield `${text}\n`;
  yield `${text.slice(0, -'\n}'.length)},\n  ${JSON.stringify(list.key)}: [`;
  let separator = '';
  for (const item of list.items) {
    yield `${separator}\n    ${JSON.stringify(item)}`;
    separator = ',';
  }
  yield separator === '' ? ']\n}\n' : '\n  ]\n}\n';
}

export function printJson(document: object, list?: StreamedList): Promise<void> {
  return emit(undefined, batched(pieces(document, list)));
}

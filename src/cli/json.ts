import { batched, emit } from './terminal.js';

/** Rows as one of the last members of a document, one to a line. They are never all in memory. */
export interface StreamedList {
  readonly key: string;
  readonly items: Iterable<unknown>;
}

function* pieces(document: object, lists: readonly StreamedList[]): Iterable<string> {
  const text = JSON.stringify(document, null, 2);
  if (lists.length === 0) return yield `${text}\n`;
  yield text.slice(0, -'\n}'.length);
  for (const { key, items } of lists) {
    yield `,\n  ${JSON.stringify(key)}: [`;
    let separator = '';
    for (const item of items) {
      yield `${separator}\n    ${JSON.stringify(item)}`;
      separator = ',';
    }
    yield separator === '' ? ']' : '\n  ]';
  }
  yield '\n}\n';
}

export function printJson(document: object, ...lists: (StreamedList | undefined)[]): Promise<void> {
  return emit(
    undefined,
    batched(
      pieces(
        document,
        lists.filter((list) => list !== undefined),
      ),
    ),
  );
}

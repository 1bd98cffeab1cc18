// Files that are dropped on the page or opened with its button. They stay in the browser.
import { predicateOf, type Attachment, type Inquiry } from '../protocol.js';
import { button, byId, element, notify } from './dom.js';
import { Runner } from './runner.js';

/** In characters. A longer file is attached, since an editor hands over its whole text at each key. */
const LONGEST_EDITED = 1_000_000;

export interface Opened {
  readonly name: string;
  readonly kind: Attachment['kind'] | 'goal' | 'query';
  readonly text: string;
}

function kindOf(name: string, isOnGoal: boolean): Opened['kind'] {
  const extension = /\.(\w+)(?:\.gz)?$/.exec(name.toLowerCase())?.[1] ?? '';
  if (['csv', 'tsv', 'facts'].includes(extension)) return 'table';
  if (['rq', 'sparql'].includes(extension)) return 'query';
  return extension === 'dl' ? 'rules' : isOnGoal ? 'goal' : 'data';
}

const keyOf = (file: Attachment): string => (file.kind === 'table' ? predicateOf(file) : file.name);

/** The first file of each kind replaces that editor's text. Tables and the rest are attached, each in place of its namesake. */
export function changesFor(opened: readonly Opened[], before: Inquiry): Partial<Inquiry> {
  const texts: Partial<Record<Exclude<Opened['kind'], 'table'>, string>> = {};
  const files = new Map(before.files?.map((file) => [keyOf(file), file]));
  const attach = (file: Attachment): unknown => files.set(keyOf(file), file);
  const imported = opened.flatMap(({ kind, text }) =>
    kind === 'rules'
      ? Array.from(text.matchAll(/@import\s*["']([^"']*)/g), ([, name]) => name)
      : [],
  );
  for (const { name, kind, text } of opened) {
    // An editor has only line feeds.
    const edited = (): string => text.replace(/\r\n?/g, '\n');
    // Only its name tells N3 from Turtle, and an import needs the name too.
    const needsName = /\.n3(\.gz)?$/i.test(name) || imported.includes(name);
    if (kind === 'goal' || kind === 'query') {
      if (kind in texts) notify(`${name} was not opened: there is room for one ${kind}.`);
      texts[kind] ??= edited();
    } else if (kind === 'table' || kind in texts || needsName || text.length > LONGEST_EDITED)
      attach({ name, kind, text });
    else texts[kind] = edited();
  }
  const has = (kind: Opened['kind']): boolean => opened.some((file) => file.kind === kind);
  const view = has('query') ? 'query' : has('table') ? 'tables' : before.view;
  return { ...texts, files: [...files.values()], view };
}

export class FileDrop {
  readonly #reader = new Runner((failure) => {
    document.body.ariaBusy = 'false';
    if (failure !== undefined) notify(`The files could not be read: ${failure}`);
  });

  constructor(
    private readonly onOpen: (opened: readonly Opened[]) => void,
    private readonly onRemove: (file: Attachment) => void,
  ) {
    const input = byId<HTMLInputElement>('file-input');
    byId('open').addEventListener('click', () => input.click());
    input.addEventListener('change', () => {
      this.#read([...(input.files ?? [])], false);
      input.value = '';
    });
    // These come before an editor's own, which would paste the file at the cursor.
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, (event) => this.#drag(event), { capture: true });
  }

  list(files: readonly Attachment[] = []): void {
    const items = files.map((file) =>
      element(
        'li',
        {},
        file.name,
        ...(file.kind === 'table' ? [' as ', element('code', {}, predicateOf(file))] : []),
        button('×', () => this.onRemove(file), {
          class: 'link',
          'aria-label': `Remove ${file.name}`,
        }),
      ),
    );
    byId('files').replaceChildren(...items);
  }

  #drag(event: DragEvent): void {
    const { type, target, dataTransfer } = event;
    if (!dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle('dropping', type === 'dragover');
    if (type === 'drop')
      this.#read([...dataTransfer.files], target instanceof Node && byId('goal').contains(target));
  }

  #read(files: readonly File[], isOnGoal: boolean): void {
    if (files.length === 0) return;
    document.body.ariaBusy = 'true';
    this.#reader.run('read', files, (reply) => {
      if (reply.kind === 'refusal') {
        const [{ file, line, message, hint = '' }] = reply.diagnostics;
        const place = line === undefined ? file : `${file}, line ${line}`;
        return notify(`Nothing was opened. ${place}: ${message}. ${hint}`);
      }
      this.onOpen(
        files.map(({ name }, nth) => ({
          name,
          kind: kindOf(name, isOnGoal),
          text: reply.texts[nth],
        })),
      );
    });
  }
}

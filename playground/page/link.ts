// The state as the fragment of a link, which a browser sends to no server: JSON, deflated, in URL-safe Base64.
import { EDITORS, type Attachment, type Inquiry } from '../protocol.js';

export interface State extends Inquiry {
  /** The tabs are about one of them, `regime`. */
  readonly regimes: readonly string[];
}

const VERSION = '#v1=';
const LARGEST_DOMAIN = 1000;
/** In characters of text. Browsers refuse an address of a few megabytes. */
const LONGEST_LINKED = 1_000_000;

export const isDomainSize = (size: unknown): size is number =>
  typeof size === 'number' && Number.isInteger(size) && size >= 1 && size <= LARGEST_DOMAIN;

function isAttachment(value: unknown): value is Attachment {
  const { name, kind, text } = Object(value);
  return (
    ['data', 'rules', 'table'].includes(kind) &&
    typeof name === 'string' &&
    typeof text === 'string'
  );
}

function isState(value: unknown): value is State {
  const fields: Record<string, unknown> = Object(value);
  const { regimes, regime, view, domain, query = '', relation = '', files = [] } = fields;
  const texts = [...EDITORS.map((name) => fields[name]), regime, view, query, relation];
  return (
    Array.isArray(files) &&
    files.every(isAttachment) &&
    Array.isArray(regimes) &&
    [...texts, ...regimes].every((text) => typeof text === 'string') &&
    (domain === undefined || isDomainSize(domain))
  );
}

const through = (content: BlobPart, transform: GenericTransformStream): Response =>
  new Response(new Blob([content]).stream().pipeThrough(transform));

/** Undefined where the texts are too long for a link. */
export async function fragmentOf(state: State): Promise<string | undefined> {
  const texts = [
    ...EDITORS.map((name) => state[name]),
    ...(state.files ?? []).map(({ text }) => text),
  ];
  if (texts.reduce((sum, { length }) => sum + length, 0) > LONGEST_LINKED) return undefined;
  const bytes = new Uint8Array(
    await through(JSON.stringify(state), new CompressionStream('deflate')).arrayBuffer(),
  );
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return VERSION + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Undefined for a fragment that is cut off, or is not one of ours. */
export async function stateOf(fragment: string): Promise<State | undefined> {
  if (!fragment.startsWith(VERSION)) return undefined;
  try {
    const binary = atob(fragment.slice(VERSION.length).replaceAll('-', '+').replaceAll('_', '/'));
    const value: unknown = await through(
      Uint8Array.from(binary, (byte) => byte.charCodeAt(0)),
      new DecompressionStream('deflate'),
    ).json();
    return isState(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

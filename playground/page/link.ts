// The state as the fragment of a link, which a browser sends to no server: JSON, deflated, in URL-safe Base64.
import { EDITORS, type Question } from '../protocol.js';

export interface State extends Question {
  readonly regimes: readonly string[];
  /** The one of them that the tabs are about. */
  readonly regime: string;
  readonly view: string;
}

const VERSION = '#v1=';
const LARGEST_DOMAIN = 1000;

export const isDomainSize = (size: unknown): size is number =>
  typeof size === 'number' && Number.isInteger(size) && size >= 1 && size <= LARGEST_DOMAIN;

function isState(value: unknown): value is State {
  const fields: Record<string, unknown> = Object(value);
  const { regimes, regime, view, domain } = fields;
  const texts = [...EDITORS.map((name) => fields[name]), regime, view];
  return (
    Array.isArray(regimes) &&
    [...texts, ...regimes].every((text) => typeof text === 'string') &&
    (domain === undefined || isDomainSize(domain))
  );
}

const through = (content: BlobPart, transform: GenericTransformStream): Response =>
  new Response(new Blob([content]).stream().pipeThrough(transform));

export async function fragmentOf(state: State): Promise<string> {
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

// Who may read and who may write. Any page in a browser can send requests to this machine, so
// listening on loopback is not enough.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { Refusal } from './refusal.js';

export interface Access {
  /** The address that the server listens on. */
  readonly address: string;
  /** More names by which it is reached. */
  readonly names: readonly string[];
  readonly token?: string;
}

export const isLoopback = (address: string): boolean => /^(::1$|(::ffff:)?127\.)/.test(address);

const HOST = /^(?:\[([\da-f:.]+)\]|([\w.-]+?)\.?)(?::\d+)?$/i;

/** A page whose own name has been pointed at this machine sends that name. The port may be a tunnel's. */
export function checkHost({ host = '' }: IncomingHttpHeaders, { address, names }: Access): void {
  const [, inBrackets, name = inBrackets ?? ''] = HOST.exec(host.toLowerCase()) ?? [];
  const isLocal = isLoopback(address);
  const own = ['localhost', ...names, ...(isLocal ? [] : [hostname()])];
  if (own.some((known) => known.toLowerCase() === name)) return;
  if (isIP(name) !== 0 && (!isLocal || isLoopback(name))) return;
  throw new Refusal(
    403,
    `the host "${host}" is not this server's own`,
    'If it is, give its name with --allow-host.',
  );
}

/** Other clients than browsers send neither header. */
export function checkOrigin({ origin, host, 'sec-fetch-site': site }: IncomingHttpHeaders): void {
  const isOwn =
    origin === undefined
      ? site === undefined || site === 'same-origin' || site === 'none'
      : origin.replace(/^https?:\/\//, '').toLowerCase() === host?.toLowerCase();
  if (!isOwn) throw new Refusal(403, "an update from another origin's page is refused");
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export function checkToken(
  { authorization = '' }: IncomingHttpHeaders,
  { address, token }: Access,
): void {
  if (token === undefined && isLoopback(address)) return;
  if (token === undefined)
    throw new Refusal(
      403,
      'the server listens beyond this machine and has no token, so it takes no updates',
      'Start it with a token in PSILOG_TOKEN.',
    );
  const given = /^Bearer +(.+)$/i.exec(authorization)?.[1] ?? '';
  if (!timingSafeEqual(digest(given), digest(token)))
    throw new Refusal(
      401,
      "an update needs the server's token",
      'Send the header "Authorization: Bearer TOKEN", with the token in the server\'s PSILOG_TOKEN.',
      { 'WWW-Authenticate': 'Bearer realm="psilog"' },
    );
}

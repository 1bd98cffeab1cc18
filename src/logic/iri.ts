// Resolves relative IRIs for every reader, by section 5.2 of RFC 3986.

const SCHEME = /^[A-Za-z][A-Za-z0-9+.-]*:/;
/** Each part keeps its delimiter, so that an empty part differs from a missing one. */
const PARTS = /^([A-Za-z][A-Za-z0-9+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;
const DOT_SEGMENT = /(?:^|\/)\.\.?(?:\/|$)/;

/** Whether it starts with a scheme. */
export function isAbsoluteIri(iri: string): boolean {
  return SCHEME.test(iri);
}

function partsOf(iri: string): Record<'scheme' | 'authority' | 'path' | 'query' | 'hash', string> {
  const [, scheme = '', authority = '', path = '', query = '', hash = ''] = PARTS.exec(iri) ?? [];
  return { scheme, authority, path, query, hash };
}

/** Section 5.2.4. */
function withoutDotSegments(path: string): string {
  if (!DOT_SEGMENT.test(path)) return path;
  const segments = path.split('/');
  let first = 0;
  while (segments[first] === '.' || segments[first] === '..') first++;
  // Every piece but the first starts with its slash.
  const pieces = segments.slice(first, first + 1);
  for (let at = first + 1; at < segments.length; at++) {
    const segment = segments[at];
    if (segment === '..') pieces.pop();
    if (segment !== '.' && segment !== '..') pieces.push(`/${segment}`);
    else if (at === segments.length - 1) pieces.push('/');
  }
  return pieces.join('');
}

/**
 * The IRI that a reference stands for, or undefined if it is relative and `base` is not absolute.
 * An absolute IRI stays as it is written, dots included, as it does in N-Triples.
 */
export function resolveIri(reference: string, base: string | undefined): string | undefined {
  if (isAbsoluteIri(reference)) return reference;
  if (base === undefined || !isAbsoluteIri(base)) return undefined;
  const from = partsOf(base);
  const { authority, path, query, hash } = partsOf(reference);
  if (authority !== '') return from.scheme + authority + withoutDotSegments(path) + query + hash;
  const root = from.scheme + from.authority;
  if (path === '') return root + from.path + (query || from.query) + hash;
  const folder =
    from.authority !== '' && from.path === ''
      ? '/'
      : from.path.slice(0, from.path.lastIndexOf('/') + 1);
  return root + withoutDotSegments(path.startsWith('/') ? path : folder + path) + query + hash;
}

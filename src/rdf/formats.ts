import { inputError } from '../logic/errors.js';

/** Each format's other names: its title, aliases, extensions and media types. */
const FORMATS = {
  turtle: ['Turtle', 'ttl', 'text/turtle', 'application/x-turtle'],
  ntriples: ['N-Triples', 'nt', 'ntriple', 'application/n-triples'],
  nquads: ['N-Quads', 'nq', 'nquad', 'application/n-quads', 'text/x-nquads'],
  trig: ['TriG', 'application/trig', 'application/x-trig'],
  rdfxml: [
    'RDF/XML',
    'rdf',
    'rdfs',
    'owl',
    'xml',
    'rdf+xml',
    'application/rdf+xml',
    'application/xml',
    'text/xml',
  ],
  jsonld: ['JSON-LD', 'json', 'ld+json', 'application/ld+json', 'application/json'],
  n3: ['N3', 'notation3', 'text/n3', 'text/rdf+n3'],
} as const;

export type Format = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as Format[];

const squeezed = (name: string): string => name.toLowerCase().replace(/;.*|[^a-z0-9]/gs, '');

function findFormat(name: string): Format | undefined {
  return FORMAT_NAMES.find((format) =>
    [format, ...FORMATS[format]].some((known) => squeezed(known) === squeezed(name)),
  );
}

export function formatNamed(name: string): Format {
  const format = findFormat(name);
  if (format === undefined)
    throw inputError(`there is no format "${name}"`, {
      hint: `The formats are ${FORMAT_NAMES.join(', ')}.`,
    });
  return format;
}

/** What the extension suggests, whatever its case, and past a `.gz`. */
export function formatOfPath(path: string): Format | undefined {
  const extension = /\.(\w+)$/.exec(path.replace(/\.gz$/i, ''))?.[1];
  return extension === undefined ? undefined : findFormat(extension);
}

export function outputFormatOf(path: string | undefined): Format {
  return formatOfPath(path ?? '') ?? 'ntriples';
}

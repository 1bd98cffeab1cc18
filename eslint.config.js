import js from '@eslint/js';
import globals from 'globals';
import { builtinModules } from 'node:module';
import ts from 'typescript-eslint';
import { noImportCircle } from './scripts/no-import-circle.js';

// Each folder of src, and the folders that it may import.
const LAYERS = {
  logic: [],
  parser: ['logic', 'datatypes'],
  datatypes: ['logic'],
  engine: ['logic'],
  compiler: ['logic', 'engine'],
  rdf: ['logic', 'engine'],
  tables: ['logic', 'engine', 'datatypes', 'rdf'],
  embedding: ['logic', 'engine', 'parser', 'datatypes', 'rdf'],
  match: ['logic', 'engine'],
  reasoner: ['logic', 'engine', 'compiler', 'parser', 'datatypes', 'rdf', 'embedding', 'match'],
  compare: ['logic', 'engine', 'datatypes', 'embedding', 'reasoner'],
  sparql: ['logic', 'engine', 'datatypes', 'rdf', 'tables', 'embedding', 'reasoner', 'update'],
  explain: [
    'logic',
    'engine',
    'compiler',
    'parser',
    'datatypes',
    'rdf',
    'embedding',
    'match',
    'reasoner',
    'compare',
    'verify',
  ],
  diagnose: ['logic', 'engine', 'compiler', 'datatypes', 'rdf', 'embedding', 'reasoner', 'explain'],
  update: ['logic', 'engine', 'rdf', 'embedding', 'reasoner'],
  verify: ['logic', 'datatypes'],
  export: [
    'logic',
    'engine',
    'compiler',
    'parser',
    'datatypes',
    'rdf',
    'embedding',
    'match',
    'reasoner',
  ],
  library: [
    'logic',
    'engine',
    'parser',
    'datatypes',
    'rdf',
    'tables',
    'embedding',
    'reasoner',
    'compare',
    'update',
    'sparql',
    'explain',
    'diagnose',
    'verify',
    'export',
  ],
  node: ['logic', 'engine', 'parser', 'rdf', 'tables', 'embedding'],
  lsp: ['logic', 'parser', 'datatypes', 'rdf', 'embedding', 'node'],
};
const ON_NODE = ['node', 'lsp'];
const FOLDERS = [...Object.keys(LAYERS), 'cli', 'server'];
const KNOWS_NO_RDF = ['engine', 'compiler', 'match'];

function layer([folder, allowed]) {
  const forbidden = FOLDERS.filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
      message: `src/${folder} may import only: ${allowed.join(', ')}.`,
    },
  ];
  if (!ON_NODE.includes(folder))
    patterns.push({
      regex: `^(node:.*|${builtinModules.join('|')})$`,
      message: 'The core runs in a browser.',
    });
  if (KNOWS_NO_RDF.includes(folder))
    patterns.push({
      regex: '/logic/(names|molecule)\\.js$',
      message: `src/${folder} knows no RDF name.`,
    });
  return {
    files: [`src/${folder}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      // That rule overlooks `import()`.
      'no-restricted-syntax': [
        'error',
        ...patterns.map(({ regex, message }) => ({
          selector: `ImportExpression > Literal.source[value=/${regex.replaceAll('/', '\\x2f')}/]`,
          message,
        })),
      ],
      'no-restricted-globals': ON_NODE.includes(folder) ? 'off' : ['error', 'process', 'Buffer'],
    },
  };
}

/** The command line, the server and the playground reach the core only through its entries. */
function throughLibrary(files, path) {
  const message = 'Import src/index.ts or src/library/internal.ts.';
  return {
    files: [files],
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: `Literal.source[value=/${path.source.replaceAll('\\/', '\\x2f')}/]`, message },
      ],
    },
  };
}
const CORE = Object.keys(LAYERS)
  .filter((folder) => !ON_NODE.includes(folder))
  .join('|');

export default ts.config(
  {
    ignores: [
      '**/dist',
      '**/*.generated.ts',
      'bench/.work',
      '.venv',
      '.clients',
      'test/released/pinned',
    ],
  },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{src,bench,scripts,playground}/**/*.ts'],
    plugins: { psilog: { rules: { 'no-import-circle': noImportCircle } } },
    rules: {
      'psilog/no-import-circle': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  Object.entries(LAYERS).map(layer),
  throughLibrary('src/cli/**', new RegExp(`^(\\.\\./)+(?!library/internal\\.js)(${CORE})/`)),
  throughLibrary(
    'src/server/**',
    new RegExp(`^(\\.\\./)+(?!library/(internal|service|patching)\\.js)(${CORE})/`),
  ),
  throughLibrary('playground/**', /\/src\/(?!index\.js|library\/internal\.js)/),
);

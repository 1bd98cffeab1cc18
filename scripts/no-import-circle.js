// An ESLint rule: no file may reach itself through imports. Imports of types and `import()` count
// too, since a reader has to follow them all the same.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** By file, the relative imports, with the text that they were found in. */
const known = new Map();

function importsOf(file, text = known.get(file)?.text ?? readFileSync(file, 'utf8')) {
  if (known.get(file)?.text !== text) {
    const imports = ts
      .preProcessFile(text)
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName, pos }) => ({
        path: resolve(dirname(file), fileName.replace(/\.js$/, '.ts')),
        pos,
      }))
      .filter(({ path }) => path.endsWith('.ts') && existsSync(path));
    known.set(file, { text, imports });
  }
  return known.get(file).imports;
}

/** The files on a shortest way of imports from `start` to `end`, if there is one. */
function way(start, end) {
  const ways = new Map([[start, [start]]]);
  for (const [file, files] of ways) {
    if (file === end) return files;
    for (const { path } of importsOf(file)) if (!ways.has(path)) ways.set(path, [...files, path]);
  }
  return undefined;
}

export const noImportCircle = {
  meta: { type: 'problem', schema: [] },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      for (const { path, pos } of importsOf(filename, sourceCode.text)) {
        const circle = way(path, filename)?.map((file) => relative(cwd, file));
        if (circle)
          context.report({
            loc: sourceCode.getLocFromIndex(pos),
            message: `An import circle: ${circle.join(' → ')}.`,
          });
      }
    },
  }),
};

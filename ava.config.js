// These need the network, a browser or Java. They run only when the command line names them: `ava test/package`.
const ON_REQUEST = ['test/package', 'test/playground', 'test/spark'];
const leftOut = ON_REQUEST.filter(
  (folder) => !process.argv.some((argument) => argument.includes(folder)),
);

export default {
  files: ['test/**/*.test.ts', ...leftOut.map((folder) => `!${folder}/**`)],
  extensions: { ts: 'module' },
  nodeArguments: ['--no-deprecation', '--import', './scripts/register.js'],
  workerThreads: false,
  timeout: '5m',
};

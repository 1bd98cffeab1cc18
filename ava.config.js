// These need the network, a browser or Java. They run only when the command line names them: `ava test/package`.
const ON_REQUEST = ['test/package', 'test/playground', 'test/spark'];
const leftOut = ON_REQUEST.filter(
  (folder) => !process.argv.some((argument) => argument.includes(folder)),
);

// The files run side by side, so no core is left for the garbage collector's threads.
const THRIFTY_COLLECTOR = [
  '--single-threaded-gc',
  '--min-semi-space-size=32',
  '--max-semi-space-size=64',
];

export default {
  files: ['test/**/*.test.ts', ...leftOut.map((folder) => `!${folder}/**`)],
  extensions: { ts: 'module' },
  nodeArguments: ['--no-deprecation', '--import', './scripts/register.js', ...THRIFTY_COLLECTOR],
  // Node reads extra certificates at each start, and only a registry needs them.
  environmentVariables: leftOut.includes('test/package') ? { NODE_EXTRA_CA_CERTS: '' } : {},
  workerThreads: false,
  timeout: '5m',
};

export default {
  files: ['test/**/*.test.ts'],
  extensions: { ts: 'module' },
  nodeArguments: ['--no-deprecation', '--import', './scripts/register.js'],
  workerThreads: false,
  timeout: '5m',
};

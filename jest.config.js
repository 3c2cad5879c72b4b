export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['<rootDir>/test/corpus/'],
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: {
    '^(\\.{1,2}/.*)\\.js$': '$1',
    // Its ES modules import JSON in a way that jest warns of.
    '^libphonenumber-js$': '<rootDir>/node_modules/libphonenumber-js/index.cjs',
  },
  transform: { '\\.ts$': ['@swc/jest', { jsc: { parser: { syntax: 'typescript' }, target: 'es2023' } }] },
  globalSetup: '<rootDir>/test/support/run/setup.js',
  globalTeardown: '<rootDir>/test/support/run/teardown.js',
  testEnvironment: '<rootDir>/test/support/run/environment.js',
  testSequencer: '<rootDir>/test/support/run/sequencer.js',
  // Many tests wait on servers and deadlines, so three at a time are quicker even on two cores.
  maxWorkers: 3,
  // A worker never frees the ES modules of its earlier files, and collecting a large heap is slow.
  workerIdleMemoryLimit: '600MB',
  testTimeout: 120_000,
};

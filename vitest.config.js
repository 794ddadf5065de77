export default {
  test: {
    include: ['test/**/*.test.js'],
    globalSetup: 'test/support/setup.js',
    reporters: ['verbose'],
    maxWorkers: 2,
    testTimeout: 400_000,
    hookTimeout: 120_000,
    // The tests run the built package, as Node loads it.
    server: { deps: { external: [/\/dist\//] } },
  },
};

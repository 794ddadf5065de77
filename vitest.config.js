export default ({ mode }) => ({
  test: {
    include: [mode === 'slow' ? 'test/slow/*.test.ts' : 'test/**/*.test.ts'],
    exclude: mode === 'slow' ? [] : ['test/slow/**'],
    globalSetup: 'test/support/setup.ts',
    reporters: ['dot'],
    maxWorkers: 2,
    // The files of a worker share its open devices, and so the kernels that those have compiled.
    isolate: false,
    testTimeout: 400_000,
    hookTimeout: 120_000,
  },
});

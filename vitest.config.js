const KERNEL_TESTS = [
  'test/reference.test.ts',
  'test/engine/{averaged,deviation,ensemble,flybys,orbits}.test.ts',
  'test/result/indicators.test.ts',
];

const project = (name, settings) => ({
  // The files of a worker share its open devices, and so the kernels that those have compiled.
  test: { name, isolate: false, maxWorkers: 2, testTimeout: 400_000, hookTimeout: 120_000, ...settings },
});

const QUICK = [project('quick', { include: ['test/**/*.test.ts'], exclude: ['test/slow/**'] })];
const SLOW = [
  project('slow', { include: ['test/slow/*.test.ts'] }),
  project('other adapters', { include: KERNEL_TESTS, provide: { onOtherAdapters: true } }),
];

export default ({ mode }) => ({
  test: { globalSetup: 'test/support/setup.ts', reporters: ['dot'], projects: mode === 'slow' ? SLOW : QUICK },
});

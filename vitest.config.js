import { readdirSync, readFileSync } from 'node:fs';

const QUICK_FILES = readdirSync('test', { recursive: true })
  .map((path) => `test/${path.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && !path.startsWith('test/slow/'));
const hasSlowTests = (path) => /(onEveryBackend|onEveryAdapter|slowTest)\(/.test(readFileSync(path, 'utf8'));

const project = (name, settings) => ({
  // The files of a worker share its open devices, and so the kernels that those have compiled.
  test: { name, isolate: false, maxWorkers: 2, testTimeout: 400_000, hookTimeout: 120_000, ...settings },
});

const QUICK = [project('quick', { include: ['test/**/*.test.ts'], exclude: ['test/slow/**'] })];
const SLOW = [
  project('slow', { include: ['test/slow/*.test.ts'] }),
  project('repeated', { include: QUICK_FILES.filter(hasSlowTests), provide: { isRepeat: true } }),
];

export default ({ mode }) => ({
  test: { globalSetup: 'test/support/setup.ts', reporters: ['dot'], projects: mode === 'slow' ? SLOW : QUICK },
});

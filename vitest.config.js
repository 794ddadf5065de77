import { readdirSync, readFileSync } from 'node:fs';
import { BaseSequencer } from 'vitest/node';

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

/** Vitest starts with the largest files. That of the reference cases is small, but takes longest, and must not run alone at the end. */
class ReferenceFirst extends BaseSequencer {
  async sort(files) {
    const isReference = ({ moduleId }) => Number(moduleId.endsWith('test/reference.test.ts'));
    return (await super.sort(files)).sort((one, other) => isReference(other) - isReference(one));
  }
}

export default ({ mode }) => ({
  test: {
    globalSetup: 'test/support/setup.ts',
    reporters: ['dot'],
    sequence: { sequencer: ReferenceFirst },
    projects: mode === 'slow' ? SLOW : QUICK,
  },
});

import { expect } from 'vitest';
import { hindcasts } from '../../build/bench/hindcasts.js';
import { deviceOf, publicFile, testWith } from '../support/machine.js';

testWith(['public files', 'webgpu'], 'lifetimes from six dates hold, and so do their ranges', async () => {
  const [low, transfer, molniya, lowByHistory] = await hindcasts(await deviceOf('webgpu'), publicFile('hindcasts'));
  expect(low.within_20_percent).toBeGreaterThan(0.5);
  expect(lowByHistory.within_20_percent).toBeGreaterThan(0.7);
  expect(molniya.median_error_days).toBeLessThan(45);
  for (const { inside_range } of [low, lowByHistory, transfer, molniya]) expect(Math.abs(inside_range - 0.9)).toBeLessThan(0.07);
});

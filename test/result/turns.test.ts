import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect } from 'vitest';
import { forEachInSlices, inTurns } from '../../src/result/turns.js';
import { test } from '../support/machine.js';

const STAGES = ['set-up', 'device', 'read-out'];
const batch = fc.record({ waits: fc.array(fc.nat(2), { minLength: 3, maxLength: 3 }), failsIn: fc.nat(14) });

test('batches have the device one at a time and in order, and all stop before a failure is passed on', async () => {
  const property = fc.asyncProperty(fc.array(batch, { maxLength: 5 }), async (batches) => {
    const stages = new Map();
    const served = [];
    const works = batches.map(({ waits, failsIn }, index) => async (turn) => {
      try {
        for (const [k, stage] of STAGES.entries()) {
          if (stage === 'device') await turn.take().then(() => served.push(index));
          if (stage === 'read-out') turn.end();
          stages.set(index, stage);
          expect(stages.size).toBeLessThan(3);
          expect([...stages.values()].filter((one) => one === 'device').length).toBeLessThan(2);
          await sleep(waits[k]);
          if (k === failsIn) throw new Error('its own failure');
        }
      } finally {
        stages.delete(index);
      }
    });
    const outcome = await inTurns(works, sleep(1)).catch(({ message }) => message);
    const fails = batches.some(({ failsIn }) => failsIn < STAGES.length);
    expect([outcome, stages.size]).toEqual([fails ? 'its own failure' : undefined, 0]);
    expect(served).toEqual([...(fails ? served : batches).keys()]);
  });
  await fc.assert(property, { seed: 31, numRuns: 80 });
});

test('no batch has the device if its kernels do not compile', async () => {
  const served = [];
  const works = [0, 1].map((index) => (turn) => turn.take().then(() => void served.push(index)));
  await expect(inTurns(works, Promise.reject(new Error('refused')))).rejects.toThrow('refused');
  expect(served).toEqual([]);
});

test('a long loop visits each index once, and lets other work in', async () => {
  const visited = [];
  let before = Infinity;
  setImmediate(() => (before = visited.length));
  await forEachInSlices(1000, (i) => visited.push(i));
  expect(visited).toEqual([...Array(1000).keys()]);
  expect(before).toBeLessThan(1000);
});

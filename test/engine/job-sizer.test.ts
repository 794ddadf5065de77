import { expect, test } from 'vitest';
import { JobSizer, SUBMIT_SECONDS } from '../../src/engine/job-sizer.js';

const ASSUMED_WIDTH = 8192;

/** A GPU that runs `width` lanes at once, and whose jobs' ends are seen on a timer. Times here are modelled, not measured. */
function simulated({ width, secondsPerKick, timer = 0, waits = 1 }) {
  const pace = new JobSizer({ width: ASSUMED_WIDTH, hardware: true }, SUBMIT_SECONDS);
  const submit = (wantedLanes, wantedKicks) => {
    const { lanes, kicksPerLane } = pace.fit(wantedLanes, wantedKicks);
    const busy = Math.ceil(lanes / width) * kicksPerLane * secondsPerKick;
    const seconds = timer ? timer * (Math.ceil(busy / timer) + waits - 1) + 0.004 : busy + 0.001;
    pace.record(lanes, kicksPerLane, seconds);
    return { busy, seconds, kicks: lanes * kicksPerLane };
  };
  return { pace, submit, repeat: (count, ...job) => Array.from({ length: count }, () => submit(...job)) };
}

test.each([1, 2, 3])('a timer of 100 ms that is waited for %i times does not shrink the jobs', (waits) => {
  const jobs = simulated({ width: 16384, secondsPerKick: 2e-6, timer: 0.1, waits }).repeat(200, 65536, 1e6);
  for (const { busy, seconds } of jobs.slice(20)) expect(busy / seconds).toBeGreaterThan(0.3);
  expect(Math.max(...jobs.map(({ busy }) => busy))).toBeLessThan(1);
});

test('stragglers on a narrow GPU do not lead to a submit that its watchdog would end', () => {
  const gpu = simulated({ width: 256, secondsPerKick: 5e-6 });
  const jobs = [
    ...gpu.repeat(30, 4, 1e7),
    ...gpu.repeat(30, 65536, 1e7),
    ...gpu.repeat(30, 4, 1e7),
    ...gpu.repeat(3, 65536, 1e7),
  ];
  expect(Math.max(...jobs.map(({ busy }) => busy))).toBeLessThan(3 * SUBMIT_SECONDS);
  for (const settled of [29, 59, 89]) expect(jobs[settled].busy).toBeGreaterThan(SUBMIT_SECONDS / 2);
});

test('a wide job does not lead to a straggler that runs for too long', () => {
  const gpu = simulated({ width: 65536, secondsPerKick: 5e-6 });
  gpu.repeat(30, 65536, 1e7);
  expect(gpu.submit(1, 1e9).busy).toBeLessThan(2 * SUBMIT_SECONDS);
});

test('after lost jobs the submits are shorter, and then grow back', () => {
  const gpu = simulated({ width: 8192, secondsPerKick: 2e-6 });
  const usual = gpu.repeat(30, 65536, 1e7).at(-1).kicks;
  gpu.pace.shorten();
  gpu.pace.shorten();
  const jobs = gpu.repeat(100, 65536, 1e7);
  expect(jobs[5].kicks / usual).toBeLessThan(0.1);
  expect(jobs.at(-1).kicks / usual).toBeGreaterThan(0.9);
});

test.each([1e3, 1e5, 1e7])('a GPU that is wider than the guess is filled, when each lane needs %i kicks', (kicks) => {
  const gpu = simulated({ width: 45000, secondsPerKick: 4e-6 });
  for (const job of gpu.repeat(30, 40000, kicks).slice(10)) expect((job.kicks * 4e-6) / job.busy).toBeCloseTo(40000);
});

import type { BenchReport, DeviceInfo, Opened, Patch, Progress, Result, ScenarioInput, TrackPoint } from '../browser.js';

/** What the page can ask of a worker: each task's input, what it reports on the way, and its answer. */
export interface Tasks {
  /** It takes the CPU in place of a slow adapter, unless it is given "webgpu". Its news is why it did. */
  open: { input: string | null; news: string; answer: DeviceInfo };
  map: { input: ScenarioInput; news: { patch: Patch } | { progress: Progress } | { warning: string }; answer: Result };
  cell: { input: { scenario: ScenarioInput; values: Record<string, number> }; news: never; answer: TrackPoint[] };
  bench: { input: number; news: string; answer: BenchReport };
  read: { input: File; news: never; answer: Opened };
  write: { input: Result; news: never; answer: Uint8Array };
}

export type Order = { id: number; task: keyof Tasks; input: unknown } | { stop: number } | { paused: boolean };

export type Word = { id: number } & ({ news: unknown } | { answer: unknown } | { failure: string });

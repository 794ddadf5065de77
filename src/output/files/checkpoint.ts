import { InputError } from '../../basics/errors.js';
import type { Sketch } from '../../basics/sketch.js';
import { RECORD } from '../../engine/layouts.js';
import { RECORD_WORDS, Records } from '../../engine/records.js';
import { SUM_NAMES, type Sums } from '../../engine/sums.js';
import type { Identified } from '../../input/scenario/identity.js';
import type { BatchState } from '../../result/batch.js';

/** The layout is in docs/formats.md. A change of it, or of a record's meaning, needs a new version and a migration. */
export const CHECKPOINT_VERSION = 4;
const MAGIC = 'penumbra checkpoint';
const DIGEST_BYTES = 32;
const NEW_LINE = 10;

export interface CheckpointHeader extends Identified {
  /** Like "2/8". */
  shard: string;
  /** In TU. Releases before 0.4 left it out. */
  span?: number;
  backend: { kind: string; adapter: string };
}

interface StoredHeader extends CheckpointHeader, Pick<BatchState, 'phase' | 'samplesTaken' | 'changesMade' | 'reach'> {
  window: number;
  /** Releases before 0.4 left it out. */
  recordWords?: number;
  /** Of the starts, the records, the sketches as JSON, and each of the sums. */
  bytes: number[];
}

/** SHA-256 of the parts, one after another. */
export type Digest = (parts: Uint8Array[]) => Uint8Array;

/** The parts of the file. They share the state's memory, so write them before it changes. */
export function encodeCheckpoint(header: CheckpointHeader, state: BatchState, digest: Digest): Uint8Array[] {
  const { phase, samplesTaken, changesMade, reach, starts, propagator } = state;
  const arrays = [
    starts,
    propagator.records.words,
    new TextEncoder().encode(JSON.stringify(state.sketches)),
    ...SUM_NAMES.map((name) => propagator.sums[name]),
  ].map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  const stored: StoredHeader = {
    ...header,
    phase,
    samplesTaken,
    changesMade,
    reach,
    window: propagator.window,
    recordWords: propagator.records.rowWords,
    bytes: arrays.map(({ length }) => length),
  };
  const parts = [new TextEncoder().encode(`${MAGIC} ${CHECKPOINT_VERSION}\n${JSON.stringify(stored)}\n`), ...arrays];
  return [...parts, digest(parts)];
}

export function decodeCheckpoint(
  file: Uint8Array,
  digest: Digest,
): { header: CheckpointHeader; version: number; state: BatchState } {
  const [title, json = ''] = new TextDecoder()
    .decode(file.subarray(0, file.indexOf(NEW_LINE, file.indexOf(NEW_LINE) + 1)))
    .split('\n', 2);
  const version = title.startsWith(MAGIC) ? Number(title.slice(MAGIC.length)) : NaN;
  if (version > CHECKPOINT_VERSION) {
    throw new InputError(
      `this checkpoint has format version ${version}, newer than the ${CHECKPOINT_VERSION} that this release reads; upgrade Penumbra`,
    );
  }
  const body = file.subarray(0, -DIGEST_BYTES);
  if (Number.isNaN(version) || digest([body]).join() !== file.subarray(-DIGEST_BYTES).join()) {
    throw new InputError('this checkpoint is damaged; delete it to compute its part again');
  }
  const { window, bytes, recordWords, phase, samplesTaken, changesMade, reach, ...header } = JSON.parse(json) as StoredHeader;
  let offset = body.length - bytes.reduce((sum, length) => sum + length, 0);
  const [starts, words, sketches, ...sums] = bytes.map(
    (length) => new Uint8Array(body.subarray(offset, (offset += length))).buffer,
  );
  const isF64 = header.backend.kind === 'cpu';
  const records =
    version < 3 ? widened(words, isF64) : new Records(new (isF64 ? Float64Array : Float32Array)(words), recordWords);
  return {
    header,
    version,
    state: {
      phase,
      samplesTaken,
      changesMade,
      reach,
      starts: new Float64Array(starts),
      sketches: JSON.parse(new TextDecoder().decode(sketches)) as Sketch[][],
      propagator: {
        records,
        sums: Object.fromEntries(SUM_NAMES.map((name, k) => [name, new Float64Array(sums[k])])) as Sums,
        window,
      },
    },
  };
}

/** Records had 68 words before format 3, in three runs that now start at these. Zeros between them say that nothing is known. */
const MOVED_RUNS = [
  { from: 0, to: 36, start: 0 },
  { from: 36, to: 46, start: RECORD.visits.entered },
  { from: 46, to: 68, start: RECORD.stepBounds.leastEccentricity },
];

function widened(stored: ArrayBuffer, isF64: boolean): Records {
  const wordBytes = isF64 ? 8 : 4;
  const records = Records.allocate(stored.byteLength / (68 * wordBytes), isF64);
  const bytes = new Uint8Array(records.words.buffer);
  for (let i = 0; i < records.count; i++)
    for (const { from, to, start } of MOVED_RUNS)
      bytes.set(
        new Uint8Array(stored, (68 * i + from) * wordBytes, (to - from) * wordBytes),
        (RECORD_WORDS * i + start) * wordBytes,
      );
  return records;
}

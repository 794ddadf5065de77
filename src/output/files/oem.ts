import { YEAR_DAYS } from '../../basics/constants.js';
import { formatTt } from '../../basics/time.js';
import { sampledState, type History, type Label } from '../../result/result.js';

const oneLine = (text: string): string => text.replace(/[^ -~]/g, '?').slice(0, 200);

/** The lines of a CCSDS OEM (502.0-B-2) of object `i`, in rising time. There are none if it was never in orbit. */
export function* oemLines(history: History, epoch: number, i: number, label: Label, created: Date): Generator<string> {
  const rows = history.years
    .map((years, sample) => ({
      day: epoch + years * YEAR_DAYS,
      state: Array.from(sampledState(history.read(sample), i)),
    }))
    .filter(({ state }) => !Number.isNaN(state[0]))
    .sort((a, b) => a.day - b.day);
  if (rows.length === 0) return;
  yield `CCSDS_OEM_VERS = 2.0
CREATION_DATE = ${created.toISOString().slice(0, 19)}
ORIGINATOR = PENUMBRA

META_START
OBJECT_NAME = ${oneLine(label.name?.length ? label.name : label.id)}
OBJECT_ID = ${oneLine(label.designator ?? label.id)}
CENTER_NAME = EARTH
REF_FRAME = GCRF
TIME_SYSTEM = TT
START_TIME = ${formatTt(rows[0].day)}
STOP_TIME = ${formatTt(rows[rows.length - 1].day)}
META_STOP

`;
  for (const { day, state } of rows)
    yield `${formatTt(day)} ${state.map((value, k) => value.toFixed(k < 3 ? 6 : 9)).join(' ')}\n`;
}

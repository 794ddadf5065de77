import { RECORD } from '../layouts.js';

const NEVER_CHANGED = ['delay', 'referenceStep', 'surface', 'stepBounds', 'potential', 'firstEnergy', 'solarDraw'];

/** The conditions under which an advancing kernel leaves a member of a record as it is. One that is not named here is stored. */
const UNCHANGED: Partial<Record<keyof typeof RECORD, string>> = {
  ...Object.fromEntries(NEVER_CHANGED.map((name) => [name, 'true'])),
  ...Object.fromEntries(['deviationA', 'deviationB', 'deviationC', 'surplusDeviation'].map((name) => [name, '!deviation'])),
  flyby: '!moonSurface || meanElements',
  secular: '!meanElements',
  visits: '!regions',
  greatestApogee: '!regions',
  followed: '!followsElements',
  growth: '!deviation || (savesRegisters && !meanElements)',
};

/** WGSL that writes a record back. What is not stored again needs no register meanwhile. */
export function recordShader(): string {
  const stores = (Object.keys(RECORD) as (keyof typeof RECORD)[]).map(
    (name) => `@if(!(${UNCHANGED[name] ?? 'false'})) { records[slot].${name} = record.${name}; }`,
  );
  return `import package::kernels::bindings::records;
import package::orbit::record::Record;
fn storeChanges(slot: u32, record: Record) {\n${stores.join('\n')}\n}`;
}

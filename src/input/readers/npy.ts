// NumPy's file of one array: numpy.org, "A simple file format for NumPy arrays" (NEP 1).
import { InputError, shown } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { validated } from '../../basics/validation.js';
import { memberOf } from '../objects/member-keys.js';
import type { Member } from '../objects/member.js';
import { ObjectSchema } from '../objects/object-schema.js';
import { LIMITS } from '../scenario/schema.js';

const STATE_NUMBERS = 6;

const GETTERS: Partial<Record<string, (view: DataView, offset: number, isLittleEndian: boolean) => number>> = {
  f8: (view, offset, isLittleEndian) => view.getFloat64(offset, isLittleEndian),
  f4: (view, offset, isLittleEndian) => view.getFloat32(offset, isLittleEndian),
  i8: (view, offset, isLittleEndian) => Number(view.getBigInt64(offset, isLittleEndian)),
  i4: (view, offset, isLittleEndian) => view.getInt32(offset, isLittleEndian),
};

export const isNpy = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, 6)) === '\x93NUMPY';

/** An N × 6 array of positions in km and velocities in km/s. An object's id is its row, from 0. */
export function readNpyStates(bytes: Uint8Array): Member[] {
  if (bytes.length < 12) throw new InputError('this .npy file is cut short');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, Math.min(start, 1000)));
  const [, type = 'records', order, code = ''] = (/'descr':\s*'(([<>|])(\w+)[^']*)'/.exec(header) ?? []) as (
    string | undefined
  )[];
  const shape = /'shape':\s*\(([\d, ]*)\)/.exec(header)?.[1];
  if (shape === undefined) throw new InputError('this .npy file has a damaged header');
  const get = GETTERS[code];
  if (!get) throw new InputError(`this array holds ${shown(type)}, and not plain numbers; save array.astype(float)`);
  const sizes = shape.match(/\d+/g)?.map(Number) ?? [];
  if (sizes.length > 2 || sizes.at(-1) !== STATE_NUMBERS)
    throw new InputError(
      `this array has the shape (${shape}); it must be (N, 6), with x, y, z in km and then the velocity in km/s`,
    );
  const count = sizes.length === 1 ? 1 : sizes[0];
  if (count > LIMITS.objects) throw new InputError(`${count} rows are more than the limit of ${LIMITS.objects} objects`);
  const width = Number(code[1]);
  const length = start + width * STATE_NUMBERS * count;
  if (bytes.length !== length) throw new InputError(`this .npy file has ${bytes.length} bytes, and its header says ${length}`);

  const [rowStride, columnStride] = /'fortran_order':\s*True/.test(header) ? [1, count] : [STATE_NUMBERS, 1];
  return range(count).map((row) =>
    memberAt(
      row,
      range(STATE_NUMBERS).map((column) => get(view, start + width * (row * rowStride + column * columnStride), order !== '>')),
    ),
  );
}

function memberAt(row: number, state: number[]): Member {
  try {
    const keys = validated(ObjectSchema, { position_km: state.slice(0, 3), velocity_km_s: state.slice(3) });
    return memberOf(keys, String(row), () => undefined);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { id: String(row), problem: `row ${row}: ${error.message}` };
  }
}

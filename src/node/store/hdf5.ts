import type { File } from 'h5wasm';
import { resolve } from 'node:path';
import { at, InputError } from '../../basics/errors.js';
import { HDF5_SIGNATURE } from '../../output/files/netcdf.js';
import { readPart, replaceFile } from '../files.js';

/** Opens HDF5 files for the length of one call. */
export interface Hdf5 {
  read<T>(path: string, use: (file: File) => T): T;
  write(path: string, fill: (file: File) => void): void;
}

export async function loadHdf5(): Promise<Hdf5> {
  const library = await import('h5wasm/node');
  // Otherwise the library prints its errors and carries on.
  (await library.ready).activate_throwing_error_handler();
  const using = <T>(path: string, mode: 'r' | 'w', use: (file: File) => T): T => {
    const file = new library.File(resolve(path), mode);
    try {
      return use(file);
    } finally {
      file.close();
    }
  };
  return {
    read(path, use) {
      if (readPart(path, 0, 4).join() !== HDF5_SIGNATURE)
        throw new InputError(`${path}: this is not a result of Penumbra, which is a NetCDF-4 file`);
      return at(path, () => {
        try {
          return using(path, 'r', use);
        } catch (error) {
          throw error instanceof InputError ? error : new InputError('this file is damaged or cut short');
        }
      });
    },
    write(path, fill) {
      replaceFile(path, (temporary) => {
        try {
          using(temporary, 'w', fill);
        } catch (error) {
          throw new Error(/error message = '(.*?)'/.exec(String(error))?.[1] ?? String(error).split('\n')[0], { cause: error });
        }
      });
    },
  };
}

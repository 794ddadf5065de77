// Firefox's WGSL compiler. It is in no lock file, so its types are ours.

interface Naga {
  parseWgsl: (source: string) => unknown;
  validate: (module: unknown) => unknown;
  writeSpirv: (module: unknown, info: unknown) => Uint32Array;
  writeHlsl: (module: unknown, info: unknown, options: { shaderModel: string }) => string;
}

const PACKAGE = 'naga-wasm';

export const naga = async (): Promise<Naga> => (await import(PACKAGE)) as Naga;

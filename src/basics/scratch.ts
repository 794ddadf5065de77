const GROWTH = 1.5;

/** Lists of zeros that each step of a long loop takes anew. Large new ones would make V8 collect its whole heap every few steps. */
export class Scratch {
  private readonly buffers = new Map<string, ArrayBuffer>();

  /** It takes the place of the last list of this name. */
  zeros<List>(
    name: string,
    Kind: { new (buffer: ArrayBuffer, offset: number, length: number): List; BYTES_PER_ELEMENT: number },
    length: number,
  ): List {
    const bytes = Kind.BYTES_PER_ELEMENT * length;
    let buffer = this.buffers.get(name);
    if (!buffer || buffer.byteLength < bytes) this.buffers.set(name, (buffer = new ArrayBuffer(Math.ceil(GROWTH * bytes))));
    new Uint8Array(buffer, 0, bytes).fill(0);
    return new Kind(buffer, 0, length);
  }
}

import type { Assembler } from './assembler.js';
import type { Operators } from './operators.js';
import {
  concretized,
  constantOf,
  convertedLike,
  isInteger,
  isScalar,
  itemsOf,
  kindOf,
  literal,
  mapScalars,
  refuse,
  scalarsOf,
  typeNameOf,
  unsupported,
  vectorOf,
  type Scalar,
  type Value,
} from './values.js';

/** What an expression stands for. Variables and buffers are read only when their value is needed. */
export interface Reference {
  home: 'value' | 'variable' | 'buffer';
  /** For a buffer, the zero of its type. */
  shape: Value;
  /** Where it starts in a buffer, in which each scalar takes one word with no padding. */
  word?: Scalar;
}

export const given = (shape: Value): Reference => ({ home: 'value', shape });

/** Reads and writes variables and buffers, and their parts. */
export class Storage {
  constructor(
    private readonly assembler: Assembler,
    private readonly operators: Operators,
  ) {}

  read({ home, shape, word }: Reference): Value {
    if (!word) return home === 'variable' ? this.copy(shape) : shape;
    const types = scalarsOf(shape).map(({ type }) => type);
    const loaded = this.assembler.load(word, types);
    return mapScalars(shape, (_, i) => loaded[i]);
  }

  write({ home, shape, word }: Reference, value: Value): void {
    if (home === 'value') unsupported('writing to a constant, to several components, or to a variable at a variable index');
    const scalars = scalarsOf(convertedLike(value, shape));
    if (word) this.assembler.store(word, scalars);
    else
      this.assembler.assign(
        scalarsOf(shape).flatMap((scalar) => ('local' in scalar ? [scalar.local] : [])),
        scalars,
      );
  }

  /** Moves the chosen scalars into fresh locals. */
  copy(value: Value, chosen: (scalar: Scalar) => boolean = () => true): Value {
    const sources: Scalar[] = [];
    const locals: number[] = [];
    const copied = mapScalars(value, (scalar) => {
      if (!chosen(scalar)) return scalar;
      sources.push(scalar);
      locals.push(this.assembler.allocate());
      return { local: locals[locals.length - 1], type: scalar.type };
    });
    this.assembler.assign(locals, sources);
    return copied;
  }

  member(of: Reference, name: string): Reference {
    const members = isScalar(of.shape) ? undefined : of.shape.struct?.members;
    const letters = kindOf(of.shape) !== 'vector' || name.length > 4 ? '' : /^[rgba]+$/.test(name) ? 'rgba' : 'xyzw';
    const indices = members ? [members.indexOf(name)] : Array.from(name, (letter) => letters.indexOf(letter));
    if (indices.some((i) => i < 0 || i >= itemsOf(of.shape).length)) refuse(`${typeNameOf(of.shape)} has no member "${name}"`);
    const parts = indices.map((i) => this.part(of, i));
    return parts.length === 1 ? parts[0] : given(vectorOf(parts.map((part) => this.read(part))));
  }

  index(of: Reference, index: Value): Reference {
    if (!isScalar(index) || !isInteger(index.type) || ['scalar', 'struct'].includes(kindOf(of.shape)))
      refuse(`${typeNameOf(of.shape)} cannot be indexed by ${typeNameOf(index)}`);
    const items = itemsOf(of.shape);
    if (of.word) {
      const offset = this.operators.operate('*', [index, literal(scalarsOf(items[0]).length, 'u32')], 'u32');
      return { home: 'buffer', shape: items[0], word: this.operators.operate('+', [of.word, offset], 'u32') };
    }
    const fixed = constantOf(index);
    if (fixed !== undefined)
      return fixed >= 0 && fixed < items.length
        ? this.part(of, fixed)
        : refuse(`${typeNameOf(of.shape)} has no element ${fixed}`);
    const choose = (chosen: Value, item: Value, i: number): Value => {
      const isThis = this.operators.operate('==', [index, literal(i, index.type)], 'bool');
      return this.operators.each([chosen, item], ([a, b]) => this.operators.select(a, b, isThis));
    };
    return given(this.copy(items.map(concretized).reduce(choose), () => items.length === 1));
  }

  private part(of: Reference, i: number): Reference {
    const items = itemsOf(of.shape);
    const offset = of.word && literal(scalarsOf({ kind: 'array', items: items.slice(0, i) }).length, 'u32');
    return { home: of.home, shape: items[i], word: of.word && offset && this.operators.operate('+', [of.word, offset], 'u32') };
  }
}

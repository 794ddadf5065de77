// The CPU back end with the arithmetic of a lenient adapter: f32, and divisions and roots off by what WGSL allows.
import { CPU_INFO, cpuRunner } from '../../src/engine/devices/cpu-runner.js';
import { onThisThread } from '../../src/engine/devices/host-buffers.js';
import { F64Assembler } from '../../src/engine/wgsl/f64-assembler.js';
import { readShaders } from '../../src/node/package-files.js';

class InexactAssembler extends F64Assembler {
  constructor(factor) {
    super();
    this.factor = { constant: factor, type: 'f64' };
  }

  operate(name, operands, type) {
    const rounded = operands.map((x) => (x.type === 'f32' && 'constant' in x ? { ...x, constant: Math.fround(x.constant) } : x));
    const exact = super.operate(name, rounded, type);
    if (type !== 'f32') return exact;
    const isLoose = name === 'sqrt' || (name === '/' && operands[1] !== this.lastRoot);
    const result = super.operate('fround', [isLoose ? super.operate('*', [exact, this.factor], type) : exact], type);
    // inverseSqrt is a root and a division here, but has one allowance.
    if (name === 'sqrt') this.lastRoot = result;
    return result;
  }

  load(word, types) {
    return super.load(word, types).map((value) => (value.type === 'f32' ? super.operate('fround', [value], 'f32') : value));
  }
}

/** Each is off by `ulps` times 2⁻²³, which is one to two ulp. `change` may alter the shaders. */
export function inexactDevice(ulps, change = (text) => text) {
  const sources = Object.fromEntries(Object.entries(readShaders()).map(([path, text]) => [path, change(text)]));
  // An adapter has our own sine and arc tangent.
  sources['math/trig.wgsl'] = sources['math/trig.wgsl'].replace(/@if\(f64\)\nfn[^}]*}/g, '').replaceAll('@if(!f64)', '');
  const run = cpuRunner(sources, 'cpu', undefined, () => new InexactAssembler(1 + ulps * 2 ** -23));
  return onThisThread({ ...CPU_INFO.cpu, adapter: 'inexact f32' }, run);
}

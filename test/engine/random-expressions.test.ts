// Seeded random expressions, whose value on the cpu back end must be that on a WebGPU adapter.
import { expect } from 'vitest';
import { randomStream } from '../../src/basics/random.js';
import { testWith } from '../support/machine.js';
import { runShader } from '../support/shader.js';

// A capital in braces stands for any expression of a kind: Float, Abstract number, Integer, Unsigned, Boolean, Vector, Matrix.
// The first line of each kind needs no further expression. Floats stay small, and steps are taken of exact numbers only.
const GRAMMAR = {
  A: [
    ['1', '2', '3', '7', '0.5', '2.', '25e-2'],
    ['({A} + {A})', '({A} / 2)', '(1 / sqrt(1 + abs({A})))', '(- {A})', 'min({A}, {A})', '({A} * {A} - {A})', '({A} % 3)'],
  ],
  F: [
    ['x', 'y', 'z', '1.5f'],
    [
      '({F} + {A})',
      '({A} * {F} - {F})',
      '({F} - {F} * {F} - {F})',
      '({F} / (1 + abs({F})))',
      'sqrt(1 + abs({F}))',
      'f32({I} % 9)',
    ],
    [
      'f32({U} % 9)',
      'select({F}, {A}, {B})',
      'dot({V}, {V})',
      '{V}[{U} % 3]',
      '{V}.g',
      'length({V})',
      'clamp({F}, -1, 2)',
      'f32({B})',
    ],
    [
      'exp(min({F}, 1))',
      'log(2 + abs({F}))',
      'mix({F}, {F}, 0.25)',
      'smoothstep(-4, 4, {F})',
      'fma({F}, {A}, {F})',
      'saturate({F})',
    ],
    [
      'round(f32({I} % 9) / 2)',
      'fract(f32({I} % 9) / 4)',
      'floor(f32({I} % 9) / 4)',
      '(f32({I} % 9) % 2.5)',
      'step(0, f32({I}))',
      'pow(1 + abs({F}), 0.5)',
    ],
  ],
  I: [
    ['i', 'j', 'big', '(i - 3)'],
    [
      '({I} + {I} * {I})',
      '({I} - {I} - 5)',
      '({I} / (j + {I}))',
      '({I} % (j + {I}))',
      '({I} & {I})',
      '({I} ^ {I})',
      '(~{I})',
      '(- {I})',
    ],
    [
      '({I} >> ({U} % 32))',
      '({I} << ({U} % 32))',
      'i32({U})',
      'i32(f32({I} % 99) / 4)',
      'max({I}, 3)',
      'abs({I})',
      'sign({I})',
      'select({I}, 2, {B})',
    ],
  ],
  U: [
    ['u', '(u + 0xffff0000)'],
    ['({U} - {U})', '({U} * {U} + 1)', '({U} / (u - {U}))', '({U} | {U})', '({U} >> 3)', 'u32({I})', 'min({U}, 77)', '(~{U})'],
  ],
  B: [
    ['(x < y)', '(i == 3)'],
    [
      '({I} > {I} * 2 + {I})',
      '({U} <= {U})',
      '({B} && {B})',
      '({B} || {B})',
      '(!{B})',
      '({B} != {B})',
      'bool({I})',
      'any(vec2({I}, {I}) < vec2(0))',
    ],
  ],
  V: [
    ['vec3(x, y, z)', 'vec3f(y)'],
    [
      'vec3({F}, {A}, {F})',
      'vec3f({V}.yx, {F})',
      '({V} * {M})',
      '({M} * {V})',
      '({V} * {F})',
      '({A} - {V})',
      'cross({V}, {V})',
      '{V}.zzx',
    ],
    [
      'select({V}, {V}, vec3({B}, {B}, false))',
      '{M}[1]',
      'vec3f(vec3({I}, 2, {I}) % 5)',
      '(({V}.xy * mat3x2f({V}.xy, {V}.yz, {V}.zx)))',
    ],
  ],
  M: [
    ['mat3x3(x, 1, 0, y, z, 0.5, 0, -1, x)'],
    ['mat3x3f({V}, {V}, {V})', '({M} * {M})', 'transpose({M})', '({M} - {M})', '({F} * {M})'],
  ],
};

function expressionOf(kind, depth, random) {
  const [leaves, ...branches] = GRAMMAR[kind];
  const choices = depth === 0 ? leaves : branches.flat();
  const form = choices[Math.floor(random() * choices.length)];
  return form.replace(/\{(\w)\}/g, (_, inner) => expressionOf(inner, Math.floor(random() * depth), random));
}

const INPUT = [0.75, -1.25, 0.5, 3, -7, 12];
const NAMES = `let x = out[0]; let y = out[1]; let z = out[2];
  let i = i32(out[3]); let j = i32(out[4]); let u = u32(out[5]); let big = 2147483600 + i;`;

for (const seed of [1, 2, 3]) {
  testWith('webgpu', `200 random expressions of seed ${seed} are the same on every back end`, async () => {
    const random = randomStream(seed);
    const expressions = Array.from({ length: 200 }, () => expressionOf('F', 4, random));
    const body = NAMES + expressions.map((expression, k) => `out[${INPUT.length + k}] = ${expression};`).join('\n');
    const input = [...INPUT, ...expressions.map(() => NaN)];
    const [gpu, ...others] = await Promise.all(['webgpu', 'cpu', 'simd'].map((backend) => runShader(backend, '', body, input)));
    for (const [k, expression] of expressions.entries()) {
      const wanted = gpu[INPUT.length + k];
      for (const cpu of others)
        expect(Math.abs(cpu[INPUT.length + k] - wanted), expression).toBeLessThan(1e-4 * (1 + Math.abs(wanted)));
    }
  });
}

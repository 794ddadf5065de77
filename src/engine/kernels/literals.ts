/** WGSL text for the numbers of generated modules. */

export const float = (value: number): string => value.toExponential();
export const floats = (values: number[]): string => values.map(float).join(', ');

export const floatConstants = (values: Record<string, number>): string =>
  Object.entries(values)
    .map(([name, value]) => `const ${name} = ${float(value)};`)
    .join('\n');

export const pairArray = (pairs: number[][]): string => `array(${pairs.map((pair) => `vec2f(${floats(pair)})`).join(', ')})`;

import * as z from 'zod';
import type { ForceModel } from './force-model.js';

type KeysOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** All that the program knows of one force, beside its WGSL. */
interface ForceDefinition<Shape extends z.ZodRawShape> {
  /** Its file in shaders/forces, without the ending. */
  shader: string;
  /** That file defines `fn perturbation` for a force that has a potential, and `fn impulse` for any other. */
  kind: 'perturbation' | 'impulse';
  /** Its keys in a scenario's [forces]. */
  keys: Shape;
  isOn(model: ForceModel, keys: KeysOf<Shape>): boolean;
  /** What its WGSL imports from `config`. */
  constants?(model: ForceModel, keys: KeysOf<Shape>): Record<string, number>;
  /** What its WGSL tests with @if. */
  conditions?(model: ForceModel): Record<string, boolean>;
  /** Its words in a figure's caption, if it is on. */
  caption(keys: KeysOf<Shape>): string | false;
}

/** The same, for code that does not know which force it has. */
export interface Force<Shape extends z.ZodRawShape = z.ZodRawShape> extends Pick<
  ForceDefinition<Shape>,
  'shader' | 'kind' | 'keys'
> {
  isOn(model: ForceModel): boolean;
  constants(model: ForceModel): Record<string, number>;
  conditions(model: ForceModel): Record<string, boolean>;
  caption(keys: object): string | false;
}

export function defineForce<Shape extends z.ZodRawShape>(force: ForceDefinition<Shape>): Force<Shape> {
  // An earlier release's scenario lacks the keys of newer forces, which then have their defaults.
  const own = (keys: object = {}): KeysOf<Shape> => z.object(force.keys).parse(keys, { jitless: true });
  return {
    shader: force.shader,
    kind: force.kind,
    keys: force.keys,
    isOn: (model) => force.isOn(model, own(model.keys)),
    constants: (model) => force.constants?.(model, own(model.keys)) ?? {},
    conditions: (model) => force.conditions?.(model) ?? {},
    caption: (keys) => force.caption(own(keys)),
  };
}

export const fileName = (path: string): string => path.replace(/.*[\\/]/, '');

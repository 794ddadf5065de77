import * as z from 'zod';
import { InputError, messageOf, nearestWord, shown } from './errors.js';
import { parseInstant } from './time.js';

/** A table that refuses unknown keys, and suggests the one that was meant. */
export function table<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== 'unrecognized_keys') return 'must be a table of keys';
      const meant = nearestWord(issue.keys[0], Object.keys(shape));
      return `is not a known key; ${meant ? `did you mean ${meant}?` : `known here are ${Object.keys(shape).join(', ')}`}`;
    },
  });
}

export function between(least: number, greatest: number): z.ZodNumber {
  const error = `must be a number from ${least} to ${greatest}`;
  return z.number({ error }).min(least, { error }).max(greatest, { error });
}

export function wholeNumber(least: number, greatest: number): z.ZodNumber {
  const error = `must be a whole number from ${least} to ${greatest}`;
  return z.number({ error }).int({ error }).min(least, { error }).max(greatest, { error });
}

export const flag = z.boolean({ error: 'must be true or false' });
export const text = z.string({ error: 'must be text' });
export const label = z.union([z.string(), z.number()], { error: 'must be text or a number' }).transform(String);

/** One of some names, in any letter case. */
export function oneOf<const Names extends readonly string[]>(names: Names): z.ZodType<Names[number], Names[number]> {
  const asListed = (value: unknown): unknown =>
    names.find((name) => typeof value === 'string' && name.toLowerCase() === value.toLowerCase()) ?? value;
  const schema = z.preprocess(asListed, z.enum(names, { error: `must be one of ${names.join(', ')}` }));
  return schema as z.ZodType as z.ZodType<Names[number], Names[number]>;
}

/** A list, or its only item. */
export function several<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[], z.input<Item> | z.input<Item>[]> {
  const list = z
    .preprocess((value: unknown) => (Array.isArray(value) ? (value as unknown[]) : [value]), z.array(item))
    .meta({ orItem: true });
  return list as z.ZodType<z.output<Item>[], z.input<Item> | z.input<Item>[]>;
}

/** Text that `read` accepts. It stays text, so that a stored scenario reads as it was written. */
export function readable(read: (text: string) => unknown, error: string): z.ZodString {
  return z.string({ error }).check((context) => {
    try {
      read(context.value);
    } catch (cause) {
      context.issues.push({ code: 'custom', message: messageOf(cause), input: undefined });
    }
  });
}

export const instant = readable(parseInstant, 'must be a date in quotes, like "2026-01-31T12:00:00"');

/** Checks a value, and throws an InputError that names the first key at fault and its value. `placeOf` may know where a key belongs. */
export function validated<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  placeOf?: (unknownKey: string) => string | undefined,
): z.output<Schema> {
  const outcome = schema.safeParse(value, { reportInput: true });
  if (outcome.success) return outcome.data;
  const { issues } = outcome.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
  const key = path
    .map((part) => (typeof part === 'number' ? `[${part}]` : `.${String(part)}`))
    .join('')
    .slice(1);
  if (issue.code === 'custom') throw new InputError(key ? `${key}: ${issue.message}` : issue.message);
  if (issue.code === 'unrecognized_keys') {
    const meant = placeOf?.(issue.keys[0]);
    throw new InputError(`${key.slice(0, 120)} ${meant ? `is not a known key; did you mean ${meant}?` : issue.message}`);
  }
  throw new InputError(
    `${key || 'it'} ${issue.input === undefined ? 'is missing; it ' : ''}${issue.message}${issue.input === undefined ? '' : `, not ${shown(issue.input)}`}`,
  );
}

/** Makes a misspelt literal a type error. A name that is only known at run time passes, and is checked then. */
export type Checked<Name extends string, Known> = Name extends Known
  ? Name
  : [Extract<Known, Name>] extends [never]
    ? Known
    : Name;

import { z } from 'zod';
import { descriptionOf } from './descriptions.js';

type Node = z.core.JSONSchema.JSONSchema;

/** Gives each key its description, and adds the shorter forms that our schema turns into longer ones before it checks them. */
function described({ orItem, orWord, ...node }: Node, path: string[]): Node {
  const inner = (child: unknown): Node => described(child as Node, path);
  if (node.items && !Array.isArray(node.items)) node.items = inner(node.items);
  node.anyOf &&= node.anyOf.map(inner);
  node.properties &&= Object.fromEntries(
    Object.entries(node.properties).map(([key, child]) => [
      key,
      { description: descriptionOf([...path, key]), ...described(child as Node, [...path, key]) },
    ]),
  );
  const shorter = orItem ? node.items : orWord && { const: orWord };
  return shorter ? { anyOf: [node, shorter as Node] } : node;
}

/** What an editor checks a scenario against. It cannot know of the rules that join several keys. */
export const jsonSchemaOf = (schema: z.ZodType): Node => ({
  title: 'A scenario of Penumbra',
  ...described(z.toJSONSchema(schema, { io: 'input', target: 'draft-7' }), []),
});

/** Like `forces.shadow` and `objects[0].amr`. */
export function keysOf({ properties = {}, items, anyOf = [] }: Node, prefix = ''): string[] {
  return [
    ...Object.entries(properties).flatMap(([name, child]) => {
      const key = prefix ? `${prefix}.${name}` : name;
      return [key, ...keysOf(child as Node, key)];
    }),
    ...(items && !Array.isArray(items) ? keysOf(items as Node, `${prefix}[0]`) : []),
    ...anyOf.flatMap((child) => keysOf(child, prefix)),
  ];
}

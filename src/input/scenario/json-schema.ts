import * as z from 'zod';

type Node = z.core.JSONSchema.JSONSchema;

/** Adds the shorter forms that our schema turns into longer ones before it checks them. */
function withShorterForms({ orItem, orWord, description, ...node }: Node): Node {
  if (node.items && !Array.isArray(node.items)) node.items = withShorterForms(node.items as Node);
  node.anyOf &&= node.anyOf.map(withShorterForms);
  for (const [key, child] of Object.entries(node.properties ?? {}))
    Object.assign(node.properties ?? {}, { [key]: withShorterForms(child as Node) });
  const shorter = orItem ? node.items : orWord && { const: orWord };
  return { description, ...(shorter ? { anyOf: [node, shorter as Node] } : node) };
}

/** What an editor checks a scenario against. It cannot know of the rules that join several keys. */
export const jsonSchemaOf = (schema: z.ZodType): Node => ({
  title: 'A scenario of Penumbra',
  ...withShorterForms(z.toJSONSchema(schema, { io: 'input', target: 'draft-7' })),
});

/** The description of each key, by its place: `forces.shadow` or `objects[0].amr`. */
export function describedKeys({ properties = {}, items, anyOf = [] }: Node, prefix = ''): [string, string | undefined][] {
  const own = Object.entries(properties as Record<string, Node>).flatMap(([name, child]): [string, string | undefined][] => {
    const key = prefix ? `${prefix}.${name}` : name;
    return [[key, child.description], ...describedKeys(child, key)];
  });
  const ofItems = items && !Array.isArray(items) ? describedKeys(items as Node, `${prefix}[0]`) : [];
  return [...own, ...ofItems, ...anyOf.flatMap((child) => describedKeys(child, prefix))];
}

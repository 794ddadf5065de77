import { type AbstractElem, type AttributeElem, type ExpressionElem, parseSrcModule } from 'wesl';
import { checkedLiteral, literal, refuse, type Scalar, unsupported } from './values.js';

/** The node of wesl's syntax tree that has a kind. */
export type Node<Kind extends AbstractElem['kind']> = Extract<AbstractElem, { kind: Kind }>;

/** The declarations of a module of WGSL, by name. */
export function parseDeclarations(source: string): Map<string, AbstractElem> {
  const { moduleElem, diagnostics } = parseSrcModule({
    modulePath: 'package::linked',
    debugFilePath: 'linked.wgsl',
    src: source,
  });
  if (diagnostics.length) refuse(diagnostics[0].message);
  const declarations = new Map<string, AbstractElem>();
  for (const node of moduleElem.decls) {
    if (node.kind === 'fn' || node.kind === 'struct' || node.kind === 'alias')
      declarations.set(node.name.ident.originalName, node);
    else if (node.kind === 'const' || node.kind === 'gvar') declarations.set(node.name.decl.ident.originalName, node);
    else if (node.kind !== 'import') unsupported(`"${node.kind}" at module scope`);
  }
  return declarations;
}

/** The number in @binding(n). */
export function bindingOf(attributes: AttributeElem[] = []): number | undefined {
  for (const { attribute } of attributes) {
    const argument =
      attribute.kind === '@attribute' && attribute.name === 'binding' ? attribute.params?.[0].expression : undefined;
    if (argument?.kind === 'literal') return Number(argument.value);
  }
  return undefined;
}

export function literalOf(text: string): Scalar {
  if (text === 'true' || text === 'false') return literal(Number(text === 'true'), 'bool');
  const integer = /^(\d+|0x[\da-f]+)([iu]?)$/i.exec(text);
  if (integer) return checkedLiteral(Number(integer[1]), integer[2] === '' ? 'AbstractInt' : integer[2] === 'i' ? 'i32' : 'u32');
  const float = /^([\d.]+(?:e[+-]?\d+)?)(f?)$/i.exec(text) ?? unsupported(`the literal ${text}`);
  return checkedLiteral(Number(float[1]), float[2] ? 'f32' : 'AbstractFloat');
}

/** From the loosest binding to the tightest. WGSL wants parentheses wherever this order would not decide. */
const PRECEDENCE = [
  ['||', '&&', '|', '&', '^'],
  ['==', '!=', '<', '>', '<=', '>='],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
];

/** wesl 0.7.31 reads a > b * c + d as (a > b * c) + d. So the operators of a chain are grouped again here. */
export function regrouped(expression: Node<'binary-expression'>): Node<'binary-expression'> {
  if (expression.left.kind !== 'binary-expression' && expression.right.kind !== 'binary-expression') return expression;
  const operands: ExpressionElem[] = [];
  const links: Node<'binary-expression'>[] = [];
  const flatten = (node: ExpressionElem): void => {
    if (node.kind !== 'binary-expression') {
      operands.push(node);
      return;
    }
    flatten(node.left);
    links.push(node);
    flatten(node.right);
  };
  flatten(expression);
  const levels = links.map(({ operator }) => PRECEDENCE.findIndex((level) => level.includes(operator.value)));
  const group = (first: number, last: number): ExpressionElem => {
    if (first === last) return operands[first];
    const split = levels.lastIndexOf(Math.min(...levels.slice(first, last)), last - 1);
    return { ...links[split], left: group(first, split), right: group(split + 1, last) };
  };
  return group(0, links.length) as Node<'binary-expression'>;
}

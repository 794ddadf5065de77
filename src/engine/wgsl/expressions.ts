import type { AbstractElem, ExpressionElem } from 'wesl';
import type { Assembler } from './assembler.js';
import { callBuiltin } from './builtins.js';
import { construct, constructInferred, isGeneric, isPredeclaredType, predeclaredZero, repeated } from './constructors.js';
import { BINDING_STARTS } from './module.js';
import { Operators } from './operators.js';
import { given, Storage, type Reference } from './storage.js';
import { bindingOf, literalOf, regrouped, type Node } from './syntax.js';
import { constantOf, convertedLike, literal, refuse, scalarTypeOf, unsupported, type Scalar, type Value } from './values.js';

/** The names of a function. One that stands for a pointer has the reference that it points to. */
export type Scope = Map<string, Reference & { isPointer?: boolean }>;

/** Inlines a function of the module. */
export type Inliner = (callee: Node<'fn'>, args: ExpressionElem[], scope: Scope) => Value | undefined;

const FALSE = literal(0, 'bool');

/** Evaluates expressions and types. */
export class Expressions {
  readonly operators: Operators;
  readonly storage: Storage;
  /** Constants and types of the module, each made once. */
  private readonly known = new Map<string, Value>();

  constructor(
    private readonly declarations: Map<string, AbstractElem>,
    private readonly assembler: Assembler,
    private readonly inline: Inliner,
  ) {
    this.operators = new Operators(assembler);
    this.storage = new Storage(assembler, this.operators);
  }

  evaluate(expression: ExpressionElem, scope: Scope): Value {
    return this.storage.read(this.resolve(expression, scope));
  }

  condition(expression: ExpressionElem, scope: Scope): Scalar {
    return convertedLike(this.evaluate(expression, scope), FALSE) as Scalar;
  }

  isPointer(expression: ExpressionElem, scope: Scope): boolean {
    if (expression.kind === 'parenthesized-expression') return this.isPointer(expression.expression, scope);
    if (expression.kind === 'ref') return scope.get(expression.ident.originalName)?.isPointer === true;
    return expression.kind === 'unary-expression' && expression.operator.value === '&';
  }

  resolve(expression: ExpressionElem, scope: Scope): Reference {
    switch (expression.kind) {
      case 'literal':
        return given(literalOf(expression.value));
      case 'ref':
        return scope.get(expression.ident.originalName) ?? this.global(expression.ident.originalName);
      case 'parenthesized-expression':
        return this.resolve(expression.expression, scope);
      case 'call-expression':
        return given(this.call(expression, scope) ?? refuse('a function with no result is used as a value'));
      case 'component-member-expression':
        return this.storage.member(this.resolve(expression.base, scope), expression.access.name);
      case 'component-expression':
        return this.storage.index(this.resolve(expression.base, scope), this.evaluate(expression.access, scope));
      case 'binary-expression':
        return given(this.binary(regrouped(expression), scope));
      case 'unary-expression':
        return this.unary(expression, scope);
      default:
        return refuse('a type stands where a value is needed');
    }
  }

  call(call: Node<'call-expression'>, scope: Scope): Value | undefined {
    const callee = call.function;
    const name = callee.kind === 'ref' ? callee.ident.originalName : callee.name.originalName;
    const found = this.declarations.get(name);
    if (found?.kind === 'fn') return this.inline(found, call.arguments, scope);
    const args = call.arguments.map((arg) => this.evaluate(arg, scope));
    if (!found && !isPredeclaredType(name)) return callBuiltin(this.operators, name, args);
    const parameters = call.templateArgs ?? (callee.kind === 'type' ? callee.templateParams : undefined) ?? [];
    if (!found && isGeneric(name) && parameters.length === 0) return constructInferred(this.operators, name, args);
    return construct(this.operators, this.zeroNamed(name, parameters, scope), args);
  }

  /** The zero value of a type. */
  zero(type: ExpressionElem, scope: Scope = new Map()): Value {
    if (type.kind === 'type') return this.zeroNamed(type.name.originalName, type.templateParams ?? [], scope);
    return type.kind === 'ref'
      ? this.zeroNamed(type.ident.originalName, [], scope)
      : refuse('a value stands where a type is needed');
  }

  private zeroNamed(name: string, parameters: ExpressionElem[], scope: Scope): Value {
    const found = this.declarations.get(name);
    if (found?.kind === 'alias') return this.once(name, () => this.zero(found.typeRef));
    if (found?.kind === 'struct') {
      const struct = { name, members: found.members.map((member) => member.name.name) };
      return this.once(name, () => ({ kind: 'struct', struct, items: found.members.map((member) => this.zero(member.typeRef)) }));
    }
    if (found || !isPredeclaredType(name)) unsupported(`the type "${name}"`);
    if (!isGeneric(name)) return predeclaredZero(name, 'f32');
    const item = this.zero(parameters.at(0) ?? refuse(`${name} needs the type of its components`), scope);
    if (name !== 'array') return predeclaredZero(name, scalarTypeOf(item));
    // A buffer's array has no length, and one element stands for all.
    const length = parameters.length > 1 ? constantOf(this.evaluate(asValue(parameters[1]), scope)) : 1;
    return { kind: 'array', items: repeated(length ?? refuse("an array's length must be a constant"), item) };
  }

  private global(name: string): Reference {
    const found = this.declarations.get(name);
    if (found?.kind === 'gvar') {
      const binding = bindingOf(found.attributes) ?? unsupported(`the module's variable "${name}"`);
      const type = found.name.typeRef ?? refuse(`"${name}" has no type`);
      return {
        home: 'buffer',
        shape: this.once(name, () => this.zero(type)),
        word: literal(Object.values(BINDING_STARTS)[binding], 'u32'),
      };
    }
    if (found?.kind !== 'const' || !found.init) return refuse(`"${name}" is not declared`);
    const { init, name: declared } = found;
    return given(
      this.once(name, () => {
        const value = this.evaluate(init, new Map());
        return declared.typeRef ? convertedLike(value, this.zero(declared.typeRef)) : value;
      }),
    );
  }

  private once(name: string, make: () => Value): Value {
    const value = this.known.get(name) ?? make();
    this.known.set(name, value);
    return value;
  }

  private unary({ operator, expression }: Node<'unary-expression'>, scope: Scope): Reference {
    if (operator.value !== '&' && operator.value !== '*')
      return given(this.operators.unary(operator.value, this.evaluate(expression, scope)));
    const { home, shape, word } = this.resolve(expression, scope);
    if (home === 'value') unsupported('a pointer to anything but a variable or a fixed part of one');
    return { home, shape, word };
  }

  private binary({ operator: { value: operator }, left, right }: Node<'binary-expression'>, scope: Scope): Value {
    if (operator !== '&&' && operator !== '||')
      return this.operators.binary(operator, this.evaluate(left, scope), this.evaluate(right, scope));
    // The right side runs only if the left leaves the answer open.
    const first = this.condition(left, scope);
    if ('constant' in first) return first.constant === Number(operator === '||') ? first : this.condition(right, scope);
    const answer: Reference = { home: 'variable', shape: this.storage.copy(first) };
    const isOpen = operator === '&&' ? first : (this.operators.unary('!', first) as Scalar);
    this.assembler.branch(isOpen, () => this.storage.write(answer, this.condition(right, scope)));
    return answer.shape;
  }
}

/** In a template, wesl takes any name for a type's. */
function asValue(parameter: ExpressionElem): ExpressionElem {
  if (parameter.kind !== 'type') return parameter;
  return { kind: 'ref', ident: parameter.name, start: parameter.start, end: parameter.end } as Node<'ref'>;
}

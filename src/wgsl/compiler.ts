import { Assembler, type Scalar } from './assembler.js';
import { parseShader } from './parser.js';
import type { Declaration, Expression, Statement, TypeName } from './syntax.js';
import { Arithmetic, constantOf, isScalar, itemsOf, literal, mapScalars, scalarsOf, vectorOf, type Value } from './values.js';

/** What an expression stands for. Variables and buffers are read only when their value is needed. */
interface Reference {
  home: 'value' | 'variable' | 'buffer';
  shape: Value;
  word?: Scalar;
}
type Scope = Map<string, Reference>;

/**
 * Compiles a linked compute shader to WebAssembly in which every f32 is an f64, so that the CPU runs the
 * very physics that the GPU does. Calls are inlined, and a function may return only in its last statement.
 * In buffers each scalar takes one f64 word, with no padding. With `counting`, `main` returns how much arithmetic it did.
 */
export function compileToF64(source: string, counting = false): Uint8Array<ArrayBuffer> {
  return new Compiler(parseShader(source), new Assembler(counting)).compile();
}

const given = (shape: Value): Reference => ({ home: 'value', shape });

class Compiler {
  private readonly arithmetic: Arithmetic;
  private readonly globals: Map<string, Declaration>;

  constructor(
    declarations: Declaration[],
    private readonly assembler: Assembler,
  ) {
    this.arithmetic = new Arithmetic(assembler);
    this.globals = new Map(declarations.map((declaration) => [declaration.name, declaration]));
  }

  compile(): Uint8Array<ArrayBuffer> {
    this.call({ name: 'main', parameters: [] }, [given(vectorOf([{ local: 0, integer: true }, literal(0), literal(0)]))]);
    return this.assembler.finish();
  }

  private run(body: Statement[], outer: Scope): Value | undefined {
    const scope = new Map(outer);
    const mark = this.assembler.nextLocal;
    const last = body.at(-1);
    for (const statement of last?.kind === 'return' ? body.slice(0, -1) : body) this.execute(statement, scope);
    const result = last?.kind === 'return' ? this.evaluate(last.value, scope) : undefined;
    this.assembler.nextLocal = mark;
    return result && this.copy(result, (scalar) => 'local' in scalar && scalar.local >= mark);
  }

  private execute(statement: Statement, scope: Scope): void {
    const mark = this.assembler.nextLocal;
    const nested = (body: Statement[]) => (): void => {
      if (this.run(body, scope)) throw new SyntaxError('WGSL: in f64 a function may return only in its last statement');
    };
    switch (statement.kind) {
      case 'declare': {
        const args = statement.initial ? [this.evaluate(statement.initial, scope)] : [];
        const value = statement.type ? this.construct(statement.type, args) : args[0];
        scope.set(statement.name, statement.mutable ? { home: 'variable', shape: this.copy(value, () => true) } : given(value));
        return;
      }
      case 'assign':
        this.write(this.resolve(statement.target, scope), this.evaluate(statement.value, scope));
        break;
      case 'evaluate':
        this.resolve(statement.call, scope);
        break;
      case 'if': {
        const condition = scalarsOf(this.evaluate(statement.condition, scope))[0];
        this.assembler.branch(condition, nested(statement.then), nested(statement.otherwise));
        break;
      }
      case 'loop':
        this.assembler.loop(nested(statement.body));
        break;
      case 'break':
        this.assembler.breakLoop();
        break;
      default:
        nested(statement.kind === 'block' ? statement.body : [statement])();
    }
    this.assembler.nextLocal = mark;
  }

  private resolve(expression: Expression, scope: Scope): Reference {
    switch (expression.kind) {
      case 'number':
        return given(literal(expression.value, expression.integer));
      case 'name':
        return scope.get(expression.name) ?? this.global(expression.name);
      case 'call':
        return given(
          this.call(
            expression.callee,
            expression.args.map((arg) => this.resolve(arg, scope)),
          ),
        );
      case 'member':
        return this.member(this.resolve(expression.of, scope), expression.member);
      case 'index':
        return this.index(this.resolve(expression.of, scope), scalarsOf(this.evaluate(expression.index, scope))[0]);
      case 'binary':
        return given(
          this.arithmetic.binary(
            expression.operator,
            this.evaluate(expression.left, scope),
            this.evaluate(expression.right, scope),
          ),
        );
      case 'unary': {
        const operand = this.resolve(expression.operand, scope);
        if (expression.operator === '-') return given(this.arithmetic.each('negate', this.read(operand)));
        return expression.operator === '!' ? given(this.arithmetic.each('==', this.read(operand), literal(0))) : operand;
      }
    }
  }

  private global(name: string): Reference {
    const found = this.globals.get(name);
    if (name === 'true' || name === 'false') return given(literal(Number(name === 'true')));
    if (found?.kind === 'buffer')
      return { home: 'buffer', shape: this.construct(found.type, []), word: { local: 1 + found.binding, integer: true } };
    if (found?.kind !== 'constant') throw new SyntaxError(`WGSL: "${name}" is not declared`);
    const value = this.evaluate(found.initial, new Map());
    return given(found.type ? this.construct(found.type, [value]) : value);
  }

  private member(of: Reference, name: string): Reference {
    const names = isScalar(of.shape) ? undefined : of.shape.names;
    const indices = names ? [names.indexOf(name)] : Array.from(name, (letter) => 'xyzw'.indexOf(letter));
    if (indices.includes(-1)) throw new SyntaxError(`WGSL: there is no member "${name}"`);
    const parts = indices.map((i) => this.index(of, literal(i, true)));
    return parts.length === 1 ? parts[0] : given(vectorOf(parts.map((part) => this.read(part))));
  }

  private index(of: Reference, index: Scalar): Reference {
    const items = itemsOf(of.shape);
    const fixed = constantOf(index);
    if (of.word) {
      const isStruct = !isScalar(of.shape) && of.shape.kind === 'struct';
      const offset = isStruct
        ? literal(items.slice(0, fixed).flatMap(scalarsOf).length)
        : this.arithmetic.each('*', index, literal(scalarsOf(items[0]).length));
      return {
        home: 'buffer',
        shape: items[isStruct ? (fixed ?? 0) : 0],
        word: scalarsOf(this.arithmetic.each('+', of.word, offset))[0],
      };
    }
    if (fixed !== undefined) return { home: of.home, shape: items[fixed] };
    return given(
      items.reduce((chosen, item, i) =>
        this.arithmetic.each('select', chosen, item, this.arithmetic.each('==', index, literal(i))),
      ),
    );
  }

  private call(callee: TypeName, args: Reference[]): Value {
    const found = this.globals.get(callee.name);
    if (found?.kind === 'function') {
      const bound = found.parameters.map(({ name, type }, i): [string, Reference] => [
        name,
        type.name === 'ptr' ? args[i] : given(this.construct(type, [this.read(args[i])])),
      ]);
      return this.run(found.body, new Map(bound)) ?? literal(0);
    }
    const values = args.map((arg) => this.read(arg));
    const isType = found !== undefined || /^([fiu]32|bool|vec\d|mat\d|array)/.test(callee.name);
    return isType ? this.construct(callee, values) : this.arithmetic.builtin(callee.name, values);
  }

  private construct(type: TypeName, args: Value[]): Value {
    const scalars = args.flatMap(scalarsOf);
    const zero = type.name === 'array' && !type.parameters.length ? { kind: 'array' as const, items: args } : this.zero(type);
    return mapScalars(zero, ({ integer }, i) => {
      const scalar = scalars.length ? scalars[i % scalars.length] : literal(0);
      return { ...(integer && !scalar.integer ? scalarsOf(this.arithmetic.each('trunc', scalar))[0] : scalar), integer };
    });
  }

  private zero({ name, parameters }: TypeName): Value {
    const found = this.globals.get(name);
    if (found?.kind === 'alias') return this.zero(found.type);
    if (found?.kind === 'struct') {
      return {
        kind: 'struct',
        names: found.fields.map((field) => field.name),
        items: found.fields.map((field) => this.zero(field.type)),
      };
    }
    const repeat = (count: number, item: Value): Value[] => new Array<Value>(count).fill(item);
    const inner = parameters.at(0);
    const item = inner?.kind === 'name' ? this.zero(inner) : literal(0, /^[iu]32$|\d[iu]$/.test(name));
    if (name === 'array') {
      const length = parameters.length > 1 ? constantOf(this.evaluate(parameters[1], new Map())) : 1;
      return { kind: 'array', items: repeat(length ?? 1, item) };
    }
    if (name.startsWith('mat'))
      return { kind: 'matrix', items: repeat(Number(name[3]), vectorOf(repeat(Number(name[5]), item))) };
    return name.startsWith('vec') ? vectorOf(repeat(Number(name[3]), item)) : item;
  }

  private evaluate(expression: Expression, scope: Scope): Value {
    return this.read(this.resolve(expression, scope));
  }

  private read({ home, shape, word }: Reference): Value {
    if (word) return mapScalars(shape, (scalar, i) => this.assembler.load(word, i, scalar.integer));
    return home === 'variable' ? this.copy(shape, () => true) : shape;
  }

  private write({ home, shape, word }: Reference, value: Value): void {
    if (home === 'value') throw new SyntaxError('WGSL: in f64 only a buffer can be written at a variable index');
    if (word) for (const [i, scalar] of scalarsOf(value).entries()) this.assembler.store(word, i, scalar);
    else
      this.assembler.assign(
        scalarsOf(shape).flatMap((scalar) => ('local' in scalar ? [scalar.local] : [])),
        scalarsOf(value),
      );
  }

  /** Moves the chosen scalars into fresh locals. */
  private copy(value: Value, chosen: (scalar: Scalar) => boolean): Value {
    const sources: Scalar[] = [];
    const locals: number[] = [];
    const copied = mapScalars(value, (scalar) => {
      if (!chosen(scalar)) return scalar;
      sources.push(scalar);
      locals.push(this.assembler.allocate());
      return { local: locals[locals.length - 1], integer: scalar.integer };
    });
    this.assembler.assign(locals, sources);
    return copied;
  }
}

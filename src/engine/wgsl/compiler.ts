import type { AbstractElem, ExpressionElem, Statement } from 'wesl';
import type { Assembler } from './assembler.js';
import { Expressions, type Scope } from './expressions.js';
import { given, type Reference } from './storage.js';
import { parseDeclarations, type Node } from './syntax.js';
import { concretized, convertedLike, literal, refuse, unsupported, vectorOf, type Scalar, type Value } from './values.js';

/** Compiles a linked compute shader to WebAssembly, so that the CPU runs the very physics that the GPU does. Calls are inlined. */
export function compileToWasm(source: string, assembler: Assembler): Uint8Array<ArrayBuffer> {
  return new Compiler(parseDeclarations(source), assembler).compile();
}

const ONE = literal(1, 'AbstractInt');

/** Whether a statement holds a `return`, at any depth. */
function returns(statement: Statement | undefined): boolean {
  if (statement?.kind === 'block') return statement.body.some(returns);
  if (statement?.kind === 'if') return returns(statement.body) || returns(statement.else);
  if (statement?.kind === 'for' || statement?.kind === 'while' || statement?.kind === 'loop') return returns(statement.body);
  return statement?.kind === 'return';
}

class Compiler {
  private readonly expressions: Expressions;
  /** The functions that are being inlined, each with the variable that takes its result if it may return early. */
  private readonly calls: { callee: Node<'fn'>; result?: Reference }[] = [];

  constructor(
    private readonly declarations: Map<string, AbstractElem>,
    private readonly assembler: Assembler,
  ) {
    this.expressions = new Expressions(declarations, assembler, (callee, args, scope) => this.call(callee, args, scope));
  }

  compile(): Uint8Array<ArrayBuffer> {
    const main = this.declarations.get('main');
    if (main?.kind !== 'fn') refuse('there is no function "main"');
    const invocation = given(vectorOf([this.assembler.invocation(), literal(0, 'u32'), literal(0, 'u32')]));
    this.inline(main, new Map(main.params.map(({ name }) => [name.decl.ident.originalName, invocation])));
    return this.assembler.finish();
  }

  private call(callee: Node<'fn'>, args: ExpressionElem[], scope: Scope): Value | undefined {
    const { expressions } = this;
    const name = callee.name.ident.originalName;
    if (args.length !== callee.params.length) refuse(`${name} takes ${callee.params.length} arguments, not ${args.length}`);
    const parameters: Scope = new Map();
    for (const [i, { name: parameter }] of callee.params.entries()) {
      const type = parameter.typeRef ?? refuse(`a parameter of ${name} has no type`);
      const isPointer = type.name.originalName === 'ptr';
      if (isPointer !== expressions.isPointer(args[i], scope))
        refuse(`argument ${i + 1} of ${name} must ${isPointer ? '' : 'not '}be a pointer`);
      const bound = isPointer
        ? { ...expressions.resolve(args[i], scope), isPointer }
        : given(convertedLike(expressions.evaluate(args[i], scope), expressions.zero(type)));
      parameters.set(parameter.decl.ident.originalName, bound);
    }
    if (this.calls.some((call) => call.callee === callee)) refuse(`${name} calls itself`);
    return this.inline(callee, parameters);
  }

  private inline(callee: Node<'fn'>, scope: Scope): Value | undefined {
    const { expressions, assembler } = this;
    const zero = callee.returnType && expressions.zero(callee.returnType);
    const { body } = callee.body;
    const last = body.at(-1);
    if (zero && last?.kind === 'return' && last.value && !body.slice(0, -1).some(returns)) {
      // With a single way out, constants in the result stay constants.
      const firstLocal = assembler.nextLocal;
      this.calls.push({ callee });
      for (const statement of body.slice(0, -1)) this.execute(statement, scope);
      const result = convertedLike(expressions.evaluate(last.value, scope), zero);
      this.calls.pop();
      assembler.nextLocal = firstLocal;
      return expressions.storage.copy(result, (scalar) => 'local' in scalar && scalar.local >= firstLocal);
    }
    if (zero && !returns(callee.body)) refuse(`${callee.name.ident.originalName} returns nothing`);
    const result: Reference | undefined = zero && { home: 'variable', shape: expressions.storage.copy(zero) };
    this.calls.push({ callee, result });
    assembler.block('return', () => this.execute(callee.body, scope));
    this.calls.pop();
    return result?.shape;
  }

  private execute(statement: Statement, scope: Scope): void {
    if (statement.kind === 'let' || statement.kind === 'var' || statement.kind === 'const') {
      scope.set(statement.name.decl.ident.originalName, this.declare(statement, scope));
      return;
    }
    const firstLocal = this.assembler.nextLocal;
    this.perform(statement, scope);
    this.assembler.nextLocal = firstLocal;
  }

  private declare({ kind, name, init }: Node<'let' | 'var' | 'const'>, scope: Scope): Reference & { isPointer?: boolean } {
    const { expressions } = this;
    if (init && expressions.isPointer(init, scope)) return { ...expressions.resolve(init, scope), isPointer: true };
    const zero = name.typeRef && expressions.zero(name.typeRef, scope);
    const initial = init ? expressions.evaluate(init, scope) : (zero ?? refuse('a variable needs a type or a value'));
    const value = zero ? convertedLike(initial, zero) : kind === 'const' ? initial : concretized(initial);
    return kind === 'var' ? { home: 'variable', shape: expressions.storage.copy(value) } : given(value);
  }

  private perform(statement: Statement, scope: Scope): void {
    const { expressions, assembler } = this;
    switch (statement.kind) {
      case 'block': {
        const inner = new Map(scope);
        for (const part of statement.body) this.execute(part, inner);
        break;
      }
      case 'assign':
        if (statement.lhs.kind === 'phony') expressions.evaluate(statement.rhs, scope);
        else this.assign(statement.lhs, statement.op.value.slice(0, -1), () => expressions.evaluate(statement.rhs, scope), scope);
        break;
      case 'increment':
      case 'decrement':
        this.assign(statement.target, statement.kind === 'increment' ? '+' : '-', () => ONE, scope);
        break;
      case 'call':
        expressions.call(statement.call, scope);
        break;
      case 'if':
        assembler.branch(
          expressions.condition(statement.condition, scope),
          this.later(statement.body, scope),
          statement.else && this.later(statement.else, scope),
        );
        break;
      case 'for':
      case 'while':
        this.countedLoop(statement, new Map(scope));
        break;
      case 'loop':
        this.plainLoop(statement, new Map(scope));
        break;
      case 'break':
        assembler.leave('break', statement.condition && expressions.condition(statement.condition, scope));
        break;
      case 'continue':
        assembler.leave('continue');
        break;
      case 'return':
        this.returnEarly(statement.value, scope);
        break;
      case 'empty':
        break;
      default:
        unsupported(`the statement "${statement.kind}"`);
    }
  }

  private later(statement: Statement, scope: Scope): () => void {
    return () => this.execute(statement, scope);
  }

  /** `operator` is empty in a plain assignment. */
  private assign(target: ExpressionElem, operator: string, value: () => Value, scope: Scope): void {
    const { storage, operators } = this.expressions;
    const reference = this.expressions.resolve(target, scope);
    storage.write(reference, operator ? operators.binary(operator, storage.read(reference), value()) : value());
  }

  private countedLoop(loop: Node<'for' | 'while'>, scope: Scope): void {
    const { expressions, assembler } = this;
    if (loop.kind === 'for' && loop.init) this.execute(loop.init, scope);
    assembler.loop(() => {
      if (loop.condition)
        assembler.leave('break', expressions.operators.unary('!', expressions.condition(loop.condition, scope)) as Scalar);
      assembler.block('continue', this.later(loop.body, scope));
      if (loop.kind === 'for' && loop.update) this.execute(loop.update, scope);
    });
  }

  /** Its continuing block sees the names of its body. */
  private plainLoop({ body, continuing }: Node<'loop'>, scope: Scope): void {
    const { assembler } = this;
    assembler.loop(() => {
      assembler.block('continue', () => {
        for (const statement of body.body) if (statement.kind !== 'continuing') this.execute(statement, scope);
      });
      for (const statement of continuing?.body.body ?? []) this.execute(statement, scope);
    });
  }

  private returnEarly(value: ExpressionElem | undefined, scope: Scope): void {
    const { callee, result } = this.calls[this.calls.length - 1];
    if (Boolean(value) !== Boolean(result)) refuse(`a return in ${callee.name.ident.originalName} does not match its type`);
    if (value && result) this.expressions.storage.write(result, this.expressions.evaluate(value, scope));
    this.assembler.leave('return');
  }
}

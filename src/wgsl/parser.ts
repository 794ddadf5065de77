import type { Declaration, Expression, Field, Statement, TypeName } from './syntax.js';

const TOKEN = /\/\/.*|(\d+\.?\d*(?:e[+-]?\d+)?[fiu]?|\w+|->|\+\+|--|&&|\|\||[-+*/=!<>]=|\S)/g;
const TEMPLATED = new Set(['array', 'ptr', 'vec2', 'vec3', 'vec4']);
const OPERATORS_BY_PRECEDENCE = [['||'], ['&&'], ['|'], ['&'], ['==', '!=', '<', '>', '<=', '>='], ['+', '-'], ['*', '/']];
const ADDITIVE = 5;

/** Parses a linked shader. Types are not checked here: a WebGPU adapter does that on the same text. */
export function parseShader(source: string): Declaration[] {
  return new Parser(source).declarations();
}

class Parser {
  private readonly tokens: string[];
  private at = 0;

  constructor(source: string) {
    this.tokens = [...source.matchAll(TOKEN)].flatMap((match) => (match[1] ? [match[1]] : []));
  }

  declarations(): Declaration[] {
    const all: Declaration[] = [];
    while (this.at < this.tokens.length) if (!this.accept(';')) all.push(this.declaration());
    return all;
  }

  private declaration(): Declaration {
    const binding = this.attributes().get('binding');
    const keyword = this.next();
    if (this.accept('<')) this.list('>', () => this.next());
    const name = this.next();
    if (keyword === 'struct') return { kind: 'struct', name, fields: this.enclosed('{', '}', () => this.field()) };
    if (keyword === 'fn') {
      const parameters = this.enclosed('(', ')', () => this.field());
      if (this.accept('->')) this.typeName();
      return { kind: 'function', name, parameters, body: this.block() };
    }
    const type = this.accept(':') ? this.typeName() : undefined;
    if (keyword === 'var' && type && binding?.kind === 'number') return { kind: 'buffer', name, type, binding: binding.value };
    this.expect('=');
    if (keyword === 'alias') return { kind: 'alias', name, type: this.typeName() };
    return keyword === 'const' ? { kind: 'constant', name, type, initial: this.expression() } : this.fail('a declaration');
  }

  private attributes(): Map<string, Expression | undefined> {
    const found = new Map<string, Expression | undefined>();
    while (this.accept('@')) found.set(this.next(), this.accept('(') ? this.list(')', () => this.expression())[0] : undefined);
    return found;
  }

  private field(): Field {
    this.attributes();
    const name = this.next();
    this.expect(':');
    return { name, type: this.typeName() };
  }

  private typeName(): TypeName {
    const name = this.next();
    return { name, parameters: TEMPLATED.has(name) && this.accept('<') ? this.list('>', () => this.expression(ADDITIVE)) : [] };
  }

  private block(): Statement[] {
    const body: Statement[] = [];
    this.expect('{');
    while (!this.accept('}')) if (!this.accept(';')) body.push(this.statement());
    return body;
  }

  private statement(): Statement {
    if (this.peek() === '{') return { kind: 'block', body: this.block() };
    if (this.accept('break')) return { kind: 'break' };
    if (this.accept('return')) return { kind: 'return', value: this.expression() };
    if (this.accept('loop')) return { kind: 'loop', body: this.block() };
    if (this.accept('for')) return this.forLoop();
    if (this.accept('if')) {
      return {
        kind: 'if',
        condition: this.expression(),
        then: this.block(),
        otherwise: this.accept('else') ? [this.statement()] : [],
      };
    }
    if (['let', 'const', 'var'].includes(this.peek())) {
      const mutable = this.next() === 'var';
      const name = this.next();
      const type = this.accept(':') ? this.typeName() : undefined;
      return { kind: 'declare', mutable, name, type, initial: this.accept('=') ? this.expression() : undefined };
    }
    const target = this.unary();
    if (target.kind === 'call') return { kind: 'evaluate', call: target };
    const operator = this.next();
    const right: Expression = operator.endsWith('=') ? this.expression() : { kind: 'number', value: 1, integer: true };
    return {
      kind: 'assign',
      target,
      value: operator === '=' ? right : { kind: 'binary', operator: operator[0], left: target, right },
    };
  }

  private forLoop(): Statement {
    this.expect('(');
    const start = this.statement();
    this.expect(';');
    const exit: Statement = { kind: 'if', condition: this.expression(), then: [], otherwise: [{ kind: 'break' }] };
    this.expect(';');
    const update = this.statement();
    this.expect(')');
    return { kind: 'block', body: [start, { kind: 'loop', body: [exit, this.statement(), update] }] };
  }

  private expression(level = 0): Expression {
    if (level === OPERATORS_BY_PRECEDENCE.length) return this.unary();
    let left = this.expression(level + 1);
    while (OPERATORS_BY_PRECEDENCE[level].includes(this.peek())) {
      left = { kind: 'binary', operator: this.next(), left, right: this.expression(level + 1) };
    }
    return left;
  }

  private unary(): Expression {
    if (['-', '!', '&', '*'].includes(this.peek())) return { kind: 'unary', operator: this.next(), operand: this.unary() };
    let of = this.primary();
    for (;;) {
      if (this.accept('.')) of = { kind: 'member', of, member: this.next() };
      else if (this.accept('[')) of = { kind: 'index', of, index: this.list(']', () => this.expression())[0] };
      else return of;
    }
  }

  private primary(): Expression {
    if (this.accept('(')) return this.list(')', () => this.expression())[0];
    if (/^\d/.test(this.peek())) {
      const text = this.next();
      return { kind: 'number', value: parseFloat(text), integer: /^\d+[iu]?$/.test(text) };
    }
    if (!/^\w/.test(this.peek())) this.fail('an expression');
    const name = this.typeName();
    return this.accept('(')
      ? { kind: 'call', callee: name, args: this.list(')', () => this.expression()) }
      : { kind: 'name', ...name };
  }

  private enclosed<T>(open: string, close: string, item: () => T): T[] {
    this.expect(open);
    return this.list(close, item);
  }

  private list<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(close)) {
      items.push(item());
      if (this.peek() !== close) this.expect(',');
    }
    return items;
  }

  private peek(): string {
    return this.tokens[this.at] ?? '';
  }

  private next(): string {
    return this.tokens[this.at++] ?? this.fail('more text');
  }

  private accept(token: string): boolean {
    const found = this.peek() === token;
    if (found) this.at++;
    return found;
  }

  private expect(token: string): void {
    if (!this.accept(token)) this.fail(`"${token}"`);
  }

  private fail(wanted: string): never {
    throw new SyntaxError(`WGSL: expected ${wanted} after "${this.tokens.slice(Math.max(0, this.at - 10), this.at).join(' ')}"`);
  }
}

/** The part of WGSL's syntax that the shaders use. */

export interface TypeName {
  name: string;
  parameters: Expression[];
}

export type Expression =
  | { kind: 'number'; value: number; integer: boolean }
  | ({ kind: 'name' } & TypeName)
  | { kind: 'call'; callee: TypeName; args: Expression[] }
  | { kind: 'member'; of: Expression; member: string }
  | { kind: 'index'; of: Expression; index: Expression }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression };

export type Statement =
  | { kind: 'declare'; mutable: boolean; name: string; type?: TypeName; initial?: Expression }
  | { kind: 'assign'; target: Expression; value: Expression }
  | { kind: 'evaluate'; call: Expression }
  | { kind: 'block'; body: Statement[] }
  | { kind: 'if'; condition: Expression; then: Statement[]; otherwise: Statement[] }
  | { kind: 'loop'; body: Statement[] }
  | { kind: 'break' }
  | { kind: 'return'; value: Expression };

export interface Field {
  name: string;
  type: TypeName;
}

export type Declaration =
  | { kind: 'function'; name: string; parameters: Field[]; body: Statement[] }
  | { kind: 'struct'; name: string; fields: Field[] }
  | { kind: 'alias'; name: string; type: TypeName }
  | { kind: 'constant'; name: string; type?: TypeName; initial: Expression }
  | { kind: 'buffer'; name: string; type: TypeName; binding: number };

// Reads one expression of WGSL. Only its meaning is kept, so none of the user's text reaches a shader.
import { parseSrcModule, type ExpressionElem } from 'wesl';
import { counted, InputError, nearestWord, shown } from '../../basics/errors.js';
import { regrouped, type Node } from '../../engine/wgsl/syntax.js';
import { checkConstant, termOf, type Term } from '../../models/forces/formula.js';
import { ARITHMETIC, COMPARISONS, FUNCTIONS, LOGIC, negate, not, partByPart } from './functions.js';

const OPENING = 'const formula = ';
const DEEPEST_NESTING = 100;

/** A number or a condition has one part. */
interface Value {
  parts: Term[];
  isCondition?: boolean;
}

/** The parts of each name that a formula may use. */
export type Scope = Map<string, Term[]>;

/** A fault whose message has its place already. */
class PlacedError extends InputError {}

/** The three parts of the vector that a formula gives. */
export function readFormula(formula: string, scope: Scope): Term[] {
  const faultAt = (start: number, end: number, cause: string): PlacedError => {
    const first = Math.min(start - OPENING.length, formula.length);
    const text = formula.slice(first, Math.max(end - OPENING.length, first + 1));
    return new PlacedError(`at character ${first + 1}${text ? ` (${shown(text)})` : ', its end'}: ${cause}`);
  };

  function valueOf(node: ExpressionElem): Value {
    try {
      return meaningOf(node, valueOf, scope, OPENING + formula);
    } catch (error) {
      throw error instanceof InputError && !(error instanceof PlacedError) ? faultAt(node.start, node.end, error.message) : error;
    }
  }

  const { parts, isCondition } = valueOf(expressionOf(formula, faultAt));
  if (parts.length !== 3 || isCondition) {
    const kind = isCondition ? 'a condition' : parts.length === 1 ? 'a single number' : `a vector of ${parts.length} parts`;
    throw new InputError(`${shown(formula)} gives ${kind}, and an acceleration is a vector of 3 numbers`);
  }
  for (const part of parts) if (typeof part === 'number') checkConstant(part);
  return parts;
}

function expressionOf(formula: string, faultAt: (start: number, end: number, cause: string) => Error): ExpressionElem {
  let depth = 0;
  for (const { 0: mark, index } of formula.matchAll(/[();]/g)) {
    const place = OPENING.length + index;
    if (mark === ';') throw faultAt(place, place, 'a formula is one expression, with no statements');
    depth += mark === '(' ? 1 : -1;
    if (depth > DEEPEST_NESTING) throw faultAt(place, place, `parentheses may be nested ${DEEPEST_NESTING} deep`);
  }
  const { moduleElem, diagnostics } = parseSrcModule({
    modulePath: 'formula',
    debugFilePath: '',
    // WGSL would take a < b, c > d for a template. So each < is parsed as >, and put back below.
    src: `${OPENING}${formula.replace(/(?<!<|\bvec[234]\s*)<(?![<=])/g, '>')}\n;`,
  });
  for (const { start, end, message } of diagnostics)
    throw faultAt(start, end, message.includes("';'") ? 'an operator is missing, or a bracket is one too many' : message);
  return (moduleElem.decls[0] as Node<'const'>).init as ExpressionElem;
}

function numbers({ parts, isCondition }: Value): Term[] {
  if (isCondition) throw new InputError('a condition is no number; use select(ifFalse, ifTrue, condition)');
  return parts;
}

function conditions({ parts, isCondition }: Value): Term[] {
  if (!isCondition) throw new InputError('it needs a condition, like days > 10');
  return parts;
}

function unknown(kind: string, name: string, known: string[]): never {
  const meant = nearestWord(name, known);
  throw new InputError(`there is no such ${kind}; ${meant ? `did you mean ${meant}?` : `known are ${known.sort().join(', ')}`}`);
}

function meaningOf(node: ExpressionElem, valueOf: (node: ExpressionElem) => Value, scope: Scope, source: string): Value {
  switch (node.kind) {
    case 'literal':
      return literalOf(node.value);
    case 'ref':
      return { parts: scope.get(node.ident.originalName) ?? unknown('name', node.ident.originalName, [...scope.keys()]) };
    case 'parenthesized-expression':
      return valueOf(node.expression);
    case 'unary-expression':
      if (node.operator.value === '-') return { parts: numbers(valueOf(node.expression)).map(negate) };
      if (node.operator.value === '!') return { parts: conditions(valueOf(node.expression)).map(not), isCondition: true };
      throw new InputError(`${node.operator.value} cannot stand here; a power is pow(x, y)`);
    case 'binary-expression': {
      const { operator, left, right } = regrouped(node);
      return binary(source.slice(...operator.span), valueOf(left), valueOf(right));
    }
    case 'component-member-expression':
      return picked(
        valueOf(node.base),
        Array.from(node.access.name, (letter) => 'xyzw'.indexOf(letter)),
      );
    case 'component-expression':
      return picked(valueOf(node.base), numbers(valueOf(node.access)));
    case 'call-expression': {
      const { originalName } = node.function.kind === 'type' ? node.function.name : node.function.ident;
      return called(originalName, node.arguments.map(valueOf));
    }
    default:
      throw new InputError('a formula has only numbers, vectors and functions of them');
  }
}

/** Every number is a real one, so 1 / 2 is 0.5. */
function literalOf(text: string): Value {
  if (text === 'true' || text === 'false') return { parts: [Number(text === 'true')], isCondition: true };
  const value = Number(text.startsWith('0x') ? text : text.replace(/[fiu]$/, ''));
  if (!Number.isFinite(value)) throw new InputError('it is not a finite decimal number');
  return { parts: [value] };
}

function binary(operator: string, left: Value, right: Value): Value {
  const [logic, comparison] = [LOGIC[operator], COMPARISONS[operator]];
  if (logic) return { parts: partByPart(logic, conditions(left), conditions(right)), isCondition: true };
  const scalar = comparison ?? ARITHMETIC[operator];
  if (!scalar) throw new InputError(`there is no operator ${operator} for real numbers; a power is pow(x, y)`);
  return { parts: partByPart(scalar, numbers(left), numbers(right)), isCondition: comparison !== undefined };
}

function picked({ parts, isCondition }: Value, places: Term[]): Value {
  if (parts.length === 1) throw new InputError('only a vector has parts');
  const isPart = (place: Term): place is number => typeof place === 'number' && place in parts;
  if (!places.every(isPart) || places.length > 4)
    throw new InputError(
      `the parts of this vector are ${['x', 'y', 'z', 'w'].slice(0, parts.length).join(', ')}, or count from 0`,
    );
  return { parts: places.map((place) => parts[place]), isCondition };
}

function called(name: string, values: Value[]): Value {
  const needs = (count: number): void => {
    if (values.length !== count) throw new InputError(`${name} takes ${counted(count, 'argument')}, not ${values.length}`);
  };
  const size = Number(/^vec([234])f?$/.exec(name)?.[1]);
  if (size) {
    const parts = values.length ? values.flatMap(numbers) : [0];
    if (parts.length !== 1 && parts.length !== size) throw new InputError(`${name} has ${size} parts, not ${parts.length}`);
    return { parts: parts.length === 1 ? Array<Term>(size).fill(parts[0]) : parts };
  }
  if (name === 'f32') {
    needs(1);
    return { parts: values[0].parts };
  }
  if (name === 'select') {
    needs(3);
    const select = (...operands: Term[]): Term => termOf('select', ...operands);
    return { parts: partByPart(select, numbers(values[0]), numbers(values[1]), conditions(values[2])) };
  }
  const builtIn = FUNCTIONS.get(name) ?? unknown('function', name, [...FUNCTIONS.keys(), 'f32', 'select', 'vec3f']);
  needs(builtIn.argumentCount);
  return { parts: builtIn.call(...values.map(numbers)) };
}

import { Assembler, type Exit } from './assembler.js';
import { CODE, get, moduleOf, set, TYPE, unsigned } from './module.js';
import { at, FROM_ZERO, LANES, sameIntegers, VECTOR, VECTOR_BYTES } from './simd-codes.js';
import { refuse, type Scalar, unsupported } from './values.js';

/** The function's own locals. The first few after its parameter are i32, and all the rest are vectors. */
export const FIRST_ADDRESS = 1;
/** The lanes that run, as a mask. It is never empty. */
export const RUNNING = FIRST_ADDRESS + LANES;
const LEAVING = RUNNING + 1;

/** The memory in which lanes are parked ends here. */
export const PARKING_BYTES = 2 ** 17;

/** A block that lanes can leave. */
interface Frame {
  exit?: Exit;
  /** Of the label just past its end, among all that are open. The next label is where its lanes join again. */
  label: number;
  /** The locals of two masks: the lanes that entered it, and those that have left it. */
  entered: number;
  left: number;
  changed: Set<number>;
  /** Where it parks them, in vectors. That is past the places of the blocks within it. */
  firstPlace: number;
  /** The places in the code at which lanes are parked. */
  parkings: number[];
  isLeftForOuter: boolean;
}

/**
 * The control flow of four invocations that run side by side. All lanes compute and assign, whether they run or not.
 * A lane that leaves a block before the others parks the variables that the block changes, and takes them back at its end.
 * So lanes that agree pay for no blend, and no lane's bits depend on another's.
 */
export abstract class SimdControl extends Assembler {
  readonly lanes = LANES;
  private readonly frames: Frame[] = [];
  private labels = 0;
  /** Code that is known only when its block has ended, by its place in the rest. */
  private readonly insertions = new Map<number, number[]>();

  constructor() {
    super(LEAVING + 1);
    this.code.push(...sameIntegers(-1), ...set(RUNNING));
  }

  override assign(locals: number[], values: Scalar[]): void {
    super.assign(locals, values);
    for (const local of locals) this.frames.at(-1)?.changed.add(local);
  }

  branch(condition: Scalar, then: () => void, otherwise?: () => void): void {
    const onlyIf = (whole?: Frame): void =>
      this.frame(undefined, (own) => {
        this.push(condition);
        this.code.push(...VECTOR.not);
        this.leaveWithMask(own);
        then();
        if (whole) this.leaveWithAll(whole);
      });
    if (!otherwise) {
      onlyIf();
      return;
    }
    this.frame(undefined, (whole) => {
      onlyIf(whole);
      otherwise();
    });
  }

  block(exit: Exit, body: () => void): void {
    this.frame(exit, body);
  }

  loop(body: () => void): void {
    this.frame('break', () =>
      this.nest('loop', () => {
        body();
        this.code.push(CODE.branch, 0);
      }),
    );
  }

  leave(exit: Exit, condition?: Scalar): void {
    const target = this.frames.findLast((frame) => frame.exit === exit || frame.exit === 'return');
    if (target?.exit !== exit) refuse(`"${exit}" stands outside a loop`);
    if (!condition) {
      this.leaveWithAll(target);
      return;
    }
    this.push(condition);
    this.leaveWithMask(target);
  }

  finish(): Uint8Array<ArrayBuffer> {
    const places = [...this.insertions.keys()].sort((a, b) => a - b);
    const pieces = places.flatMap((place, k) => [this.insertions.get(place) ?? [], this.code.slice(place, places[k + 1])]);
    const code = this.code.slice(0, places[0]).concat(...pieces);
    const locals = [
      { count: LANES, type: TYPE.i32 },
      { count: this.localCount, type: TYPE.v128 },
    ];
    return moduleOf(locals, code.concat(CODE.float, new Array<number>(8).fill(0)));
  }

  /** An `if` takes its condition from the stack. */
  protected nest(kind: 'block' | 'loop' | 'if', body: () => void): void {
    this.code.push(CODE[kind], CODE.void);
    this.labels++;
    body();
    this.labels--;
    this.code.push(CODE.end);
  }

  private frame(exit: Exit | undefined, body: (frame: Frame) => void): void {
    const [entered, left] = [this.allocate(), this.allocate()];
    const frame: Frame = {
      exit,
      label: this.labels,
      entered,
      left,
      changed: new Set(),
      firstPlace: 0,
      parkings: [],
      isLeftForOuter: false,
    };
    this.code.push(...get(RUNNING), ...set(entered), ...sameIntegers(0), ...set(left));
    this.nest('block', () => {
      this.frames.push(frame);
      this.nest('block', () => body(frame));
      this.frames.pop();
      this.rejoin(frame);
      if (frame.isLeftForOuter) this.skipIfNoneRuns();
    });
  }

  /** Writes the parking at each of a block's exits, and takes the parked lanes back. */
  private rejoin({ changed, firstPlace, left, parkings }: Frame): void {
    const locals = [...changed].filter((local) => local < this.nextLocal);
    const outer = this.frames.at(-1);
    if (outer) {
      for (const local of locals) outer.changed.add(local);
      outer.firstPlace = Math.max(outer.firstPlace, firstPlace + locals.length);
    }
    if (VECTOR_BYTES * (firstPlace + locals.length) > PARKING_BYTES) unsupported('a shader with so many variables');
    if (parkings.length === 0) return;
    const placeOf = (k: number): number[] => at(VECTOR_BYTES * (firstPlace + k));
    const parked = (k: number): number[] => [...FROM_ZERO, ...VECTOR.load, ...placeOf(k)];
    const parking = locals.flatMap((local, k) =>
      [FROM_ZERO, get(local), parked(k), get(LEAVING), VECTOR.blend, VECTOR.store, placeOf(k)].flat(),
    );
    for (const place of parkings) this.insertions.set(place, parking);
    this.code.push(...get(left), ...VECTOR.any);
    this.nest('if', () => {
      for (const [k, local] of locals.entries())
        this.code.push(...parked(k), ...get(local), ...get(left), ...VECTOR.blend, ...set(local));
      this.code.push(...get(RUNNING), ...get(left), ...VECTOR.or, ...set(RUNNING));
    });
  }

  private leaveWithAll(target: Frame): void {
    this.code.push(...get(RUNNING));
    this.leaveWithMask(target);
  }

  /** The mask is on the stack. */
  private leaveWithMask(target: Frame): void {
    for (const frame of this.frames.slice(this.frames.indexOf(target) + 1)) frame.isLeftForOuter = true;
    this.code.push(...get(RUNNING), ...VECTOR.and, ...set(LEAVING), ...get(LEAVING), ...VECTOR.any);
    this.nest('if', () => {
      this.code.push(...get(target.entered), ...get(LEAVING), ...VECTOR.andNot);
      this.jumpIfEmpty(target.label);
      target.parkings.push(this.code.length);
      this.code.push(...get(target.left), ...get(LEAVING), ...VECTOR.or, ...set(target.left));
      this.code.push(...get(RUNNING), ...get(LEAVING), ...VECTOR.andNot, ...set(RUNNING));
      this.skipIfNoneRuns();
    });
  }

  private skipIfNoneRuns(): void {
    this.code.push(...get(RUNNING));
    this.jumpIfEmpty(this.frames[this.frames.length - 1].label + 1);
  }

  /** The mask is on the stack. */
  private jumpIfEmpty(label: number): void {
    this.code.push(...VECTOR.any, CODE.isZero, CODE.branchIf, ...unsigned(this.labels - 1 - label));
  }
}

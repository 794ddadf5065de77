import type { Point } from '../browser.js';
import { part } from './dom.js';
import { asLength } from './picture.js';

/** Points are shares of the plane's width and height, from its lower left corner. */
export interface PlaneActions {
  /** The cells along each axis. */
  size(): Point;
  point(at: Point): void;
  choose(at: Point): void;
  zoom(corner: Point, opposite: Point): void;
  back(): void;
}

/** A shorter drag is a click. */
const LEAST_DRAG_PIXELS = 8;
const ARROWS: Partial<Record<string, Point>> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export function placeBox(id: string, corner: Point, opposite: Point): void {
  const [left, bottom] = [0, 1].map((k) => asLength(Math.min(corner[k], opposite[k])));
  const [width, height] = [0, 1].map((k) => asLength(Math.abs(corner[k] - opposite[k])));
  Object.assign(part(id).style, { left, bottom, width, height });
  part(id).hidden = false;
}

/** Lets mouse, touch and keyboard point at a cell, choose it, or mark a box to zoom into. */
export function watchPlane(actions: PlaneActions): void {
  const plane = part('plane');
  const inside = ([x, y]: number[]): Point => [Math.max(0, Math.min(1, x)), Math.max(0, Math.min(1, y))];
  let [cursor, anchor]: [Point, Point?] = [[0.5, 0.5]];

  const moveTo = (at: number[]): void => {
    cursor = inside(at);
    if (anchor) placeBox('box', anchor, cursor);
    actions.point(cursor);
  };
  const follow = ({ clientX, clientY }: PointerEvent): void => {
    const { left, bottom, width, height } = plane.getBoundingClientRect();
    moveTo([(clientX - left) / width, (bottom - clientY) / height]);
  };
  const cancel = (): void => {
    anchor = undefined;
    part('box').hidden = true;
  };
  const finish = (leastPixels: number): void => {
    const corner = anchor ?? cursor;
    const sides = [plane.clientWidth, plane.clientHeight].map((pixels, k) => pixels * Math.abs(corner[k] - cursor[k]));
    cancel();
    if (Math.min(...sides) >= leastPixels) actions.zoom(corner, cursor);
    else if (Math.max(...sides) < leastPixels) actions.choose(cursor);
  };

  plane.onpointermove = follow;
  plane.onpointercancel = cancel;
  plane.onpointerdown = (event) => {
    if (event.button !== 0) return;
    cancel();
    follow(event);
    anchor = cursor;
    plane.setPointerCapture(event.pointerId);
  };
  plane.onpointerup = () => {
    if (anchor) finish(LEAST_DRAG_PIXELS);
  };
  plane.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) {
      if (event.shiftKey) anchor ??= cursor;
      else cancel();
      moveTo(cursor.map((share, k) => share + arrow[k] / actions.size()[k]));
    } else if (event.key === 'Enter' || event.key === ' ') finish(0.1);
    else if (event.key === '+')
      actions.zoom(inside(cursor.map((share) => share - 0.25)), inside(cursor.map((share) => share + 0.25)));
    else if (event.key === '-' || event.key === 'Backspace') actions.back();
    else if (event.key === 'Escape') cancel();
    else return;
    event.preventDefault();
  };
}

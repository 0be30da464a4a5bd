/** @import {Box} from "./graph.js" */

const CELL = 96;

/** A Clutter holds boxes, and quickly tells which of them are in the way of another. */
export class Clutter {
  /** @type {Map<number, Box[]>} */
  #cells = new Map();

  /** @param {Box} box */
  add(box) {
    for (const key of cellsOf(box, 0)) {
      const cell = this.#cells.get(key);
      if (cell) cell.push(box);
      else this.#cells.set(key, [box]);
    }
  }

  /** Returns the boxes that come within a margin of one. @param {Box} box @param {number} margin */
  near(box, margin) {
    /** @type {Box[]} */
    const found = [];
    for (const key of cellsOf(box, margin)) {
      for (const other of this.#cells.get(key) ?? []) if (overlap(box, other, margin) > 0 && !found.includes(other)) found.push(other);
    }
    return found;
  }

  /** Returns the nearest centre at which a box has room for the arrows around it. @param {Box} box */
  freeSpot(box) {
    for (let radius = 0; ; radius += 40) {
      for (let turn = 0; turn < (radius ? 12 : 1); turn++) {
        const angle = Math.PI / 2 + (turn * Math.PI) / 6;
        const spot = { x: snap(box.x + 1.5 * radius * Math.cos(angle)), y: snap(box.y + radius * Math.sin(angle)) };
        if (!this.near({ ...box, ...spot }, 56).length) return spot;
      }
    }
  }
}

/** Rounds to the drawing's grid. @param {number} x */
export const snap = (x) => Math.round(x / 10) * 10;

/** Returns the area that two boxes share, if the first is grown by a margin. @param {Box} a @param {Box} b */
export function overlap(a, b, margin = 0) {
  const across = (a.w + b.w) / 2 + margin - Math.abs(a.x - b.x);
  const down = (a.h + b.h) / 2 + margin - Math.abs(a.y - b.y);
  return across > 0 && down > 0 ? across * down : 0;
}

/** Returns the box around some. @param {Box[]} boxes @returns {Box} */
export function bounds(boxes) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, w, h } of boxes) {
    [left, top, right, bottom] = [Math.min(left, x - w / 2), Math.min(top, y - h / 2), Math.max(right, x + w / 2), Math.max(bottom, y + h / 2)];
  }
  return { x: (left + right) / 2, y: (top + bottom) / 2, w: right - left, h: bottom - top };
}

/** @param {Box} box @param {number} margin */
function cellsOf({ x, y, w, h }, margin) {
  const [column, row] = [Math.floor((x - w / 2 - margin) / CELL), Math.floor((y - h / 2 - margin) / CELL)];
  const [columns, rows] = [Math.floor((x + w / 2 + margin) / CELL) - column, Math.floor((y + h / 2 + margin) / CELL) - row];
  const keys = [];
  for (let i = 0; i <= columns; i++) for (let j = 0; j <= rows; j++) keys.push((column + i) * 16384 + row + j);
  return keys;
}

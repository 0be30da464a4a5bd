import { set } from "../dom.js";

/** @import {Point} from "../types.js" */
/** @import {Box} from "./graph.js" */

/** A Viewport pans and zooms a group inside an SVG. */
export class Viewport {
  x = 0;
  y = 0;
  scale = 1;
  /** Whether the user has moved it since it was last fitted. */
  moved = false;

  /** @param {SVGSVGElement} frame @param {SVGGElement} world */
  constructor(frame, world) {
    this.frame = frame;
    this.world = world;
    frame.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        const pixels = event.deltaMode ? 30 * event.deltaY : event.deltaY;
        this.zoom(Math.exp(-pixels * (event.ctrlKey && Math.abs(pixels) < 50 ? 0.01 : 0.0015)), this.toWorld(event)); // a pinch holds Ctrl
      },
      { passive: false },
    );
  }

  /** @param {{clientX: number, clientY: number}} pointer @returns {Point} */
  toWorld({ clientX, clientY }) {
    const { left, top } = this.frame.getBoundingClientRect();
    return { x: (clientX - left - this.x) / this.scale, y: (clientY - top - this.y) / this.scale };
  }

  /** The point of the drawing that is in the middle. */
  get centre() {
    return { x: (this.frame.clientWidth / 2 - this.x) / this.scale, y: (this.frame.clientHeight / 2 - this.y) / this.scale };
  }

  /** @param {{x: number, y: number, scale: number}} to */
  go({ x, y, scale }) {
    Object.assign(this, { x, y, scale, moved: true });
    set(this.world, { transform: `translate(${x} ${y}) scale(${scale})` });
    this.frame.classList.toggle("far", scale < 0.35);
  }

  /** @param {number} factor @param {Point} about */
  zoom(factor, about = this.centre) {
    const scale = Math.max(0.03, Math.min(3, this.scale * factor));
    this.go({ x: this.x + about.x * (this.scale - scale), y: this.y + about.y * (this.scale - scale), scale });
  }

  /** @param {Point} point */
  centreOn({ x, y }, scale = this.scale) {
    this.go({ x: this.frame.clientWidth / 2 - x * scale, y: this.frame.clientHeight / 2 - y * scale, scale });
  }

  /** @param {Box} box */
  fit(box) {
    const [across, down] = [(this.frame.clientWidth - 48) / box.w, (this.frame.clientHeight - 104) / box.h];
    this.centreOn(box, Math.max(0.03, Math.min(1.15, across, down)));
    this.moved = false;
  }

  /** Pans until the pointer is released, and reports whether it moved. @param {PointerEvent} down */
  pan(down) {
    const { x, y, scale } = this;
    return follow(down, (move) => this.go({ x: x + move.clientX - down.clientX, y: y + move.clientY - down.clientY, scale }));
  }
}

/**
 * Calls move while a pointer is dragged. It returns the event that released it, or nothing if the
 * pointer has hardly moved or the drag was cancelled.
 * @param {PointerEvent} down @param {(event: PointerEvent) => void} move
 * @returns {Promise<PointerEvent | undefined>}
 */
export function follow(down, move) {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let dragged = false;
  return new Promise((resolve) => {
    const end = (/** @type {PointerEvent | undefined} */ event) => {
      listening.abort();
      resolve(dragged ? event : undefined);
    };
    const onMove = (/** @type {PointerEvent} */ event) => {
      dragged ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > 4;
      if (dragged) move(event);
    };
    window.addEventListener("pointermove", onMove, options);
    window.addEventListener("pointerup", end, options);
    window.addEventListener("pointercancel", () => end(undefined), options);
    window.addEventListener("keydown", (event) => event.key === "Escape" && end(undefined), options);
  });
}

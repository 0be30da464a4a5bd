import { h, svg } from "./dom.js";

/** Strokes on a grid of 16 by 16. */
const strokes = {
  undo: "M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7",
  redo: "m10 3 3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9",
  save: "M3 2.5h8L13.5 5v8.5h-10.5zM5.5 2.5v3h4v-3M5.5 13.5v-4h5v4",
  code: "M5.5 4.5 2 8l3.5 3.5M10.5 4.5 14 8l-3.5 3.5",
  play: "M4.5 3v10L13 8z",
  pause: "M5.5 3v10M10.5 3v10",
  step: "M3.5 3.5v9L10 8zM12.5 3.5v9",
  next: "M2 8h8M7 4.5 10.5 8 7 11.5M13.5 3.5v9",
  stop: "M5.5 2h5L14 5.5v5L10.5 14h-5L2 10.5v-5z",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  close: "m4 4 8 8M12 4l-8 8",
  up: "m4 10 4-4 4 4",
  down: "m4 6 4 4 4-4",
  back: "m10 3-5 5 5 5",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  arrange: "M6 2h4v3.5H6zM2 10.5h4V14H2zM10 10.5h4V14h-4zM8 5.5V8M4 10.5V8h8v2.5",
  state: "M4 4h8a2 2 0 0 1 2 2v4a2 2 0 0 1-2 2H4a2 2 0 0 1-2-2V6a2 2 0 0 1 2-2",
  outcome: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M8 5.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5",
  theme: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2v12M8 5l3-2M8 8l5-3M8 11l6-3",
  help: "M5.5 6a2.5 2.5 0 1 1 3.7 2.2C8.4 8.7 8 9.2 8 10M8 12.7v.1",
  log: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M8 4.5V8l2.5 1.5",
  dot: "M8 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8",
  send: "M2.5 8h10M8.5 3.5 13 8l-4.5 4.5",
};

/** @typedef {keyof typeof strokes} Icon */

/** @param {Icon} name */
export const icon = (name) => svg("svg", { class: `icon ${name}`, viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: strokes[name] }));

/**
 * Makes a button with an icon and a label.
 * @param {Icon | ""} name @param {string} label @param {() => unknown} action
 * @param {{kind?: string, keys?: string}} [options]
 */
export const button = (name, label, action, { kind = "", keys } = {}) =>
  h("button", { type: "button", class: kind, title: keys && `${label} (${keys})`, onclick: () => action() }, name && icon(name), label);

/** Makes a button that shows only an icon. @param {Icon} name @param {string} label @param {() => unknown} action @param {string} [keys] */
export const tool = (name, label, action, keys) =>
  h("button", { type: "button", class: "tool", "aria-label": label, title: keys ? `${label} (${keys})` : label, onclick: () => action() }, icon(name));

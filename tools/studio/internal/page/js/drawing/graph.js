// Turns a document into boxes and arrows. An id names a part by its place in the document:
// s3 is a state, o0 an outcome, t3.1 a state's transition, and t-1.0 a machine-wide one.
import { Clutter } from "./clutter.js";
import { fonts, shorten, width, wrap } from "./text.js";

/** @import {Doc, Point, Position, Transition, Trigger} from "../types.js" */
/** @typedef {Point & {w: number, h: number}} Box its centre and size */
/** @typedef {{use: string, text: string, drives: boolean, x: number, y: number, w: number}} Chip */
/** @typedef {Box & {id: string, kind: "state" | "outcome" | "any" | "previous" | "missing", name: string, chips: Chip[]}} Node */
/**
 * @typedef {object} Edge
 * @property {string} id
 * @property {Node} from
 * @property {Node} to
 * @property {string} why
 * @property {string[]} lines of its label
 * @property {string} order among several of one state
 * @property {boolean} mishap it is taken on a timeout, a fault or a loss of control
 * @property {boolean} common many others end where it does, as at a state for giving up
 * @property {number} lane among the edges between the same two nodes, counted from their middle
 * @property {Point[]} points along its way
 * @property {string} path
 * @property {Box} label
 */

export const ANY = "$any";
export const PREVIOUS = "$previous";
const COMMON = 6; // arrows into one state, from which on they are drawn faintly
/** @type {Trigger[]} */
export const triggers = ["after", "event", "outcome", "fault", "overruled"];

/** @param {number} state -1 for the machine @param {number} index */
export const edgeId = (state, index) => `t${state}.${index}`;

/** @param {string} id */
export function parseId(id) {
  const [owner, index] = id.slice(1).split(".").map(Number);
  return { kind: id[0], owner, index };
}

/** @param {Doc} doc @param {number} state -1 for the machine */
export const transitionsOf = (doc, state) => (state < 0 ? doc : doc.states[state])?.transitions ?? [];

/** Lists all that can be selected. A transition has its state's name, and all else has index -1. @param {Doc} doc */
export const parts = (doc) => [
  ...doc.states.map(({ name }, i) => ({ id: `s${i}`, name, index: -1 })),
  ...doc.outcomes.map((name, i) => ({ id: `o${i}`, name, index: -1 })),
  ...[doc, ...doc.states].flatMap((owner, i) => owner.transitions.map((_, index) => ({ id: edgeId(i - 1, index), name: i ? owner.name : "", index }))),
];

/** Says when a transition is taken, as logs do. @param {Transition} t */
export const why = (t) =>
  [...triggers, /** @type {const} */ ("when")].flatMap((key) => (t[key] === undefined ? [] : [`${key} ${t[key].replace(/\s+/g, " ")}`])).join(" ") || "always";

/** @param {string} id @param {Node["kind"]} kind @param {string} name @param {[string, boolean][]} uses @returns {Node} */
function sized(id, kind, name, uses = []) {
  const [gap, widest, rowHeight] = [4, 190, 21];
  /** @type {Chip[][]} */
  const rows = [];
  const rowWidth = (/** @type {Chip[]} */ row) => row.reduce((sum, chip) => sum + chip.w + gap, -gap);
  for (const [use, drives] of uses) {
    const text = shorten(use, 20);
    const chip = { use, text, drives, x: 0, y: 0, w: width(text, fonts.chip) + 14 };
    const last = rows.at(-1);
    if (last && rowWidth([...last, chip]) <= widest) last.push(chip);
    else rows.push([chip]);
  }
  const isState = kind === "state";
  const w = Math.ceil(Math.max(isState ? 104 : 64, width(shorten(name, 28), fonts.name) + 28, ...rows.map((row) => rowWidth(row) + 20)));
  const h = isState ? Math.max(42, 34 + rows.length * rowHeight) : 32;
  rows.forEach((row, i) => {
    let x = -rowWidth(row) / 2;
    for (const chip of row) [chip.x, chip.y, x] = [x, 30 + i * rowHeight - h / 2, x + chip.w + gap];
  });
  return { id, kind, name, chips: rows.flat(), x: NaN, y: NaN, w, h };
}

/**
 * @param {Doc} doc @param {Position[]} places for what the document's layout lacks
 * @param {(transition: Transition) => string} describe
 */
export function buildGraph(doc, places, describe) {
  const nodes = [
    ...doc.states.map((state, i) => {
      const read = [...new Set(state.reads)].filter((use) => !state.drives.includes(use));
      return sized(`s${i}`, "state", state.name, [...read, ...state.drives].map((use) => [use, !read.includes(use)]));
    }),
    ...doc.outcomes.map((name, i) => sized(`o${i}`, "outcome", name)),
  ];
  const byName = new Map(nodes.toReversed().map((node) => [node.name, node]));
  const any = sized("any", "any", "any state");
  if (doc.transitions.length) nodes.push(any);

  /** @type {Edge[]} */
  const edges = [];
  for (const [i, owner] of [doc, ...doc.states].entries()) {
    for (const [index, transition] of owner.transitions.entries()) {
      const id = edgeId(i - 1, index);
      const back = transition.to === PREVIOUS;
      const to = byName.get(transition.to) ?? sized(`end-${id}`, back ? "previous" : "missing", back ? "↩ back" : `${transition.to} ?`);
      if (!byName.has(transition.to)) nodes.push(to);
      const text = describe(transition);
      const lines = wrap(text.replace(/^(when|outcome) /, ""));
      const order = owner.transitions.length > 1 ? String(index + 1) : "";
      const w = Math.max(...lines.map((line) => width(line, fonts.label))) + 12 + (order ? 8 + 7 * order.length : 0);
      const mishap = /^(fault|overruled) |^after \S+$/.test(text);
      edges.push({ id, from: i ? nodes[i - 1] : any, to, why: text, lines, order, mishap, common: false, lane: 0, points: [], path: "", label: { x: 0, y: 0, w, h: 6 + 13 * lines.length } });
    }
  }
  for (const bundle of Map.groupBy(edges, ({ to }) => to).values()) for (const edge of bundle) edge.common = bundle.length >= COMMON;
  place(nodes, edges, new Map([...places, ...doc.layout].map((p) => [p.name, p])));
  for (const bundle of Map.groupBy(edges, ({ from, to }) => [from.id, to.id].sort().join()).values()) {
    bundle.forEach((edge, i) => (edge.lane = edge.from === edge.to ? i : (i - (bundle.length - 1) / 2) * (edge.from.id < edge.to.id ? 1 : -1)));
  }
  return { nodes, edges };
}

/** Returns the name under which a node's position is kept, or "". @param {Node} node */
export const layoutName = (node) => (node.kind === "any" ? ANY : node.kind === "state" || node.kind === "outcome" ? node.name : "");

/** Puts each node at its position, or else in a free spot beside a neighbour. @param {Node[]} nodes @param {Edge[]} edges @param {Map<string, Point>} positions */
function place(nodes, edges, positions) {
  const clutter = new Clutter();
  const loose = nodes.filter((node) => {
    const at = positions.get(layoutName(node));
    if (at) clutter.add(Object.assign(node, { x: at.x, y: at.y }));
    return !at;
  });
  for (const node of loose) {
    const edge = edges.find(({ from, to }) => from === node || to === node);
    const near = [edge?.from, edge?.to].find((other) => other && !Number.isNaN(other.x));
    clutter.add(Object.assign(node, clutter.freeSpot({ ...node, x: near?.x ?? 0, y: near?.y ?? 0 })));
  }
}

// States travel as JSON on the system's clipboard, so they can be pasted into another spec.
import { layoutName, PREVIOUS } from "../drawing/graph.js";
import { position, targets, unique } from "./changes.js";

/** @import {Decl, Doc, Point, Position, State} from "../types.js" */
/** @import {Node} from "../drawing/graph.js" */
/** @typedef {{tactus: 1, states: State[], outcomes: string[], uses: Decl[], layout: Position[]}} Clip */

/** Returns the text for some nodes, or "" if there are none. @param {Doc} doc @param {Node[]} nodes */
export function copy(doc, nodes) {
  const layout = nodes.filter((node) => node.kind === "state" || node.kind === "outcome").map((node) => ({ name: layoutName(node), x: node.x, y: node.y }));
  const names = new Set(layout.map(({ name }) => name));
  const states = doc.states.filter(({ name }) => names.has(name));
  const uses = doc.uses.filter(({ name }) => states.some((state) => state.reads.includes(name) || state.drives.includes(name)));
  const clip = { tactus: 1, states, outcomes: doc.outcomes.filter((name) => names.has(name)), uses, layout };
  return layout.length ? JSON.stringify(clip, (key, value) => (key === "was" ? undefined : value)) : "";
}

/**
 * Adds what was copied, under free names. Transitions among the copies follow them, and one whose
 * target is not in this spec is left out.
 * @param {Doc} doc @param {string} text @param {Point} [at] where the first goes
 */
export function paste(doc, text, at) {
  if (!text.startsWith('{"tactus":1,')) return undefined;
  /** @type {Clip} */
  const clip = JSON.parse(text);
  const taken = targets(doc);
  const [first] = clip.layout;
  const shift = at ? { x: at.x - first.x, y: at.y - first.y } : { x: 40, y: 80 };
  const names = new Map(clip.layout.map(({ name }) => [name, taken[taken.push(unique(name, taken)) - 1]]));
  const renamed = (/** @type {string} */ name) => names.get(name) ?? name;
  for (const { name, x, y } of clip.layout) position(doc, renamed(name), { x: x + shift.x, y: y + shift.y });
  doc.uses.push(...clip.uses.filter((use) => !doc.uses.some(({ name }) => name === use.name)));
  const states = clip.states.map((state) => {
    const transitions = state.transitions.map((t) => ({ ...t, to: renamed(t.to) })).filter(({ to }) => to === PREVIOUS || taken.includes(to));
    doc.initial ||= renamed(state.name);
    return `s${doc.states.push({ ...state, name: renamed(state.name), transitions }) - 1}`;
  });
  return [...states, ...clip.outcomes.map((name) => `o${doc.outcomes.push(renamed(name)) - 1}`)];
}

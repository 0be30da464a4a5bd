// States travel as JSON on the system's clipboard, so they can be pasted into another spec.
import { layoutName, PREVIOUS } from "../drawing/graph.js";
import { position, targets, unique } from "./changes.js";

/** @import {Doc, Point, Position, State} from "../types.js" */
/** @import {Node} from "../drawing/graph.js" */
/** @typedef {{tactus: 1, states: State[], outcomes: string[], layout: Position[]} & Pick<Doc, "uses" | "vars" | "params" | "reads" | "imports">} Clip */

/** Returns the declarations and imports that some states name. @param {Doc} doc @param {State[]} states */
function needs(doc, states) {
  const wordsOf = (/** @type {(string | undefined)[]} */ code) => new Set(code.join("\n").replace(/"(\\.|[^"\\\n])*"/g, " ").match(/(?<![\p{L}\d_]|(?<!\bm)\.)[\p{L}\d_]+/gu));
  const words = wordsOf(states.flatMap((s) => [...s.reads, ...s.drives, s.entry, s.step, s.exit, ...s.transitions.flatMap((t) => [t.when, t.do, t.outcome, t.fault, t.overruled])]));
  const [uses, vars, params] = [doc.uses, doc.vars, doc.params].map((list) => list.filter(({ name }) => words.has(name)));
  const packages = wordsOf([...words, ...[...uses, ...vars, ...params, ...states.flatMap((s) => s.vars)].map(({ type }) => type)]);
  const imports = doc.imports.filter((item) => packages.has(item.replace(/\s.*/, "").replace(/\/v\d+$/, "").replace(/.*\//, "")));
  return { uses, vars, params, imports, reads: doc.reads.filter((name) => words.has(name)) };
}

/** Returns the text for some nodes, or "" if there are none. @param {Doc} doc @param {Node[]} nodes */
export function copy(doc, nodes) {
  const layout = nodes.filter((node) => node.kind === "state" || node.kind === "outcome").map((node) => ({ name: layoutName(node), x: node.x, y: node.y }));
  const names = new Set(layout.map(({ name }) => name));
  const states = doc.states.filter(({ name }) => names.has(name));
  const clip = { tactus: 1, states, outcomes: doc.outcomes.filter((name) => names.has(name)), layout, ...needs(doc, states) };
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
  const declared = new Set([...doc.uses, ...doc.vars, ...doc.params].map(({ name }) => name));
  for (const list of /** @type {const} */ (["uses", "vars", "params"])) doc[list].push(...clip[list].filter(({ name }) => !declared.has(name)));
  for (const list of /** @type {const} */ (["reads", "imports"])) doc[list].push(...clip[list].filter((item) => !doc[list].includes(item)));
  const states = clip.states.map((state) => {
    const transitions = state.transitions.map((t) => ({ ...t, to: renamed(t.to) })).filter(({ to }) => to === PREVIOUS || taken.includes(to));
    doc.initial ||= renamed(state.name);
    return `s${doc.states.push({ ...state, name: renamed(state.name), transitions }) - 1}`;
  });
  return [...states, ...clip.outcomes.map((name) => `o${doc.outcomes.push(renamed(name)) - 1}`)];
}

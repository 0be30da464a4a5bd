// Changes to a document. Those that make or move something return the new selection.
import { snap } from "../drawing/clutter.js";
import { ANY, edgeId, parseId, transitionsOf } from "../drawing/graph.js";

/** @import {Component, Doc, Point} from "../types.js" */

/** @param {Doc} doc */
export const targets = (doc) => [...doc.states.map((state) => state.name), ...doc.outcomes];

/** Returns a name, with a number if it is taken. @param {string} name @param {string[]} taken */
export function unique(name, taken) {
  let free = name;
  for (let n = 2; taken.includes(free); n++) free = name.replace(/\d*$/, String(n));
  return free;
}

/** @param {Doc} doc @param {string} name @param {Point} at */
export function position(doc, name, at) {
  const place = { name, x: Math.round(at.x), y: Math.round(at.y) };
  const i = doc.layout.findIndex((p) => p.name === name);
  doc.layout[i < 0 ? doc.layout.length : i] = place;
}

/** @param {Doc} doc @param {"state" | "outcome"} kind @param {Point} at */
export function addNode(doc, kind, at) {
  const name = unique(kind === "state" ? "State" : "done", targets(doc));
  position(doc, name, { x: snap(at.x), y: snap(at.y) });
  if (kind === "outcome") return [`o${doc.outcomes.push(name) - 1}`];
  doc.initial ||= name;
  return [`s${doc.states.push({ name, doc: "", todo: [], vars: [], reads: [], drives: [], entry: "", step: "", exit: "", transitions: [] }) - 1}`];
}

/** @param {Doc} doc @param {number} state -1 for the machine @param {string} to */
export const addTransition = (doc, state, to) => [edgeId(state, transitionsOf(doc, state).push({ to }) - 1)];

/** Makes a transition be tried earlier or later. @param {Doc} doc @param {string} id @param {-1 | 1} by */
export function reorder(doc, id, by) {
  const { owner, index } = parseId(id);
  const list = transitionsOf(doc, owner);
  if (!list[index] || !list[index + by]) return [id];
  [list[index], list[index + by]] = [list[index + by], list[index]];
  return [edgeId(owner, index + by)];
}

/** Deletes parts, and the transitions that lead to them. @param {Doc} doc @param {string[]} ids */
export function remove(doc, ids) {
  const chosen = new Set(ids);
  const gone = new Set([...doc.states.filter((_, i) => chosen.has(`s${i}`)).map((s) => s.name), ...doc.outcomes.filter((_, i) => chosen.has(`o${i}`))]);
  for (const [i, owner] of [doc, ...doc.states].entries()) {
    owner.transitions = owner.transitions.filter((t, index) => !gone.has(t.to) && !chosen.has(edgeId(i - 1, index)) && !(i === 0 && chosen.has("any")));
  }
  doc.states = doc.states.filter((state) => !gone.has(state.name));
  doc.outcomes = doc.outcomes.filter((name) => !gone.has(name));
  doc.layout = doc.layout.filter(({ name }) => !gone.has(name) && (name !== ANY || doc.transitions.length));
  if (gone.has(doc.initial)) doc.initial = "";
  return [];
}

/** Declares a component, with its import, and returns its name. @param {Doc} doc @param {Component} component */
export function addUse(doc, component) {
  const bare = component.type.replace(/.*\./, "").replace(/^\p{Lu}+(?=\p{Lu}|$)|^./u, (start) => start.toLowerCase());
  const packages = [...doc.uses, component].map(({ type }) => type.split(".")[0]);
  const taken = [...doc.uses, ...doc.vars, ...doc.params].map(({ name }) => name);
  const name = unique(packages.includes(bare) ? `my${bare[0].toUpperCase()}${bare.slice(1)}` : bare, taken);
  doc.uses.push({ name, type: component.type });
  if (component.import && !doc.imports.includes(component.import)) doc.imports.push(component.import);
  return name;
}

/** Says how a state uses a component. @param {Doc} doc @param {number} index @param {string} use @param {"" | "reads" | "drives"} how */
export function setUse(doc, index, use, how) {
  const state = doc.states[index];
  for (const list of /** @type {const} */ (["reads", "drives"])) {
    if (how !== list) state[list] = state[list].filter((name) => name !== use);
    else if (!state[list].includes(use)) state[list].push(use);
  }
}

/** Removes a component, and its import if nothing else needs that. @param {Doc} doc @param {string} use @param {string} [imported] */
export function removeUse(doc, use, imported) {
  const prefix = `${doc.uses.find(({ name }) => name === use)?.type.split(".")[0]}.`;
  doc.uses = doc.uses.filter(({ name }) => name !== use);
  doc.reads = doc.reads.filter((name) => name !== use);
  doc.states.forEach((_, i) => setUse(doc, i, use, ""));
  if (!JSON.stringify({ ...doc, imports: [] }).includes(prefix)) doc.imports = doc.imports.filter((path) => path !== imported);
}

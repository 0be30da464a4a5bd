// Breakpoints go by names, so they hold from the editor to a run, and from one run to the next.
import { parts } from "./drawing/graph.js";

/** @import {Breakpoint, Doc} from "./types.js" */

/** @param {Breakpoint} b */
const key = (b) => JSON.stringify([b.machine, b.state, b.transition ?? 0]);

export class Breakpoints extends EventTarget {
  /** @type {Breakpoint[]} */
  list = [];

  /** Sets or clears those of some parts of a drawing. @param {Doc} doc @param {Iterable<string>} ids */
  toggle(doc, ids) {
    const chosen = new Set(ids);
    for (const [id, b] of possible(doc)) {
      if (!chosen.has(id)) continue;
      const others = this.list.filter((other) => key(other) !== key(b));
      this.list = others.length < this.list.length ? others : [...others, b];
    }
    this.dispatchEvent(new Event("change"));
  }

  /** Keeps each on its part through one change of a document. @param {Doc} before @param {Doc} after */
  follow(before, after) {
    const list = this.list.flatMap((b) => (b.machine === before.name ? moved(b, before, after) : [b]));
    if (list.map(key).join() === this.list.map(key).join()) return;
    this.list = list;
    this.dispatchEvent(new Event("change"));
  }

  /** Returns the parts of a drawing that have one. @param {Doc} doc */
  in(doc) {
    const keys = new Set(this.list.map(key));
    return keys.size ? possible(doc).filter(([, b]) => keys.has(key(b))).map(([id]) => id) : [];
  }
}

/** @param {Doc} doc @returns {[string, Breakpoint][]} */
const possible = (doc) => parts(doc).map(({ id, name, index }) => [id, { machine: doc.name, state: name, transition: index + 1 }]);

/** Returns where an item has gone, or -1. One that has changed is taken to have stayed in its place. @template T @param {T[]} before @param {T[]} after @param {number} index */
function whereTo(before, after, index) {
  const same = (/** @type {T} */ item) => JSON.stringify(item) === JSON.stringify(before[index]);
  const found = same(after[index]) ? index : after.findIndex(same);
  return found < 0 && before.length === after.length ? index : found;
}

/** @param {Breakpoint} b @param {Doc} before @param {Doc} after @returns {Breakpoint[]} none if its part was deleted */
function moved(b, before, after) {
  const [old, now] = [before, after].map((doc) => [...doc.states.map(({ name }) => name), ...doc.outcomes]);
  const state = b.state && now[whereTo(old, now, old.indexOf(b.state))];
  if (state === undefined) return [];
  const own = (/** @type {Doc} */ doc, /** @type {string} */ name) => (name ? doc.states.find((s) => s.name === name) : doc)?.transitions ?? [];
  const transition = b.transition ? 1 + whereTo(own(before, b.state), own(after, state), b.transition - 1) : 0;
  return b.transition && !transition ? [] : [{ machine: after.name, state, transition }];
}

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

  /** Returns the parts of a drawing that have one. @param {Doc} doc */
  in(doc) {
    const keys = new Set(this.list.map(key));
    return keys.size ? possible(doc).filter(([, b]) => keys.has(key(b))).map(([id]) => id) : [];
  }
}

/** @param {Doc} doc @returns {[string, Breakpoint][]} */
const possible = (doc) => parts(doc).map(({ id, name, index }) => [id, { machine: doc.name, state: name, transition: index + 1 }]);

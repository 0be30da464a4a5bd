import { h, refill } from "../dom.js";
import { Canvas } from "../drawing/canvas.js";
import { edgeId, parseId } from "../drawing/graph.js";
import { button } from "../icons.js";
import { steerable } from "./controls.js";
import { command } from "./feed.js";
import { childrenOf, rootsOf } from "./roster.js";

/** @import {Machine} from "../types.js" */
/** @import {Feed} from "./feed.js" */

/** A Chart draws one machine of a run, with its active state and its last transition. */
export class Chart {
  canvas = new Canvas();
  /** @type {Machine | undefined} */ machine;
  /** @type {Feed | undefined} */ #feed;
  #selected = "";
  #active = "";
  #crumbs = h("div", { class: "floating tools crumbs" });
  #actions = h("div", { class: "floating actions" });

  /** @param {import("../breakpoints.js").Breakpoints} breakpoints @param {() => void} changed */
  constructor(breakpoints, changed) {
    const { canvas } = this;
    this.breakpoints = breakpoints;
    this.changed = changed;
    canvas.element.append(this.#crumbs, this.#actions);
    canvas.frame.addEventListener("pointerdown", async (event) => {
      const id = canvas.idAt(event).replace(/^end-|^any$/, "");
      if (await canvas.viewport.pan(event)) return;
      this.#selected = id;
      changed();
    });
    canvas.frame.addEventListener("dblclick", (event) => {
      const [child] = this.machine ? childrenOf(this.#machines, this.machine, canvas.node(canvas.idAt(event))?.name) : [];
      if (child) this.look(child.component);
    });
  }

  get #machines() {
    return this.#feed?.setup?.machines ?? [];
  }

  /** @param {string} component */
  look(component) {
    this.#draw(this.#machines.find((machine) => machine.component === component));
    this.changed();
  }

  /** @param {Machine | undefined} machine */
  #draw(machine) {
    [this.machine, this.#selected] = [machine, ""];
    if (machine) this.canvas.draw(machine.document, [], ({ when }) => when ?? "");
    this.canvas.fit();
  }

  /** Returns the machines above one, from the root down. @param {Machine} machine @returns {Machine[]} */
  #parents(machine, depth = 0) {
    const parent = this.#machines.find((other) => other.document.uses.some(({ type }) => type === machine.component));
    return parent && depth < 50 ? [...this.#parents(parent, depth + 1), parent] : [];
  }

  back() {
    const parent = this.machine && this.#parents(this.machine).at(-1);
    if (parent) this.look(parent.component);
  }

  toggleBreakpoint() {
    if (this.machine && steerable(this.#feed)) this.breakpoints.toggle(this.machine.document, [this.#selected]);
  }

  /** @param {Feed} feed */
  refresh(feed) {
    this.#feed = feed;
    if (!this.machine || !this.#machines.includes(this.machine)) this.#draw(rootsOf(this.#machines).at(-1));
    const { canvas, machine } = this;
    if (!machine) return;
    const doc = machine.document;
    const { state, outcome } = feed.frame?.components.find(({ name }) => name === machine.component) ?? {};
    const active = canvas.graph.nodes.find((node) => /^[so]/.test(node.id) && node.name === (state ?? outcome))?.id ?? "";
    const last = feed.history.findLast((event) => event.kind === "transition" && event.component === machine.component);
    const wide = doc.transitions.length;
    const taken = !last?.from || !active ? "" : last.rule < wide ? edgeId(-1, last.rule) : edgeId(doc.states.findIndex(({ name }) => name === last.from), last.rule - wide);
    const stops = this.breakpoints.in(doc);
    canvas.mark("active", [active]);
    canvas.stress([active]);
    canvas.mark("taken", [taken]);
    canvas.mark("selected", [this.#selected]);
    canvas.mark("breakpoint", stops);
    if (active !== this.#active) canvas.reveal((this.#active = active), 0);

    const parents = this.#parents(machine);
    refill(this.#crumbs, machine.component, () => [...parents.map(({ component }) => h("button", { onclick: () => this.look(component) }, component)), h("b", {}, machine.component)]);
    const { kind, owner, index } = parseId(this.#selected);
    const forcible = kind === "t" && !!state && feed.sought === undefined && (owner < 0 || doc.states[owner].name === state);
    const force = () => command("force", { component: machine.component, state, rule: owner < 0 ? index : wide + index });
    refill(this.#actions, [machine.component, this.#selected, stops, forcible && state, steerable(feed)], () =>
      this.#selected && steerable(feed)
        ? [
            button("dot", stops.includes(this.#selected) ? "Clear the breakpoint" : "Break here", () => this.toggleBreakpoint(), { keys: "B" }),
            forcible && button("next", "Force this transition", force),
          ]
        : [],
    );
  }
}

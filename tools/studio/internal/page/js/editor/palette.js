import { fill, h, refill } from "../dom.js";
import { parseId } from "../drawing/graph.js";
import { follow } from "../drawing/viewport.js";
import { tool } from "../icons.js";
import { addUse, setUse } from "./changes.js";

/** @import {Component, Method} from "../types.js" */
/** @import {Board} from "./board.js" */

/** A Palette lists the components that a spec can use, with their methods. */
export class Palette {
  #filter = h("input", { type: "search", placeholder: "Filter", "aria-label": "Filter components", oninput: () => this.refresh() });
  #list = h("div", { class: "scroll" });
  element = h("section", { class: "palette" }, h("h3", {}, "Components", this.#filter), this.#list);

  /** @param {Board} board */
  constructor(board) {
    this.board = board;
  }

  refresh() {
    const catalog = this.board.session?.catalog?.filter(({ type }) => type !== this.board.session?.doc.name); // no machine can use itself
    const wanted = this.#filter.value.trim().toLowerCase();
    const found = catalog?.filter((c) => [c.type, ...[...c.modulations, ...c.results].map((m) => m.name)].some((name) => name.toLowerCase().includes(wanted)));
    refill(this.#list, found ?? null, () => {
      if (!found) return [h("p", { class: "quiet" }, "Reading the Go packages…")];
      const groups = Map.groupBy(found, (c) => (!c.type.includes(".") ? "this package" : c.machine ? "machines" : c.type.split(".")[0]));
      return [...groups].flatMap(([name, components]) => [h("h4", {}, name), ...components.map((c) => this.#entry(c))]);
    });
  }

  /** @param {Component} component */
  #entry(component) {
    const name = component.type.replace(/.*\./, "");
    const methods = (/** @type {string} */ title, /** @type {Method[]} */ list) =>
      list.length ? [h("h5", {}, title), ...list.map((m) => h("div", { class: "method" }, h("code", {}, h("b", {}, m.name), m.signature), m.doc && h("p", {}, m.doc)))] : [];
    const add = tool("plus", `Use ${name}`, () => this.#use(component, this.board.session?.selection ?? []));
    add.addEventListener("click", (event) => event.preventDefault());
    return h(
      "details",
      { "data-type": component.type },
      h("summary", { onpointerdown: (event) => this.#drag(event, component, name) }, h("i", { class: component.machine ? "machine" : "" }), h("span", {}, name), add),
      ...component.doc.split("\n\n").map((paragraph) => h("p", {}, paragraph)),
      ...methods("Modulations", component.modulations),
      ...methods("Results", component.results),
    );
  }

  /** @param {PointerEvent} down @param {Component} component @param {string} name */
  async #drag(down, component, name) {
    const { canvas } = this.board;
    const ghost = h("div", { class: "ghost" });
    const up = await follow(down, (event) => {
      fill(document.body.appendChild(ghost), name);
      Object.assign(ghost.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
      canvas.mark("target", [canvas.idAt(event)].filter((id) => id[0] === "s"));
    });
    ghost.remove();
    canvas.mark("target", []);
    if (up && canvas.frame.contains(document.elementFromPoint(up.clientX, up.clientY))) this.#use(component, [canvas.idAt(up)]);
  }

  /** Lists a component in some states. With none, it only declares one more. @param {Component} component @param {string[]} ids */
  #use(component, ids) {
    const states = ids.filter((id) => id[0] === "s");
    this.board.session?.change((doc) => {
      const name = (states.length && doc.uses.find(({ type }) => type === component.type)?.name) || addUse(doc, component);
      // What senses is read, even if it can be modulated too.
      const how = component.modulations.length && !component.type.startsWith("perception.") ? "drives" : "reads";
      for (const id of states) setUse(doc, parseId(id).owner, name, how);
      return states;
    });
  }
}

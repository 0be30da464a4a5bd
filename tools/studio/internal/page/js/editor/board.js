import { h, typing } from "../dom.js";
import { Canvas } from "../drawing/canvas.js";
import { Clutter, snap } from "../drawing/clutter.js";
import { edgeId, layoutName, parseId } from "../drawing/graph.js";
import { button } from "../icons.js";
import { call } from "../api.js";
import { addNode, position, remove, reorder } from "./changes.js";
import { copy, paste } from "./clipboard.js";
import { press, selectedNodes } from "./gestures.js";

/** @import {Doc, Point, Problem} from "../types.js" */
/** @import {Breakpoints} from "../breakpoints.js" */
/** @import {Session} from "./session.js" */

/** Returns the id of the part that a problem is about, or "". @param {Doc} doc @param {Problem} problem */
export function partOf(doc, { state, transition, key, item }) {
  const owner = doc.states.findIndex(({ name }) => name === state);
  if (transition >= 0 && (owner >= 0 || !state)) return edgeId(owner, transition);
  if (key === "outcomes" && doc.outcomes.includes(item)) return `o${doc.outcomes.indexOf(item)}`;
  return owner < 0 ? "" : `s${owner}`;
}

/** A Board is the canvas on which a spec is edited. */
export class Board {
  canvas = new Canvas();
  /** @type {Session | undefined} */ session;
  /** @type {Point | undefined} while it is over the canvas */ #pointer;
  /** @type {Doc | undefined} */ #drawn;
  #hint = h("p", { class: "hint" }, h("strong", {}, "Double-click to add the first state."), "Then drag from its handle to make a transition, and drag components onto it from the palette.");

  /** @param {Breakpoints} breakpoints @param {{connected: () => void, openChild: (state: number, use: string) => boolean}} hooks */
  constructor(breakpoints, hooks) {
    const { canvas } = this;
    this.breakpoints = breakpoints;
    canvas.element.append(
      this.#hint,
      h(
        "div",
        { class: "floating tools" },
        button("state", "State", () => this.add("state"), { keys: "S" }),
        button("outcome", "Outcome", () => this.add("outcome"), { keys: "O" }),
        button("arrange", "Arrange", () => this.arrange()),
      ),
    );
    canvas.frame.addEventListener("pointerdown", async (event) => {
      canvas.frame.focus();
      if (this.session && (await press(canvas, this.session, event))) hooks.connected();
    });
    canvas.frame.addEventListener("pointermove", (event) => (this.#pointer = canvas.viewport.toWorld(event)));
    canvas.frame.addEventListener("pointerleave", () => (this.#pointer = undefined));
    canvas.frame.addEventListener("dblclick", (event) => {
      const id = canvas.idAt(event);
      const use = document.elementFromPoint(event.clientX, event.clientY)?.closest("[data-use]")?.getAttribute("data-use") ?? "";
      if (!id) this.add("state", canvas.viewport.toWorld(event));
      else if (id[0] === "t") hooks.connected();
      else if (id[0] !== "s" || !hooks.openChild(parseId(id).owner, use)) this.rename();
    });
    for (const name of /** @type {const} */ (["copy", "cut", "paste"])) document.addEventListener(name, (event) => this.#onClipboard(event));
    breakpoints.addEventListener("change", () => this.refresh());
  }

  /** @param {Session} session */
  open(session) {
    const { viewport } = this.canvas;
    if (this.session) this.session.view = viewport.moved ? { x: viewport.x, y: viewport.y, scale: viewport.scale } : undefined;
    this.session = session;
    this.refresh();
    if (session.view) viewport.go(session.view);
    else this.canvas.fit();
  }

  refresh() {
    const { canvas, session } = this;
    if (!session) return;
    const { doc } = session;
    canvas.viewport.moved ||= session.canUndo; // it no longer fits itself under the user's hands
    if (doc !== this.#drawn || session.file.readOnly) canvas.draw((this.#drawn = doc), session.places);
    this.#hint.hidden = doc.states.length > 0 || session.file.readOnly;
    canvas.element.classList.toggle("editable", !session.file.readOnly);
    canvas.mark("selected", session.selection);
    canvas.stress(session.selection);
    canvas.mark("breakpoint", this.breakpoints.in(doc));
    const problems = Map.groupBy(session.problems.filter(({ file }) => file === session.path), (problem) => partOf(doc, problem));
    for (const severity of ["error", "warning"]) {
      canvas.mark(severity, [...problems].filter(([, list]) => list.some((p) => p.severity === severity)).map(([id]) => id));
    }
    for (const [id, list] of problems) {
      canvas.shapes.get(id)?.at(-1)?.querySelector(".problem-mark title")?.replaceChildren(list.map((p) => p.message).join("\n"));
    }
  }

  /** Adds a node under the pointer, or in a free spot, and asks for its name. @param {"state" | "outcome"} kind @param {Point} [at] */
  add(kind, at) {
    const clutter = new Clutter();
    for (const node of this.canvas.graph.nodes) clutter.add(node);
    this.session?.change((doc) => addNode(doc, kind, at ?? clutter.freeSpot({ ...(this.#pointer ?? this.canvas.viewport.centre), w: 110, h: 40 })));
    void this.session?.settled().then(() => this.rename());
  }

  /** Lets the selected node's name be typed over it. */
  rename() {
    const { canvas, session } = this;
    const [node] = session ? selectedNodes(canvas, session) : [];
    if (!session || session.file.readOnly || !node || (node.kind !== "state" && node.kind !== "outcome")) return;
    canvas.reveal(node.id, 0.5);
    const { x, y, scale } = canvas.viewport;
    const input = h("input", { class: "renamer", value: node.name, "aria-label": "Name", spellcheck: "false" });
    Object.assign(input.style, { left: `${x + node.x * scale}px`, top: `${y + node.y * scale}px` });
    input.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") input.value = node.name;
      if (key === "Escape" || key === "Enter") canvas.frame.focus();
    });
    input.addEventListener("blur", () => (input.remove(), session.rename(node.kind, node.name, input.value.trim() || node.name)), { once: true });
    canvas.element.append(input);
    input.select();
    input.focus();
  }

  async arrange() {
    const { session } = this;
    const layout = await call("arrange", session?.doc);
    session?.change((doc) => layout.forEach((/** @type {import("../types.js").Position} */ p) => position(doc, p.name, p)));
    this.canvas.fit();
  }

  /** @param {ClipboardEvent} event */
  #onClipboard(event) {
    const { canvas, session } = this;
    if (!session || typing(event) || !canvas.element.offsetParent || (event.type !== "paste" && String(getSelection()))) return;
    event.preventDefault();
    const at = this.#pointer && { x: snap(this.#pointer.x), y: snap(this.#pointer.y) };
    const pasted = event.clipboardData?.getData("text/plain") ?? "";
    if (event.type === "paste") return session.change((doc) => paste(doc, pasted, at));
    const text = copy(session.doc, selectedNodes(canvas, session));
    if (text) event.clipboardData?.setData("text/plain", text);
    if (text && event.type === "cut") session.change((doc) => remove(doc, session.selection));
  }

  /** Returns what a key does. @param {string} key as Editor names it @returns {(() => unknown) | undefined} */
  shortcut(key) {
    const { canvas, session } = this;
    if (!session) return undefined;
    const { selection } = session;
    const [first = ""] = selection;
    const nodes = selectedNodes(canvas, session);
    const nudge = (/** @type {number} */ dx, /** @type {number} */ dy) => () =>
      session.change((doc) => nodes.forEach((node) => position(doc, layoutName(node), { x: node.x + dx, y: node.y + dy })), "nudge");
    const erase = () => session.change((doc) => remove(doc, selection));
    /** @type {Record<string, () => unknown>} */
    const actions = {
      s: () => this.add("state"),
      o: () => this.add("outcome"),
      i: () => first[0] === "s" && session.change((doc) => void (doc.initial = doc.states[parseId(first).owner].name)),
      b: () => this.breakpoints.toggle(session.doc, selection),
      f2: () => this.rename(),
      delete: erase,
      backspace: erase,
      escape: () => session.select([]),
      arrowleft: nudge(-10, 0),
      arrowright: nudge(10, 0),
      arrowup: nudge(0, -10),
      arrowdown: nudge(0, 10),
      "alt+arrowup": () => first[0] === "t" && session.change((doc) => reorder(doc, first, -1)),
      "alt+arrowdown": () => first[0] === "t" && session.change((doc) => reorder(doc, first, 1)),
      "ctrl+a": () => session.select(canvas.graph.nodes.filter(layoutName).map((node) => node.id)),
      "ctrl+d": () => session.change((doc) => paste(doc, copy(doc, nodes))),
    };
    return actions[key] ?? canvas.shortcut(key);
  }
}

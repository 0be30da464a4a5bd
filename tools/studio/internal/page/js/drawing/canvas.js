import { h, set, svg } from "../dom.js";
import { tool } from "../icons.js";
import { bounds } from "./clutter.js";
import { buildGraph, why } from "./graph.js";
import { keepRoutes, route } from "./route.js";
import { edgeShapes, nodeShape, placeEdge, placeNode } from "./shapes.js";
import { Viewport } from "./viewport.js";

/** @import {Doc, Position, Transition} from "../types.js" */
/** @import {Edge, Node} from "./graph.js" */

/** A Canvas draws one machine. The editor and the live view each mark it up in their own way. */
export class Canvas {
  /** @type {{nodes: Node[], edges: Edge[]}} */
  graph = { nodes: [], edges: [] };
  /** @type {Map<string, Element[]>} */
  shapes = new Map();
  /** @type {Map<string, Set<string>>} ids by class */
  #marks = new Map();
  /** @type {Map<string, string>} by id, all that a shape was made from */
  #looks = new Map();
  #layers = { arrows: svg("g"), nodes: svg("g"), labels: svg("g") };
  /** For what a gesture draws. */
  sketch = svg("g", { class: "sketch" });
  #world = svg("g", {}, ...Object.values(this.#layers), this.sketch);
  frame = svg("svg", { class: "drawing", tabindex: 0, "aria-label": "Drawing" }, this.#world);
  viewport = new Viewport(this.frame, this.#world);
  /** What is being dragged lies on a sheet of its own, so that the browser repaints nothing else. */
  #lifted = svg("g");
  #sheet = svg("svg", { class: "drawing sheet" }, this.#lifted);
  element = h(
    "div",
    { class: "canvas" },
    this.frame,
    this.#sheet,
    h(
      "div",
      { class: "legend" },
      ...["initial", "state", "outcome", "reads", "drives"].map((kind) => h("span", {}, h("i", { class: kind }), kind)),
    ),
    h(
      "div",
      { class: "floating zoom" },
      tool("minus", "Zoom out", () => this.viewport.zoom(0.8), "−"),
      tool("plus", "Zoom in", () => this.viewport.zoom(1.25), "+"),
      tool("fit", "Fit", () => this.fit(), "F"),
    ),
  );

  constructor() {
    new ResizeObserver(() => this.viewport.moved || this.fit()).observe(this.element);
  }

  /**
   * Draws anew only what has changed, and the arrows that this is now in the way of.
   * @param {Doc} doc @param {Position[]} places @param {(transition: Transition) => string} describe
   */
  draw(doc, places = [], describe = why) {
    const graph = buildGraph(doc, places, describe);
    const isInitial = (/** @type {Node} */ node) => node.kind === "state" && node.name === doc.initial;
    const looks = new Map(graph.nodes.map((node) => [node.id, JSON.stringify([node, isInitial(node)])]));
    for (const { id, from, to, why, order, lane, common } of graph.edges) looks.set(id, [looks.get(from.id), looks.get(to.id), why, order, lane, common].join());
    const changed = (/** @type {Node | Edge} */ { id }) => looks.get(id) !== this.#looks.get(id);
    const nodes = graph.nodes.filter(changed);
    const edges = keepRoutes(graph.edges, this.graph.edges.filter((edge) => looks.has(edge.id) && !changed(edge)), nodes);
    route(graph, edges);

    for (const id of [...[...this.shapes.keys()].filter((id) => !looks.has(id)), ...[...nodes, ...edges].map(({ id }) => id)]) {
      for (const shape of this.shapes.get(id) ?? []) shape.remove();
      this.shapes.delete(id);
    }
    for (const node of nodes) this.shapes.set(node.id, [this.#layers.nodes.appendChild(placeNode(nodeShape(node, isInitial(node)), node))]);
    for (const edge of edges) {
      const [arrow, label] = edgeShapes(edge);
      placeEdge([arrow, label], edge);
      this.shapes.set(edge.id, [this.#layers.arrows.appendChild(arrow), this.#layers.labels.appendChild(label)]);
    }
    [this.graph, this.#looks] = [graph, looks];
    for (const [name, ids] of this.#marks) this.#toggle(name, ids, true);
  }

  /** Redraws nodes that are being dragged, with their edges and nothing else. @param {Node[]} nodes */
  moved(nodes) {
    const moving = new Set(nodes);
    const edges = this.graph.edges.filter((edge) => moving.has(edge.from) || moving.has(edge.to));
    for (const { id } of [...nodes, ...edges]) this.#looks.delete(id);
    route(this.graph, edges);
    set(this.#sheet, { class: `${this.frame.classList} sheet` });
    set(this.#lifted, { transform: this.#world.getAttribute("transform") ?? "" });
    if (!this.#lifted.firstChild) this.#lifted.append(...[...edges, ...nodes].flatMap(({ id }) => this.shapes.get(id) ?? []));
    for (const node of nodes) for (const shape of this.shapes.get(node.id) ?? []) placeNode(shape, node);
    for (const edge of edges) placeEdge(this.shapes.get(edge.id) ?? [], edge);
  }

  /** Ends a drag. */
  putDown() {
    const { arrows, labels, nodes } = this.#layers;
    for (const shape of [...this.#lifted.children]) (shape.matches(".edge") ? arrows : shape.matches(".label") ? labels : nodes).append(shape);
  }

  /** Gives a class to some parts, and takes it from the others. @param {string} name @param {Iterable<string>} ids */
  mark(name, ids) {
    const wanted = new Set(ids);
    this.#toggle(name, [...(this.#marks.get(name) ?? [])].filter((id) => !wanted.has(id)), false);
    this.#toggle(name, wanted, true);
    this.#marks.set(name, wanted);
  }

  /** Makes the arrows that leave some states stand out. @param {string[]} ids */
  stress(ids) {
    this.mark("stressed", this.graph.edges.filter(({ from }) => ids.includes(from.id)).map(({ id }) => id));
  }

  /** @param {string} name @param {Iterable<string>} ids @param {boolean} on */
  #toggle(name, ids, on) {
    for (const id of ids) for (const shape of this.shapes.get(id) ?? []) shape.classList.toggle(name, on);
  }

  /** Returns the id of the part under a pointer, or "". @param {MouseEvent} event */
  idAt(event) {
    return document.elementFromPoint(event.clientX, event.clientY)?.closest(".drawing [data-id]")?.getAttribute("data-id") ?? "";
  }

  /** @param {string} id */
  node(id) {
    return this.graph.nodes.find((node) => node.id === id);
  }

  fit() {
    const boxes = [...this.graph.nodes, ...this.graph.edges.map((edge) => edge.label)];
    const bends = this.graph.edges.flatMap((edge) => edge.points.map((point) => ({ ...point, w: 0, h: 0 })));
    if (this.frame.clientWidth) this.viewport.fit(boxes.length ? bounds([...boxes, ...bends]) : { x: 400, y: 240, w: 1, h: 1 });
  }

  /** Brings a part into sight, unless it is. @param {string} id */
  reveal(id, leastScale = 0.7) {
    const box = this.node(id) ?? this.graph.edges.find((edge) => edge.id === id)?.label;
    const { centre, scale } = this.viewport;
    if (!box) return;
    const outside = (Math.abs(box.x - centre.x) + box.w / 2) * scale > this.frame.clientWidth / 2 || (Math.abs(box.y - centre.y) + box.h / 2) * scale > this.frame.clientHeight / 2;
    if (outside || scale < leastScale) this.viewport.centreOn(box, Math.max(scale, leastScale));
  }

  /** Returns what a key does to the view. @param {string} key @returns {(() => void) | undefined} */
  shortcut(key) {
    const closer = () => this.viewport.zoom(1.25);
    return { f: () => this.fit(), "+": closer, "=": closer, "-": () => this.viewport.zoom(0.8) }[key];
  }
}

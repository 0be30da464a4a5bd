// The SVG of nodes and edges. As in figure 7 of Martín et al., states are yellow, the initial one is
// red, components are blue, and transitions are red arcs.
import { set, svg } from "../dom.js";
import { shorten } from "./text.js";

/** @import {Edge, Node} from "./graph.js" */

/** @param {Node} node @param {boolean} initial */
export function nodeShape(node, initial) {
  const { w, h, kind } = node;
  const [left, top] = [-w / 2, -h / 2];
  const rx = kind === "state" ? 11 : h / 2;
  const frame = (/** @type {string} */ name, /** @type {number} */ grown) =>
    svg("rect", { class: name, x: left - grown, y: top - grown, width: w + 2 * grown, height: h + 2 * grown, rx: rx + grown });
  return svg(
    "g",
    { class: `node ${kind}${initial ? " initial" : ""}`, "data-id": node.id, "data-name": node.name },
    frame("halo", 5),
    frame("body", 0),
    kind === "outcome" && frame("ring", -3.5),
    svg("text", { class: "name", y: node.chips.length ? top + 21 : 4.5 }, shorten(node.name, 28)),
    ...node.chips.map(({ use, text, drives, x, y, w }) =>
      svg(
        "g",
        { class: drives ? "chip drives" : "chip reads", "data-use": use },
        svg("title", {}, `${drives ? "drives" : "reads"} ${use}`),
        svg("rect", { x, y, width: w, height: 17, rx: 8.5 }),
        svg("text", { x: x + w / 2, y: y + 12.3 }, text),
      ),
    ),
    (kind === "state" || kind === "any") && svg("circle", { class: "port", cx: w / 2, r: 6.5 }, svg("title", {}, "Drag to make a transition")),
    ...badges(left + 3, -left - 3, top + 1),
  );
}

/** The marks of a breakpoint and of a problem, which classes make visible. @param {number} left @param {number} right @param {number} y */
const badges = (left, right, y) => [
  svg("circle", { class: "breakpoint-mark", cx: left, cy: y, r: 6 }),
  svg("g", { class: "problem-mark", transform: `translate(${right} ${y})` }, svg("title"), svg("circle", { r: 7.5 }), svg("text", { y: 4 }, "!")),
];

/** @param {Element} shape @param {Node} node */
export const placeNode = (shape, node) => set(shape, { transform: `translate(${node.x} ${node.y})` });

/** Returns an edge's arrow and its label, which lie in different layers. @param {Edge} edge */
export function edgeShapes(edge) {
  const { w, h } = edge.label;
  const kind = `${edge.mishap ? " mishap" : ""}${edge.common ? " common" : ""}`;
  const indent = edge.order ? 8 + 7 * edge.order.length : 0;
  return [
    svg("g", { class: `edge${kind}`, "data-id": edge.id }, svg("path", { class: "reach" }), svg("path", { class: "line" }), svg("path", { class: "tip", d: "M1 0L-9.5 4.6Q-7.5 0-9.5-4.6z" })),
    svg(
      "g",
      { class: `label${kind}`, "data-id": edge.id },
      svg("title", {}, edge.why),
      svg("rect", { x: -w / 2, y: -h / 2, width: w, height: h, rx: 6 }),
      edge.order && svg("text", { class: "order", x: -w / 2 + 6, y: 3.8 }, edge.order),
      ...edge.lines.map((line, i) => svg("text", { x: -w / 2 + 6 + indent, y: -h / 2 + 13.5 + 13 * i }, line)),
      ...badges(-w / 2 - 2, w / 2 + 2, -h / 2),
    ),
  ];
}

/** @param {Element[]} shapes @param {Edge} edge */
export function placeEdge([arrow, label], edge) {
  const [reach, line, tip] = arrow.children;
  const [before, end] = edge.points.slice(-2);
  for (const path of [reach, line]) set(path, { d: edge.path });
  set(tip, { transform: `translate(${end.x} ${end.y}) rotate(${(Math.atan2(end.y - before.y, end.x - before.x) * 180) / Math.PI})` });
  set(label, { transform: `translate(${edge.label.x} ${edge.label.y})` });
}

// What the mouse does on the editor's canvas.
import { fill, svg } from "../dom.js";
import { bounds, overlap, snap } from "../drawing/clutter.js";
import { layoutName, parseId, transitionsOf } from "../drawing/graph.js";
import { follow } from "../drawing/viewport.js";
import { addNode, addTransition, position, targets } from "./changes.js";

/** @import {Point} from "../types.js" */
/** @import {Canvas} from "../drawing/canvas.js" */
/** @import {Session} from "./session.js" */

/**
 * Follows a press on the canvas to its end. It reports whether that has made a transition.
 * @param {Canvas} canvas @param {Session} session @param {PointerEvent} down
 */
export async function press(canvas, session, down) {
  const id = canvas.idAt(down).replace(/^end-/, "");
  const on = (/** @type {string} */ name) => down.target instanceof Element && down.target.classList.contains(name);
  const { selection } = session;
  const adding = down.shiftKey || down.ctrlKey || down.metaKey;
  const [node, edge] = [canvas.node(id), canvas.graph.edges.find((edge) => edge.id === id)];
  if (down.button !== 0) await canvas.viewport.pan(down);
  else if (!id && adding) await lasso(canvas, session, down);
  else if (!id) {
    if (!(await canvas.viewport.pan(down))) session.select([]);
  } else if (adding) session.select(selection.includes(id) ? selection.filter((other) => other !== id) : [...selection, id]);
  else if (node && on("port")) return connect(canvas, session, down, node, (doc, to) => addTransition(doc, id === "any" ? -1 : parseId(id).owner, to));
  else if (edge && on("tip")) {
    const { owner, index } = parseId(id);
    session.select([id]);
    await connect(canvas, session, down, edge.from, (doc, to) => ((transitionsOf(doc, owner)[index].to = to), [id]));
  } else {
    if (!selection.includes(id)) session.select([id]);
    if (!node || !(await drag(canvas, session, down))) session.select([id]);
  }
  return false;
}

/** @param {Canvas} canvas @param {Session} session */
export const selectedNodes = (canvas, session) => canvas.graph.nodes.filter((node) => session.selection.includes(node.id));

/** @param {Canvas} canvas @param {Session} session @param {PointerEvent} down */
async function drag(canvas, session, down) {
  const nodes = selectedNodes(canvas, session);
  const starts = nodes.map(({ x, y }) => ({ x, y }));
  const grabbed = starts[nodes.findIndex((node) => node.id === canvas.idAt(down))] ?? starts[0];
  const from = canvas.viewport.toWorld(down);
  const shift = (/** @type {number} */ dx, /** @type {number} */ dy) => {
    nodes.forEach((node, i) => Object.assign(node, { x: starts[i].x + dx, y: starts[i].y + dy }));
    canvas.moved(nodes);
  };
  let moved = false;
  const up = await follow(down, (event) => {
    const to = canvas.viewport.toWorld(event);
    moved = true;
    shift(snap(grabbed.x + to.x - from.x) - grabbed.x, snap(grabbed.y + to.y - from.y) - grabbed.y);
  });
  if (moved && !up) shift(0, 0);
  canvas.putDown();
  if (up) session.change((doc) => nodes.forEach((node) => position(doc, layoutName(node), node)));
  return moved;
}

/** @param {Canvas} canvas @param {Session} session @param {PointerEvent} down */
async function lasso(canvas, session, down) {
  const before = session.selection;
  const corner = (/** @type {PointerEvent} */ event) => ({ ...canvas.viewport.toWorld(event), w: 0, h: 0 });
  const start = corner(down);
  await follow(down, (event) => {
    const box = bounds([start, corner(event)]);
    fill(canvas.sketch, svg("rect", { x: box.x - box.w / 2, y: box.y - box.h / 2, width: box.w, height: box.h }));
    const caught = canvas.graph.nodes.filter((node) => layoutName(node) && overlap(box, node));
    session.select([...new Set([...before, ...caught.map((node) => node.id)])]);
  });
  fill(canvas.sketch);
}

/**
 * Draws an arrow to wherever it is dropped. On the background that is a new state.
 * @param {Canvas} canvas @param {Session} session @param {PointerEvent} down @param {Point} from
 * @param {(doc: import("../types.js").Doc, to: string) => string[]} finish
 */
async function connect(canvas, session, down, from, finish) {
  const target = (/** @type {PointerEvent} */ event) => (/^[so]\d/.test(canvas.idAt(event)) ? canvas.node(canvas.idAt(event)) : undefined);
  const up = await follow(down, (event) => {
    const to = canvas.viewport.toWorld(event);
    fill(canvas.sketch, svg("path", { d: `M${from.x} ${from.y}L${to.x} ${to.y}` }));
    canvas.mark("target", [target(event)?.id ?? ""]);
  });
  fill(canvas.sketch);
  canvas.mark("target", []);
  if (!up || !canvas.frame.contains(document.elementFromPoint(up.clientX, up.clientY))) return false;
  const to = target(up)?.name;
  session.change((doc) => finish(doc, to ?? targets(doc)[parseId(addNode(doc, "state", canvas.viewport.toWorld(up))[0]).owner]));
  return true;
}

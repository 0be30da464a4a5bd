// Bends each arrow around the states in its way, and puts its label where it covers nothing.
import { Clutter, overlap } from "./clutter.js";

/** @import {Point} from "../types.js" */
/** @import {Box, Edge, Node} from "./graph.js" */

const LANE = 44; // between arrows that join the same states, at their middles
const BENDS = [0, 30, -30, 60, -60, 95, -95, 135, -135, 180, -180, 240, -240];
const SPACING = 12; // of the points that are tested along an arrow

/**
 * Routes some of a graph's edges. The others stay as they are, and their labels are avoided.
 * @param {{nodes: Node[], edges: Edge[]}} graph @param {Edge[]} edges
 */
export function route(graph, edges) {
  const [states, labels, lines] = [new Clutter(), new Clutter(), new Clutter()];
  const routed = new Set(edges);
  for (const node of graph.nodes) states.add(node);
  for (const edge of graph.edges) if (!routed.has(edge)) labels.add(edge.label);
  for (const edge of edges) {
    edge.points = edge.from === edge.to ? loop(edge, states) : bestCurve(edge, states);
    edge.path = `M${edge.points.map((p) => `${p.x.toFixed(1)} ${p.y.toFixed(1)}`).join("L")}`;
    for (const point of edge.points) lines.add(Object.assign(dot(point), { edge }));
  }
  // A short arrow has few places for its label, so it chooses first.
  for (const edge of edges.toSorted((a, b) => a.points.length - b.points.length)) {
    Object.assign(edge.label, bestSpot(edge, states, labels, lines));
    labels.add(edge.label);
  }
}

/**
 * Gives edges the routes of their unchanged forerunners, and returns those that still need one.
 * @param {Edge[]} edges @param {Edge[]} forerunners @param {Node[]} arrivals which may now be in the way
 */
export function keepRoutes(edges, forerunners, arrivals) {
  const [known, boxes] = [new Map(forerunners.map((edge) => [edge.id, edge])), new Clutter()];
  for (const node of arrivals) boxes.add(node);
  return edges.filter((edge) => {
    const old = known.get(edge.id);
    if (!old || (arrivals.length && [old.label, ...old.points.map(dot)].some((box) => boxes.near(box, 8).length))) return true;
    Object.assign(edge, { points: old.points, path: old.path, label: old.label });
    return false;
  });
}

/** @param {Point} point @returns {Box} */
const dot = ({ x, y }) => ({ x, y, w: 2, h: 2 });

/** @param {Edge} edge @param {Clutter} states */
function bestCurve(edge, states) {
  const { from, to, lane } = edge;
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  let best = { cost: Infinity, points: [/** @type {Point} */ (from), to] };
  for (const extra of BENDS) {
    if (Math.abs(extra) >= best.cost) break;
    const bend = (2 * (lane * Math.min(LANE, length / 5) + extra)) / length;
    const control = { x: (from.x + to.x) / 2 + (to.y - from.y) * bend, y: (from.y + to.y) / 2 - (to.x - from.x) * bend };
    const points = trace(from, to, length, (t) => ({
      x: (1 - t) ** 2 * from.x + 2 * t * (1 - t) * control.x + t * t * to.x,
      y: (1 - t) ** 2 * from.y + 2 * t * (1 - t) * control.y + t * t * to.y,
    }));
    const hits = points.filter((point) => states.near(dot(point), 16).some((other) => other !== from && other !== to));
    const cost = 120 * hits.length + Math.abs(extra);
    if (cost < best.cost) best = { cost, points };
  }
  return best.points;
}

/** Draws a transition to its own state, on a side that is free. @param {Edge} edge @param {Clutter} states */
function loop({ from, lane }, states) {
  const side = (lane % 2 ? 1 : -1) * (states.near({ ...from, y: from.y - from.h - 24 }, 8).length ? -1 : 1);
  const [reach, spread] = [from.h / 2 + 34 + 34 * Math.floor(lane / 2), 26 + 14 * Math.floor(lane / 2)];
  return trace(from, from, 240, (t) => ({ x: from.x - spread * Math.sin(2 * Math.PI * t), y: from.y + side * reach * Math.sin(Math.PI * t) }));
}

/**
 * Returns points along the part of a curve that lies between two boxes.
 * @param {Box} from @param {Box} to @param {number} length @param {(t: number) => Point} curve from centre to centre
 */
function trace(from, to, length, curve) {
  /** @param {Box} box @param {number} inside @param {number} outside @param {number} gap */
  const border = (box, inside, outside, gap) => {
    for (let i = 0; i < 14; i++) {
      const middle = (inside + outside) / 2;
      if (overlap(box, dot(curve(middle)), gap) > 0) inside = middle;
      else outside = middle;
    }
    return outside;
  };
  const start = border(from, 0, from === to ? 0.5 : 0.9, 0);
  const end = border(to, 1, from === to ? 0.5 : start, 2);
  const count = Math.max(6, Math.min(120, Math.round((length * (end - start)) / SPACING)));
  return Array.from({ length: count + 1 }, (_, i) => curve(start + ((end - start) * i) / count));
}

/** @param {Edge} edge @param {Clutter} states @param {Clutter} labels @param {Clutter} lines */
function bestSpot(edge, states, labels, lines) {
  const { points, label } = edge;
  const last = points.length - 1;
  const ideal = Math.min(last / 2, 11); // a long arrow is labelled near its state
  const order = [...points.keys()].slice(1, -1).sort((a, b) => Math.abs(a - ideal) - Math.abs(b - ideal));
  let best = { cost: Infinity, x: points[0].x, y: points[0].y };
  for (const i of order.slice(0, 40)) {
    const [dx, dy] = [points[i + 1].x - points[i - 1].x, points[i + 1].y - points[i - 1].y];
    const [nx, ny] = [dy / (Math.hypot(dx, dy) || 1), -dx / (Math.hypot(dx, dy) || 1)];
    const beside = (Math.abs(nx) * label.w + Math.abs(ny) * label.h) / 2 + 3;
    for (const away of [0, beside, -beside, beside + 16, -beside - 16, beside + 32, -beside - 32]) {
      let cost = 3 * Math.abs(i - ideal) + (away ? 30 + 4 * (Math.abs(away) - beside) : 0);
      if (cost >= best.cost) continue;
      const box = { ...label, x: points[i].x + nx * away, y: points[i].y + ny * away };
      for (const other of [...states.near(box, 4), ...labels.near(box, 3)]) cost += 2000 + overlap(box, other, 4);
      if (overlap(box, dot(points[last]), away ? 2 : 14) || overlap(box, dot(points[0]), away ? 0 : 6)) cost += 300;
      cost += 14 * lines.near(box, 2).filter((point) => "edge" in point && point.edge !== edge).length;
      if (cost < best.cost) best = { cost, x: box.x, y: box.y };
    }
  }
  return { x: best.x, y: best.y };
}

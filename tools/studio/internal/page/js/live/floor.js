// The map, with what the components believe: the robot's pose, scan, route, people and objects.
import { fill, h, set, svg } from "../dom.js";
import { Clutter } from "../drawing/clutter.js";
import { Viewport } from "../drawing/viewport.js";

/** @import {Floor, Scene} from "../types.js" */

/** Writes centimetres as the points of a path. The drawing is in centimetres, with y down. @param {number[]} flat */
const pairs = (flat) => Array.from({ length: flat.length / 2 }, (_, i) => `${flat[2 * i]} ${-flat[2 * i + 1]}`);

/** @param {number[]} pose in metres and radians */
const placed = ([x, y, yaw = 0]) => `translate(${100 * x} ${-100 * y}) rotate(${(-yaw * 180) / Math.PI})`;

export class FloorPlan {
  /** @type {Floor | undefined} */ #floor;
  #fixed = svg("g");
  #scan = svg("path", { class: "scan" });
  #route = svg("path", { class: "route" });
  #arm = svg("path", { class: "reach" });
  #body = svg("g");
  #robot = svg("g", { class: "robot" }, this.#body, this.#arm);
  #things = svg("g");
  #world = svg("g", {}, this.#fixed, this.#route, this.#scan, this.#robot, this.#things);
  #frame = svg("svg", { class: "floor", "aria-label": "Map" }, this.#world);
  #viewport = new Viewport(this.#frame, this.#world);
  element = h("section", { class: "map" }, this.#frame);

  constructor() {
    set(this.#frame, { onpointerdown: (event) => this.#viewport.pan(event), ondblclick: () => this.#fit() });
    new ResizeObserver(() => this.#viewport.moved || this.#fit()).observe(this.element);
  }

  #fit() {
    if (!this.#floor || !this.#frame.clientWidth) return;
    const { width, height, resolution, origin } = this.#floor;
    const [w, d, cos, sin] = [100 * width * resolution, 100 * height * resolution, Math.cos(origin[2]), Math.sin(origin[2])];
    const centre = { x: 100 * origin[0] + (w * cos - d * sin) / 2, y: -100 * origin[1] - (w * sin + d * cos) / 2 };
    const across = (this.#frame.clientWidth - 12) / (Math.abs(w * cos) + Math.abs(d * sin));
    this.#viewport.centreOn(centre, Math.min(across, (this.#frame.clientHeight - 12) / (Math.abs(w * sin) + Math.abs(d * cos))));
    this.#viewport.moved = false;
  }

  /** @param {Floor} floor */
  #lay(floor) {
    this.#floor = floor;
    const { png, width, height, resolution, origin, places, radius } = floor;
    const cell = 100 * resolution;
    fill(
      this.#fixed,
      svg("image", { href: `data:image/png;base64,${png}`, width, height, transform: `${placed(origin)} scale(${cell} ${-cell})` }),
      ...Object.entries(places).map(([name, [x, y]]) => svg("g", { class: "place", transform: placed([x, y]) }, svg("circle", { r: 5 }), svg("text", { y: -12 }, name))),
    );
    fill(this.#body, svg("circle", { r: 100 * radius }), svg("path", { class: "nose", d: "M.8 0L-.3 .5v-1z", transform: `scale(${100 * radius})` }));
    this.#fit();
  }

  /** @param {Floor} floor @param {Scene} scene */
  refresh(floor, { pose, scan = [], route = [], people = [], objects = [], arm = [] }) {
    if (floor !== this.#floor) this.#lay(floor);
    set(this.#robot, { transform: placed(pose) });
    set(this.#scan, { d: pairs(scan).map((point) => `M${point}h0`).join("") });
    set(this.#route, { d: route.length ? `M${pairs(route).join("L")}` : "" });
    set(this.#arm, { d: arm.length ? `M${arm.map(([x, y]) => `${100 * x} ${-100 * y}`).join("L")}` : "" });
    fill(
      this.#things,
      ...pairs(people).map((point) => svg("g", { class: "person", transform: `translate(${point})` }, svg("title", {}, "A person"), svg("ellipse", { rx: 22, ry: 14 }), svg("circle", { r: 9 }))),
      ...this.#objects(objects, pose),
    );
  }

  /** Names as many objects as there is room for, those near the robot first. @param {NonNullable<Scene["objects"]>} objects @param {number[]} pose */
  #objects(objects, [robotX, robotY]) {
    const labels = new Clutter();
    const size = 11 / this.#viewport.scale;
    const distance = (/** @type {{at: number[]}} */ { at }) => Math.hypot(at[0] - robotX, at[1] - robotY);
    return objects
      .toSorted((a, b) => distance(a) - distance(b))
      .map(({ name, at: [x, y] }) => {
        const box = { x: 100 * x, y: 100 * y, w: 0.6 * size * name.length, h: size };
        const free = !labels.near(box, 0).length;
        if (free) labels.add(box);
        const label = free && svg("text", { y: -8, "font-size": size }, name);
        return svg("g", { class: "object", transform: placed([x, y]) }, svg("title", {}, name), svg("rect", { x: -4, y: -4, width: 8, height: 8, rx: 2 }), label);
      })
      .reverse();
  }
}

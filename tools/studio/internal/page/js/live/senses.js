// The camera's image, and the arm seen from the side.
import { fill, h, refill, svg } from "../dom.js";

/** @import {Floor, Picture, Scene} from "../types.js" */

export class Senses {
  #image = h("img", { alt: "The camera's image" });
  #caption = h("figcaption");
  #camera = h("figure", { class: "camera" }, this.#image, this.#caption);
  #arm = svg("svg", { viewBox: "-55 -150 165 156", "aria-label": "The arm from the side" });
  #grip = h("figcaption");
  /** @type {Picture | undefined} */ #picture;
  element = h("section", { class: "senses" }, this.#camera, h("figure", { class: "arm" }, this.#arm, this.#grip));

  /** @param {Floor} floor @param {Scene} scene @param {Picture | undefined} picture @param {number} now */
  refresh({ radius, baseHeight }, { arm = [], holding }, picture, now) {
    if (picture && picture.taken !== this.#picture?.taken) this.#image.src = `data:image/jpeg;base64,${picture.jpeg}`;
    this.#picture = picture;
    const age = picture ? now - picture.taken : Infinity;
    this.#image.hidden = !picture;
    this.#camera.classList.toggle("stale", age > 1);
    this.#caption.textContent = age <= 1 ? "Camera" : picture ? `Camera, ${age.toFixed(0)} s ago` : "The camera rests";

    const joints = arm.map(([x, , z]) => ({ cx: 100 * x, cy: -100 * z }));
    refill(this.#arm, [radius, arm, holding], () => [
      svg("path", { class: "ground", d: "M-200 0H300" }),
      svg("rect", { x: -100 * radius, y: -100 * baseHeight, width: 200 * radius, height: 100 * baseHeight - 2, rx: 5 }),
      joints.length > 0 && svg("path", { class: "links", d: `M0 ${-100 * baseHeight}L${joints.slice(1).map(({ cx, cy }) => `${cx} ${cy}`).join("L")}` }),
      ...joints.slice(1).map((joint, i) => svg("circle", i < joints.length - 2 ? { ...joint, r: 3 } : { ...joint, r: 5, class: holding ? "hand holding" : "hand" })),
    ]);
    fill(this.#grip, !arm.length ? "The arm rests" : holding ? "Arm, holding" : "Arm");
  }
}

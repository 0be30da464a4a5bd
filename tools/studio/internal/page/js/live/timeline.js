import { clockText, h, refill, set } from "../dom.js";
import { button, tool } from "../icons.js";

/** @import {RunEvent} from "../types.js" */
/** @import {Feed} from "./feed.js" */

/** A Timeline has the slider that moves through a run, and the last transitions with their reasons. */
export class Timeline {
  /** @type {Feed | undefined} */ #feed;
  #playing = 0;
  /** @type {HTMLInputElement} */
  #slider = h("input", { type: "range", min: 0, step: 0.1, "aria-label": "Time", oninput: () => this.#turnTo(this.#slider.valueAsNumber) });
  #bands = h("div", { class: "bands" });
  #play = h("span");
  #end = h("span", { class: "end" });
  #rows = h("div", { class: "scroll events" });
  element = h("section", { class: "timeline" }, h("div", { class: "scrubber" }, this.#play, h("div", { class: "track" }, this.#bands, this.#slider), this.#end), this.#rows);

  /** @param {number} time */
  #turnTo(time) {
    const feed = this.#feed;
    const end = feed?.latest?.time ?? 0;
    const atEnd = time > end - 0.1;
    if (atEnd) this.#stop();
    return feed?.seek(atEnd && !feed.setup?.recorded ? undefined : atEnd ? end : time);
  }

  #stop() {
    clearInterval(this.#playing);
    this.#playing = 0;
  }

  /** Plays the past in real time, or stops doing so. */
  toggle() {
    const feed = this.#feed;
    if (!feed?.connected) return;
    if (this.#playing) this.#stop();
    else {
      if ((feed.sought ?? Infinity) >= (feed.latest?.time ?? 0)) void feed.seek(0);
      this.#playing = setInterval(() => (feed.sought === undefined ? this.#stop() : this.#turnTo(feed.sought + 0.1)), 100);
    }
    this.refresh(feed, this.root);
  }

  root = "";

  /** @param {Feed} feed @param {string} root the machine whose states are drawn along the slider */
  refresh(feed, root) {
    if (feed !== this.#feed) this.#stop();
    [this.#feed, this.root] = [feed, root];
    const end = feed.latest?.time ?? 0;
    const lookingBack = feed.sought !== undefined && !feed.setup?.recorded;
    set(this.#slider, { max: Math.ceil(end * 10) / 10, disabled: !feed.connected });
    this.#slider.valueAsNumber = feed.sought ?? end + 0.1;
    refill(this.#play, this.#playing > 0, () => [tool(this.#playing ? "pause" : "play", this.#playing ? "Stop playing" : "Play back", () => this.toggle())]);
    refill(this.#end, lookingBack || clockText(end), () => [lookingBack ? button("next", "To the present", () => feed.seek(), { kind: "primary" }) : clockText(end)]);

    const changes = feed.events.filter((event) => event.kind === "transition" && event.component === root).slice(-300);
    refill(this.#bands, [root, changes.length, Math.floor(end)], () =>
      changes.map(({ time, to }, i) => {
        const band = h("span", {}, to);
        Object.assign(band.style, { left: `${(100 * time) / end}%`, width: `${(100 * ((changes[i + 1]?.time ?? end) - time)) / end}%` });
        return band;
      }),
    );
    const recent = feed.history.filter(({ kind }) => kind === "transition" || kind === "note").slice(-60).reverse();
    refill(this.#rows, recent, () => recent.map((event) => this.#row(event)));
  }

  /** @param {RunEvent} event */
  #row({ time, kind, component, from, to, text }) {
    return h(
      "button",
      { class: `event ${kind}`, title: text, onclick: () => this.#feed?.connected && this.#feed.seek(time) },
      h("time", {}, clockText(time)),
      h("span", { class: "who" }, component),
      kind === "transition" && h("span", { class: "change" }, from && `${from} → `, h("b", {}, to)),
      h("span", { class: "why" }, text),
    );
  }
}

import { choice, clockText, h, refill } from "../dom.js";
import { button, tool } from "../icons.js";
import { command } from "./feed.js";

/** @import {Feed} from "./feed.js" */

/** @type {[string, string][]} */
const speeds = [["0.25", "¼×"], ["1", "1×"], ["4", "4×"], ["16", "16×"], ["0", "fastest"]];

/** Reports whether a run can be steered. @param {Feed | undefined} feed */
export const steerable = (feed) => !!feed?.connected && !feed.setup?.recorded && feed.latest?.mode !== "ended";

/** Controls are the live view's part of the header: how the run stands, and the buttons that steer it. */
export class Controls {
  /** @type {Feed | undefined} */ #feed;
  #title = h("b");
  #status = h("span", { class: "status", role: "status" });
  #clock = h("span", { class: "clock" });
  #buttons = h("div", { class: "buttons" });
  element = h("div", { class: "toolbar" }, h("div", { class: "crumbs" }, this.#title, this.#status), this.#clock, this.#buttons);

  /** Shows the present, and steers it. @param {string} what */
  steer(what) {
    if (!steerable(this.#feed)) return undefined;
    void this.#feed?.seek();
    return command(what);
  }

  toggle() {
    return this.steer(this.#feed?.latest?.mode === "paused" ? "resume" : "pause");
  }

  /** @param {Feed} feed */
  refresh(feed) {
    this.#feed = feed;
    const { setup, latest } = feed;
    const [kind, text] = standing(feed);
    this.#title.textContent = setup?.title ?? "";
    this.#status.className = `status ${kind}`;
    if (this.#status.textContent !== text) this.#status.textContent = this.#status.title = text;
    this.#clock.textContent = clockText(feed.frame?.time ?? 0);
    const paused = latest?.mode === "paused";
    refill(this.#buttons, [steerable(feed), paused, latest?.speed], () =>
      steerable(feed)
        ? [
            setup?.virtual && choice(speeds, String(latest?.speed ?? 1), (speed) => command("speed", { speed: Number(speed) }), "Speed"),
            tool("step", "One step", () => this.steer("step"), "."),
            tool("next", "On to the next transition", () => this.steer("next"), "N"),
            button(paused ? "play" : "pause", paused ? "Resume" : "Pause", () => this.toggle(), { kind: paused ? "primary wide" : "wide", keys: "Space" }),
          ]
        : [],
    );
  }
}

/** @param {Feed} feed @returns {[kind: string, text: string]} */
function standing({ latest, setup, connected, silent, stopped }) {
  if (latest?.mode === "ended") return [latest.good ? "good" : "bad", latest.why];
  if (!connected) return ["bad", "The connection is lost"];
  if (stopped) return ["bad", "The actuators are stopped; waiting for the step to return"];
  if (setup?.recorded) return ["", "Reading the log…"];
  if (latest?.mode === "paused") return ["warning", `Paused: ${latest.why}`];
  return silent ? ["bad", "No news: a step may be stuck"] : ["running", "Running"];
}

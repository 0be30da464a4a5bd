import { call } from "../api.js";
import { h, typing } from "../dom.js";
import { showHelp } from "../help.js";
import { button, tool } from "../icons.js";
import { ask } from "../notices.js";
import { Chart } from "./chart.js";
import { Controls, steerable } from "./controls.js";
import { Dialogue } from "./dialogue.js";
import { command, Feed } from "./feed.js";
import { FloorPlan } from "./floor.js";
import { Roster } from "./roster.js";
import { Senses } from "./senses.js";
import { Timeline } from "./timeline.js";

/** Shows a program's output, with the stacks that its log has quoted on lines of their own. @param {string} title @param {string} text */
function showOutput(title, text) {
  const unquoted = text.replace(/ stack="(.*)"$/gm, (_, stack) => `\n${stack.replace(/\\(.)/g, (/** @type {string} */ all) => ({ "\\n": "\n", "\\t": "\t" })[all] ?? all[1])}`);
  return ask(title, [h("pre", { class: "listing output" }, unquoted)], []);
}

/** Live shows a run as it happens, or a recorded one. */
export class Live {
  /** @type {Feed | undefined} */ #feed;
  #controls = new Controls();
  #timeline = new Timeline();
  #floor = new FloorPlan();
  #senses = new Senses();
  #dialogue = new Dialogue();
  #output = tool("code", "What the program has printed", async () => showOutput("Output", (await call("output")) || "It has printed nothing."));
  toolbar = this.#controls.element;
  /** It stays in the header while the editor is shown. */
  emergency = button("stop", "Emergency stop", () => this.#feed?.stop(), { kind: "emergency", keys: "Shift Esc" });

  /** @param {import("../breakpoints.js").Breakpoints} breakpoints @param {boolean} inStudio */
  constructor(breakpoints, inStudio) {
    this.breakpoints = breakpoints;
    this.inStudio = inStudio;
    this.chart = new Chart(breakpoints, () => this.appear());
    this.roster = new Roster((component) => this.chart.look(component));
    this.emergency.hidden = this.#output.hidden = true;
    this.toolbar.append(this.#output);
    this.element = h(
      "main",
      { class: "live empty" },
      this.roster.element,
      h("div", { class: "middle" }, this.chart.canvas.element, this.#timeline.element),
      h("aside", { class: "world" }, this.#floor.element, this.#senses.element, this.#dialogue.element),
      h("div", { class: "welcome" }, h("h1", {}, "Nothing is running"), inStudio && h("p", {}, "Press Run in the editor, or open a log from its list of files.")),
    );
    breakpoints.addEventListener("change", () => steerable(this.#feed) && command("breakpoints", { breakpoints: breakpoints.list }));
    window.addEventListener("keydown", (event) => event.key === "Escape" && event.shiftKey && steerable(this.#feed) && this.#feed?.stop(), { capture: true });
  }

  /** Follows the server's present run. */
  connect() {
    const old = this.#feed;
    const feed = (this.#feed = new Feed());
    old?.socket.close();
    this.element.classList.add("empty");
    feed.addEventListener("change", () => {
      if (feed !== this.#feed) return;
      if (steerable(feed) && feed.latest) this.breakpoints.list = feed.latest.breakpoints ?? [];
      if (this.inStudio && !feed.connected && feed.latest?.mode !== "ended") void this.#explainLoss(feed);
      this.appear();
    });
  }

  /** Shows the last words of a program that has died. @param {Feed} feed */
  async #explainLoss(feed) {
    await new Promise((resolve) => setTimeout(resolve, 300));
    const output = await call("output").catch(() => "");
    if (output && feed === this.#feed) await showOutput("The behavior has stopped", output);
  }

  appear() {
    const feed = this.#feed;
    [this.emergency.hidden, this.#output.hidden] = [!steerable(feed), !feed || !this.inStudio];
    if (!feed?.setup || !feed.frame || this.element.hidden) return;
    const { setup, frame } = feed;
    document.title = `${setup.title} · Tactus`;
    this.element.classList.remove("empty");
    this.#controls.refresh(feed);
    this.chart.refresh(feed);
    this.roster.refresh(setup.machines, frame, this.chart.machine?.component ?? "");
    this.#timeline.refresh(feed, this.chart.machine?.component ?? "");
    this.#dialogue.refresh(feed.history, steerable(feed));
    this.#floor.element.hidden = this.#senses.element.hidden = !setup.floor || !frame.scene;
    if (!setup.floor || !frame.scene) return;
    this.#floor.refresh(setup.floor, frame.scene);
    this.#senses.refresh(setup.floor, frame.scene, feed.camera, frame.time);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    /** @type {Record<string, () => unknown>} */
    const actions = {
      " ": () => (steerable(this.#feed) ? this.#controls.toggle() : this.#timeline.toggle()),
      ".": () => this.#controls.steer("step"),
      n: () => this.#controls.steer("next"),
      b: () => this.chart.toggleBreakpoint(),
      "alt+arrowleft": () => this.chart.back(),
      "?": showHelp,
    };
    const key = (event.altKey ? "alt+" : "") + event.key.toLowerCase();
    const action = actions[key] ?? this.chart.canvas.shortcut(key);
    if (!action || typing(event) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }
}

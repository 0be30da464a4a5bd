import { choice, h, plainly, set } from "../dom.js";
import { ask } from "../notices.js";

/** @import {Hello} from "../types.js" */
/** @import {Session} from "./session.js" */

/** RunSettings are the robot, the world and the referee for the runs of this page. */
export class RunSettings {
  #common = { robot: "", world: "", seed: 1, faults: "", paused: false };
  /** @type {WeakMap<Session, string>} */ #tasks = new WeakMap();

  /** @param {Hello} hello */
  constructor(hello) {
    this.hello = hello;
  }

  /** Waiter and MyWaiter are judged as the built-in waiter is. @param {Session} session */
  #task(session) {
    return this.#tasks.get(session) ?? this.hello.tasks.find((task) => [task, `my${task}`].includes(session.doc.name.toLowerCase())) ?? "";
  }

  /** Has a copy judged as its original is. @param {Session} copy @param {Session} original */
  inherit(copy, original) {
    this.#tasks.set(copy, this.#task(original));
  }

  /** Returns the params to ask for. A built-in task starts its own behavior. @param {Session} session */
  #params(session) {
    return session.file.readOnly && this.hello.tasks.includes(session.doc.name.toLowerCase()) ? [] : session.doc.params;
  }

  /** Returns the request for a run. It asks first if told to, or if a param is new. @param {Session} session */
  async for(session, alwaysAsk = false, complaint = "") {
    const params = this.#params(session);
    if ((alwaysAsk || params.some(({ name }) => !Object.hasOwn(session.params, name))) && !(await this.#ask(session, complaint))) return undefined;
    session.params = Object.fromEntries(params.map(({ name }) => [name, session.params[name] ?? ""]));
    return { path: session.path, args: params.map(({ name }) => session.params[name]), settings: { ...this.#common, task: this.#task(session) } };
  }

  /** @param {Session} session @param {string} complaint */
  #ask(session, complaint) {
    const common = this.#common;
    const input = (/** @type {string} */ value, /** @type {(text: string) => unknown} */ store, /** @type {import("../dom.js").Attributes} */ more = {}) =>
      h("input", { value, spellcheck: "false", oninput: (event) => store(event.target.value.trim()), ...more });
    const offers = (/** @type {string} */ id, /** @type {string[]} */ names) => h("datalist", { id }, ...names.map((value) => h("option", { value })));
    const label = (/** @type {string} */ text, /** @type {Node[]} */ ...controls) => h("label", {}, text, ...controls);
    const paused = h("input", { type: "checkbox", checked: common.paused });
    const tasks = /** @type {[string, string][]} */ ([["", "any outcome, without a collision"], ...plainly(this.hello.tasks)]);
    const form = [
      complaint && h("p", { class: "problem error", role: "alert" }, complaint),
      ...this.#params(session).map(({ name, type }) =>
        label(`${name}: ${type}`, input(session.params[name] ?? "", (text) => (session.params[name] = text), { placeholder: type === "string" ? "text" : "a value in Go" })),
      ),
      label("Robot: a name, or a file in this folder", input(common.robot, (text) => (common.robot = text), { list: "robots", placeholder: "the task's own" }), offers("robots", this.hello.robots)),
      label("World: a name, random, or a file in this folder", input(common.world, (text) => (common.world = text), { list: "worlds", placeholder: "the task's own" }), offers("worlds", this.hello.worlds)),
      label("Seed", input(String(common.seed), (text) => (common.seed = Math.max(0, Math.round(Number(text)) || 0)), { type: "number", min: 0 })),
      label("Faults", input(common.faults, (text) => (common.faults = text), { placeholder: "none; or all, or a list" })),
      label("The referee's task", choice(tasks, this.#task(session), (task) => this.#tasks.set(session, task), "Task")),
      h("label", { class: "check" }, set(paused, { onchange: () => (common.paused = paused.checked) }), "Pause before the first step"),
    ];
    return ask(`Run ${session.doc.name}`, form, ["Run"]);
  }
}

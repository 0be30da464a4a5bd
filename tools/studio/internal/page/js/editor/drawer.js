import { fill, h, refill, set } from "../dom.js";
import { tool } from "../icons.js";
import { partOf } from "./board.js";

/** @import {Session} from "./session.js" */

const tokens = /(\/\/.*|(?<=^|\s)#.*)|("(?:\\.|[^"\\\n])*")|\b(func|return|type|struct|package|import|var|const|if|else|for|range)\b|(^[ \t-]*[\w$]+(?=:\s))/gm;

/** Shows Go or YAML, with comments, strings and keys told apart. @param {string} text */
export function listing(text) {
  const pre = h("pre", { class: "listing" });
  let end = 0;
  for (const match of text.length < 200_000 ? text.matchAll(tokens) : []) {
    pre.append(text.slice(end, match.index), h("span", { class: match[1] ? "comment" : match[2] ? "string" : "keyword" }, match[0]));
    end = match.index + match[0].length;
  }
  return set(pre, {}, [text.slice(end)]);
}

/** A Drawer lies below the canvas, with the problems, the spec's text and the generated code. */
export class Drawer {
  #tab = "";
  #tabs = h("div", { class: "tabs", role: "tablist" });
  #body = h("div", { class: "scroll" });
  /** @type {Session | undefined} */ #session;
  /** @type {WeakMap<Session, {path: string, code: string}>} */ #generated = new WeakMap();
  element = h("section", { class: "drawer" }, this.#tabs, this.#body);

  /** @param {(path: string, id: string) => unknown} goTo */
  constructor(goTo) {
    this.goTo = goTo;
  }

  /** @param {"Problems" | "Spec" | "Go" | ""} tab */
  turnTo(tab) {
    this.#tab = tab;
    if (this.#session) this.refresh(this.#session);
  }

  /** @param {Session} session @param {string} path @param {string} code */
  showCode(session, path, code) {
    this.#generated.set(session, { path, code });
    this.turnTo("Go");
  }

  /** @param {Session} session */
  refresh(session) {
    this.#session = session;
    const { checked } = session;
    const problems = session.problems.toSorted((a, b) => a.severity.localeCompare(b.severity)); // errors first
    const generated = this.#generated.get(session);
    const count = (/** @type {string} */ severity) => problems.filter((p) => p.severity === severity).length;
    const badges = ["error", "warning"].map((severity) => count(severity) > 0 && h("b", { class: `count ${severity}` }, String(count(severity))));
    const tab = (/** @type {"Problems" | "Spec" | "Go"} */ name) =>
      h("button", { role: "tab", "aria-selected": String(name === this.#tab), onclick: () => this.turnTo(name === this.#tab ? "" : name) }, name, ...(name === "Problems" ? badges : []));
    const status = !checked ? "Checking…" : this.#tab === "Go" && generated ? generated.path : (problems[0]?.message ?? "No problems");
    refill(this.#tabs, [this.#tab, count("error"), count("warning"), status], () => [
      ...[tab("Problems"), tab("Spec"), tab("Go")],
      h("span", { class: `verdict${checked && !problems.length ? " good" : ""}` }, status),
      this.#tab && tool("down", "Close the drawer", () => this.turnTo("")),
    ]);
    this.element.dataset.tab = this.#tab;
    if (this.#tab === "Problems") refill(this.#body, problems, () => this.#problems(session, problems));
    else if (this.#tab === "Spec") refill(this.#body, session.text, () => [listing(session.text)]);
    else if (this.#tab) refill(this.#body, [generated], () => [generated ? listing(generated.code) : h("p", { class: "quiet" }, "Press Generate to see the Go code.")]);
    else refill(this.#body, null, () => []);
  }

  /** @param {Session} session @param {import("../types.js").Problem[]} problems */
  #problems(session, problems) {
    const rows = problems.slice(0, 500).map((problem) => {
      const own = problem.file === session.path;
      const row = h("button", { class: `problem ${problem.severity}`, onclick: () => this.goTo(problem.file, own ? partOf(session.doc, problem) : "") });
      fill(row, h("span", {}, problem.message), h("small", {}, [own ? problem.state : problem.file, problem.line && `line ${problem.line}`].filter(Boolean).join(", ")));
      return row;
    });
    return rows.length ? rows : [h("p", { class: "quiet" }, "The checker has found nothing.")];
  }
}

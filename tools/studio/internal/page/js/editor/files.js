import { call } from "../api.js";
import { h, refill } from "../dom.js";
import { icon, tool } from "../icons.js";
import { ask } from "../notices.js";

/** Returns a spec's file name without its extension. @param {string} path */
export const stem = (path) => path.replace(/.*[/:]/, "").replace(/\.fsm\.ya?ml$/i, "");

/** Files lists the folder's specs and logs, and the built-in specs. */
export class Files {
  /** @type {{specs: string[], logs: string[], builtins: string[], cut?: boolean}} */
  listing = { specs: [], logs: [], builtins: [] };
  #list = h("div", { class: "scroll" });
  /** @type {boolean | undefined} whether the user has unfolded the built-in specs */ #unfolded;

  /** @param {string} folder @param {{open: (path: string) => unknown, create: () => unknown, replay: (path: string) => unknown}} actions */
  constructor(folder, actions) {
    this.actions = actions;
    this.element = h("section", { class: "files" }, h("h3", {}, h("span", { title: folder }, folder.replace(/.*[/\\](?=.)/, "")), tool("plus", "New behavior", actions.create)), this.#list);
  }

  async load() {
    this.listing = await call("list");
  }

  /** @param {string} current @param {string[]} unsaved */
  refresh(current, unsaved) {
    const { specs, logs, builtins, cut } = this.listing;
    const own = [...new Set([...specs, ...unsaved])].sort();
    const entry = (/** @type {string} */ path) => {
      const folder = path.replace(/^builtin:.*|\/?[^/]*$/, "");
      return h(
        "button",
        { class: "file", title: path, "aria-current": String(path === current), onclick: () => this.actions.open(path) },
        icon("state"),
        h("span", {}, stem(path)),
        folder !== stem(path) && h("small", {}, folder),
        unsaved.includes(path) && h("i", { class: "unsaved", title: "Not saved" }),
      );
    };
    const fold = () => (this.#unfolded = !this.#list.querySelector("details")?.open);
    refill(this.#list, [this.listing, current, unsaved], () => [
      ...own.map(entry),
      ...logs.map((path) => h("button", { class: "file", title: `Open the log ${path}`, onclick: () => this.actions.replay(path) }, icon("log"), h("span", {}, path))),
      cut && h("p", { class: "quiet" }, "The folder is too large to list in full."),
      h("details", { open: this.#unfolded ?? (current.startsWith("builtin:") || !own.length) }, h("summary", { onclick: fold }, "Built in"), ...builtins.map(entry)),
    ]);
  }
}

/** Asks for a new behavior's name and file. @param {string} title @param {string} suggested */
export async function askForSpec(title, suggested) {
  const fileFor = (/** @type {string} */ name) => name.toLowerCase().replace(/.+/, "$&/$&.fsm.yaml");
  const path = h("input", { value: fileFor(suggested), "aria-label": "File", spellcheck: "false" });
  /** @type {HTMLInputElement} */
  const name = h("input", { value: suggested, "aria-label": "Name", placeholder: "FetchDrink", spellcheck: "false", oninput: () => (path.value = fileFor(goName(name.value))) });
  if (!(await ask(title, [h("label", {}, "Name", name), h("label", {}, "File", path)], ["Create"]))) return undefined;
  if (!/^\p{Lu}/u.test(goName(name.value))) throw new Error("A behavior's name starts with a letter.");
  return { name: goName(name.value), path: path.value.trim().replaceAll("\\", "/") };
}

/** @param {string} words */
const goName = (words) => words.normalize().replace(/(?:^|[^\p{L}\d]+)([\p{L}\d]?)/gu, (_, first) => first.toUpperCase());

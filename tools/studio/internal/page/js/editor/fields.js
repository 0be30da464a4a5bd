// The inspector's building blocks. A field's data-key says which problems belong under it.
import { h, set } from "../dom.js";
import { tool } from "../icons.js";
import { setUse, unique } from "./changes.js";
import { completer } from "./complete.js";

/** @import {Child} from "../dom.js" */
/** @import {Decl, Doc} from "../types.js" */
/** @import {Session} from "./session.js" */
/** @typedef {(doc: Doc, text: string) => void} Store */

/** @param {string} label @param {string} key @param {Child[]} controls */
export const field = (label, key, ...controls) => h("div", { class: "field", "data-key": key }, h("span", { class: "caption" }, label), ...controls);

/** @param {string} title @param {string} key @param {Child} action @param {Child[]} content */
export const section = (title, key, action, ...content) => h("section", { "data-key": key }, h("h3", {}, title, action), ...content);

/** Makes a field that changes the document as one types. @param {Session} session @param {string} label @param {string} value @param {Store} store */
export function textInput(session, label, value, store, placeholder = "") {
  const input = h("input", { value, "aria-label": label, placeholder, spellcheck: "false" });
  return stored(session, input, label, store);
}

/** @param {Session} session @param {string} label @param {string} value @param {Store} store */
export const textArea = (session, label, value, store, placeholder = "") =>
  stored(session, h("textarea", { "aria-label": label, placeholder, rows: Math.min(value.split("\n").length, 8) }, value), label, store);

/** @template {HTMLInputElement | HTMLTextAreaElement} E @param {Session} session @param {E} input @param {string} label @param {Store} store */
const stored = (session, input, label, store) =>
  set(input, {
    oninput: () => {
      const text = input.value.trim();
      session.change((doc) => void store(doc, text), label);
    },
  });

/** Makes a field that renames something when it is left, with all references. @param {Session} session @param {string} kind @param {string} name */
export function nameInput(session, kind, name, label = "Name") {
  const input = h("input", { class: "name", value: name, "aria-label": label, spellcheck: "false" });
  const rename = () =>
    session.rename(kind, name, input.value.trim()).catch((error) => {
      input.value = name;
      throw error;
    });
  return set(input, { onchange: rename, onkeydown: ({ key }) => key === "Enter" && input.blur() });
}

/**
 * Makes a field for Go. A component whose method is completed gets listed in the state.
 * @param {Session} session @param {number} state -1 for the machine @param {string} label @param {string} key
 * @param {string} value @param {Store} store
 */
export function codeField(session, state, label, key, value, store, placeholder = "") {
  const area = set(textArea(session, label, value, store, placeholder), { class: "code", spellcheck: "false" });
  const popup = completer(area, session, state, key === "when", ({ use, modulates }) => {
    const listed = session.doc.states[state];
    if (!use || !listed || listed.drives.includes(use) || (!modulates && session.doc.reads.includes(use))) return;
    session.change((doc) => setUse(doc, state, use, modulates ? "drives" : "reads"), label);
  });
  return field(label, key, h("div", { class: "completed" }, area, popup));
}

/**
 * Makes a section of names with Go types.
 * @param {Session} session @param {string} title @param {"param" | "var"} kind @param {(doc: Doc) => Decl[]} list
 */
export function declarations(session, title, kind, list) {
  const add = () =>
    session.change((doc) => {
      const taken = [...doc.params, ...doc.vars, ...doc.uses, ...list(doc)].map(({ name }) => name);
      list(doc).push({ name: unique(kind === "var" ? "count" : "object", taken), type: kind === "var" ? "int" : "string" });
    });
  const rows = list(session.doc).map(({ name, type }, i) =>
    h(
      "div",
      { class: "row" },
      nameInput(session, kind, name, `Name of ${name}`),
      textInput(session, `Type of ${name}`, type, (doc, text) => (list(doc)[i].type = text)),
      tool("close", `Remove ${name}`, () => session.change((doc) => void list(doc).splice(i, 1))),
    ),
  );
  return section(title, `${kind}s`, tool("plus", `Add a ${kind}`, add), ...rows);
}

/** Lists what an import has left to be done. @param {Session} session @param {(doc: Doc) => {todo?: string[]}} owner */
export function todos(session, owner) {
  const rows = (owner(session.doc).todo ?? []).map((text, i) =>
    h("div", { class: "row todo" }, h("span", {}, text), tool("close", "Mark as done", () => session.change((doc) => void owner(doc).todo?.splice(i, 1)))),
  );
  return rows.length > 0 && section("To do", "", null, ...rows);
}

import { h } from "../dom.js";
import { button } from "../icons.js";
import { setUse } from "./changes.js";
import { codeField, declarations, field, nameInput, section, textArea, todos } from "./fields.js";
import { transitionList } from "./transition-form.js";

/** @import {Doc} from "../types.js" */
/** @import {Session} from "./session.js" */

/** @param {Session} session @param {number} index */
export function stateForm(session, index) {
  const mine = (/** @type {Doc} */ doc) => doc.states[index];
  const state = mine(session.doc);
  const action = (/** @type {string} */ label, /** @type {"entry" | "step" | "exit"} */ key, /** @type {string} */ placeholder) =>
    codeField(session, index, label, key, state[key], (doc, text) => (mine(doc)[key] = text), placeholder);
  const makeInitial = () => session.change((doc) => void (doc.initial = mine(doc).name));
  return [
    h("h2", {}, "State", state.name === session.doc.initial ? h("small", { class: "initial" }, "initial") : button("", "Make initial", makeInitial, { kind: "link", keys: "I" })),
    field("Name", "name", nameInput(session, "state", state.name)),
    todos(session, mine),
    section("Components", "reads drives", null, h("div", { class: "uses" }, ...useRows(session, index))),
    action("Entry", "entry", "once, on entering"),
    action("Step", "step", "each step without a transition"),
    action("Exit", "exit", "once, on leaving"),
    transitionList(session, index),
    declarations(session, "Vars of this state", "var", (doc) => mine(doc).vars),
    field("Comment", "doc", textArea(session, "Comment", state.doc, (doc, text) => (mine(doc).doc = text))),
  ];
}

/** @param {Session} session @param {number} index */
export function useRows(session, index) {
  const { reads, drives } = session.doc.states[index];
  const names = new Set([...session.doc.uses.map(({ name }) => name), ...reads, ...drives]);
  if (!names.size) return [h("p", { class: "quiet" }, "Drag one from the palette onto the state.")];
  return [...names].map((use) => {
    const now = drives.includes(use) ? "drives" : reads.includes(use) ? "reads" : "";
    const switches = /** @type {const} */ (["reads", "drives"]).map((how) =>
      h(
        "button",
        { class: how, "aria-label": `${how} ${use}`, "aria-pressed": String(how === now), onclick: () => session.change((doc) => setUse(doc, index, use, how === now ? "" : how)) },
        how,
      ),
    );
    return h("div", { class: `row use${now ? "" : " quiet"}` }, h("span", { title: session.component(use)?.type }, use), ...switches);
  });
}

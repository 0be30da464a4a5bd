import { choice, h, plainly, set } from "../dom.js";
import { tool } from "../icons.js";
import { removeUse, unique } from "./changes.js";
import { declarations, field, nameInput, section, textArea, textInput, todos } from "./fields.js";
import { transitionList } from "./transition-form.js";

/** @import {Session} from "./session.js" */

/** @param {Session} session */
export function machineForm(session) {
  const { doc } = session;
  const number = (/** @type {string} */ label, /** @type {"rate" | "priority"} */ key, /** @type {string} */ placeholder) => {
    const input = textInput(session, label, String(doc[key] ?? ""), (doc, text) => (doc[key] = text ? (key === "rate" ? Number(text) : Math.round(Number(text))) : null), placeholder);
    return field(label, key, set(input, { type: "number", step: "any" }));
  };
  return [
    h("h2", {}, "Machine"),
    field("Name", "name", set(textInput(session, "Machine's name", doc.name, (doc, text) => (doc.name = text)), { class: "name" })),
    field("Comment", "doc", textArea(session, "Comment", doc.doc, (doc, text) => (doc.doc = text))),
    h("div", { class: "row top" }, number("Rate, in Hz", "rate", "10"), number("Priority", "priority", "its driver's")),
    todos(session, (doc) => doc),
    section("Components", "uses reads", null, ...doc.uses.map((_, i) => useRow(session, i)), !doc.uses.length && h("p", { class: "quiet" }, "Add them from the palette.")),
    h("datalist", { id: "component-types" }),
    transitionList(session, -1),
    declarations(session, "Params", "param", (doc) => doc.params),
    declarations(session, "Vars", "var", (doc) => doc.vars),
    results(session),
    field("Imports", "imports", textArea(session, "Imports", doc.imports.join("\n"), (doc, text) => (doc.imports = text.split(/\s*\n\s*/).filter(Boolean)), "a path a line")),
  ];
}

/** @param {Session} session @param {number} i */
function useRow(session, i) {
  const { name, type } = session.doc.uses[i];
  const always = session.doc.reads.includes(name);
  const toggle = () => session.change((doc) => void (doc.reads = always ? doc.reads.filter((other) => other !== name) : [...doc.reads, name]));
  /** @type {import("./fields.js").Store} */
  const retype = (doc, text) => {
    doc.uses[i].type = text;
    const needed = session.catalog?.find((component) => component.type === text)?.import;
    if (needed && !doc.imports.includes(needed)) doc.imports.push(needed);
  };
  return h(
    "div",
    { class: "card" },
    h(
      "div",
      { class: "row use" },
      nameInput(session, "use", name, `Name of ${name}`),
      h("button", { class: "reads", title: "Read it in every state", "aria-pressed": String(always), onclick: toggle }, "always read"),
      tool("close", `Remove ${name}`, () => session.change((doc) => removeUse(doc, name, session.component(name)?.import))),
    ),
    set(textInput(session, `Type of ${name}`, type, retype), { class: "type", list: "component-types" }),
  );
}

/** @param {Session} session */
function results(session) {
  const variables = [...session.doc.params, ...session.doc.vars].map(({ name }) => name);
  const add = () => session.change((doc) => void doc.results.push({ name: unique("Result", doc.results.map(({ name }) => name)), var: variables.at(-1) ?? "" }));
  const rows = session.doc.results.map((result, i) =>
    h(
      "div",
      { class: "row" },
      textInput(session, `Method ${i + 1}`, result.name, (doc, text) => (doc.results[i].name = text)),
      choice(plainly(variables), result.var, (name) => session.change((doc) => void (doc.results[i].var = name)), `Var of ${result.name}`),
      tool("close", `Remove ${result.name}`, () => session.change((doc) => void doc.results.splice(i, 1))),
    ),
  );
  return section("Results", "results", tool("plus", "Add a result", add), ...rows);
}

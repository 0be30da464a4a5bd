import { choice, h, plainly } from "../dom.js";
import { edgeId, parseId, PREVIOUS, transitionsOf, triggers, why } from "../drawing/graph.js";
import { tool } from "../icons.js";
import { addTransition, reorder, targets } from "./changes.js";
import { codeField, field, section, textInput, todos } from "./fields.js";

/** @import {Doc, Trigger} from "../types.js" */
/** @import {Session} from "./session.js" */

/** @type {[Trigger | "", string][]} */
const kinds = [["", "none"], ["after", "after a time"], ["event", "an event"], ["outcome", "a child's outcome"], ["fault", "a fault"], ["overruled", "loss of control"]];

/** Lists what a trigger can name, or nothing if that is free text. @param {Session} session @param {number} owner @param {string} trigger */
function subjects(session, owner, trigger) {
  const state = session.doc.states[owner];
  const uses = state ? [...state.drives, ...state.reads, ...session.doc.reads] : session.doc.uses.map(({ name }) => name);
  const outcomes = uses.flatMap((use) => session.component(use)?.outcomes.map((outcome) => `${use}.${outcome}`) ?? []);
  return { outcome: outcomes, fault: ["any", ...uses], overruled: state?.drives ?? uses }[trigger] ?? [];
}

/** @param {Session} session @param {string} id */
export function transitionForm(session, id) {
  const { owner, index } = parseId(id);
  const mine = (/** @type {Doc} */ doc) => transitionsOf(doc, owner)[index];
  const transition = mine(session.doc);
  const trigger = triggers.find((key) => transition[key] !== undefined);
  const options = subjects(session, owner, trigger ?? "");

  const setTrigger = (/** @type {string} */ kind) =>
    session.change((doc) => {
      const key = triggers.find((key) => key === kind);
      const free = subjects(session, owner, kind).find((subject) => key && !transitionsOf(doc, owner).some((t) => t[key] === subject));
      for (const other of triggers) delete mine(doc)[other];
      if (key) mine(doc)[key] = free ?? (key === "after" ? "10s" : key === "event" ? "go" : "");
    });
  const value =
    trigger &&
    (options.length
      ? choice(plainly(options), transition[trigger] ?? "", (text) => session.change((doc) => void (mine(doc)[trigger] = text)), "Trigger's value")
      : textInput(session, "Trigger's value", transition[trigger] ?? "", (doc, text) => (mine(doc)[trigger] = text), trigger === "after" ? "30s, 2m" : ""));
  const optional = (/** @type {"when" | "do"} */ key) => (/** @type {Doc} */ doc, /** @type {string} */ text) => {
    if (text) mine(doc)[key] = text;
    else delete mine(doc)[key];
  };
  const goals = /** @type {[string, string][]} */ ([...plainly(targets(session.doc)), [PREVIOUS, "↩ the state that was left"]]);
  return [
    h("h2", {}, "Transition", h("small", {}, `from ${session.doc.states[owner]?.name ?? "any state"}`)),
    todos(session, mine),
    field("To", "to", choice(goals, transition.to, (to) => session.change((doc) => void (mine(doc).to = to)), "To")),
    field("Trigger", trigger ?? "", h("div", { class: "row" }, choice(kinds, trigger ?? "", setTrigger, "Trigger"), value)),
    codeField(session, owner, "Guard", "when", transition.when ?? "", optional("when"), "a condition in Go"),
    codeField(session, owner, "Do", "do", transition.do ?? "", optional("do"), "statements in Go"),
    transitionList(session, owner, id),
  ];
}

/** Lists the transitions of a state, or of the machine, in the order tried. @param {Session} session @param {number} owner */
export function transitionList(session, owner, selected = "") {
  const rows = transitionsOf(session.doc, owner).map((transition, index) => {
    const id = edgeId(owner, index);
    const move = (/** @type {-1 | 1} */ by) => () => session.change((doc) => (reorder(doc, id, by).length && selected ? [edgeId(owner, index + by)] : undefined));
    return h(
      "div",
      { class: `row transition${id === selected ? " selected" : ""}` },
      h("button", { class: "summary", onclick: () => session.select([id]) }, h("b", {}, `${index + 1}  → ${transition.to}`), h("span", { "data-why": id }, why(transition))),
      tool("up", "Try earlier", move(-1), "Alt ↑"),
      tool("down", "Try later", move(1), "Alt ↓"),
    );
  });
  const add = () => session.change((doc) => addTransition(doc, owner, doc.outcomes[0] ?? targets(doc).at(-1) ?? PREVIOUS));
  return section(owner < 0 ? "From any state" : "Transitions, in the order tried", "", tool("plus", "Add a transition", add), ...rows);
}

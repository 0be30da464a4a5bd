// Completes names and components' methods in guards and actions.
import { fill, h } from "../dom.js";

/** @import {Session} from "./session.js" */
/** @typedef {{text: string, detail: string, doc: string, use?: string, modulates?: boolean}} Suggestion */

/**
 * @param {Session} session @param {number} state -1 for the machine @param {boolean} guard
 * @param {string} owner the name before the dot, or ""
 * @returns {Suggestion[]}
 */
function suggestions(session, state, guard, owner) {
  const { doc } = session;
  if (!owner) {
    const variables = [...doc.params, ...doc.vars, ...(doc.states[state]?.vars ?? [])];
    return [
      ...doc.uses.map(({ name, type }) => ({ text: `${name}.`, detail: type, doc: session.component(name)?.doc.split("\n\n")[0] ?? "" })),
      ...variables.map(({ name, type }) => ({ text: name, detail: type, doc: "" })),
    ];
  }
  const { modulations = [], results = [] } = session.component(owner) ?? {};
  return [...(guard ? [] : modulations), ...results].map((method) => ({
    text: method.name + (method.signature.startsWith("()") ? "()" : "("),
    detail: method.signature,
    doc: method.doc,
    use: owner,
    modulates: modulations.includes(method),
  }));
}

/**
 * Gives a field a list of completions, and returns that, to be put below it.
 * @param {HTMLTextAreaElement} field @param {Session} session @param {number} state @param {boolean} guard
 * @param {(chosen: Suggestion) => void} accepted
 */
export function completer(field, session, state, guard, accepted) {
  const popup = h("div", { class: "completions", role: "listbox", hidden: true });
  /** @type {Suggestion[]} */
  let offered = [];
  let [chosen, typed] = [0, ""];

  const draw = () => {
    const rows = offered.map((s, i) =>
      h(
        "div",
        { role: "option", "aria-selected": String(i === chosen), onpointerdown: (event) => (event.preventDefault(), accept(s)) },
        h("b", { class: s.modulates ? "modulation" : "" }, s.text.replace(/\W+$/, "")),
        h("span", {}, s.detail),
      ),
    );
    popup.hidden = !offered.length;
    fill(popup, h("div", { class: "rows" }, ...rows), offered[chosen]?.doc && h("p", {}, offered[chosen].doc));
    rows[chosen]?.scrollIntoView({ block: "nearest" });
  };
  const offer = (asked = false) => {
    const before = field.value.slice(0, field.selectionStart);
    const [, owner = "", word = ""] = /(?:([\p{L}\d_]+)\.)?([\p{L}\d_]*)$/u.exec(before) ?? [];
    const inString = before.replace(/\\./g, "").split('"').length % 2 === 0;
    const all = !inString && (owner || word || asked) ? suggestions(session, state, guard, owner) : [];
    [offered, chosen, typed] = [all.filter(({ text }) => text.toLowerCase().startsWith(word.toLowerCase()) && text !== word), 0, word];
    draw();
  };
  const close = () => ((offered = []), draw());
  const accept = (/** @type {Suggestion} */ s) => {
    field.setRangeText(s.text, field.selectionStart - typed.length, field.selectionStart, "end");
    field.dispatchEvent(new Event("input"));
    accepted(s);
  };

  field.addEventListener("input", () => offer());
  field.addEventListener("blur", close);
  field.addEventListener("keydown", (event) => {
    const turn = (/** @type {number} */ by) => () => ((chosen = (chosen + by + offered.length) % offered.length), draw());
    const take = () => accept(offered[chosen]);
    const open = offered.length && !event.ctrlKey && !event.metaKey;
    const action = event.ctrlKey && event.key === " " ? () => offer(true) : open && { ArrowDown: turn(1), ArrowUp: turn(-1), Enter: take, Tab: take, Escape: close }[event.key];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  });
  return popup;
}

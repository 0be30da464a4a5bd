import { fill, h, refill } from "../dom.js";
import { parseId, transitionsOf, why } from "../drawing/graph.js";
import { button } from "../icons.js";
import { partOf } from "./board.js";
import { remove } from "./changes.js";
import { field, nameInput } from "./fields.js";
import { machineForm } from "./machine-form.js";
import { stateForm, useRows } from "./state-form.js";
import { transitionForm } from "./transition-form.js";

/** @import {Session} from "./session.js" */

/** An Inspector edits what is selected, or else the machine as a whole. */
export class Inspector {
  #form = h("fieldset");
  #showing = "";
  element = h("aside", { class: "inspector", "aria-label": "Inspector" }, this.#form);

  /** Builds the form anew, and leaves the caret where it was. @param {Session} session */
  show(session) {
    const focused = this.#form.contains(document.activeElement) ? document.activeElement : null;
    const caret = focused instanceof HTMLTextAreaElement || focused instanceof HTMLInputElement ? focused.selectionStart : null;
    const showing = session.path + session.selection.join();
    const scrolled = showing === this.#showing ? this.element.scrollTop : 0;
    fill(this.#form, ...form(session));
    this.#form.disabled = session.file.readOnly;
    this.element.scrollTop = scrolled;
    if (showing === this.#showing) this.focus(focused?.getAttribute("aria-label") ?? "", caret);
    this.#showing = showing;
    this.refresh(session);
  }

  /** @param {string} label @param {number | null} caret */
  focus(label, caret = null) {
    const control = this.#form.querySelector(`[aria-label="${CSS.escape(label)}"]`);
    if (control instanceof HTMLElement) control.focus();
    if (caret !== null && (control instanceof HTMLTextAreaElement || control instanceof HTMLInputElement)) control.setSelectionRange(caret, caret);
  }

  /** Brings up to date what typing and the checker can change, without touching the fields. @param {Session} session */
  refresh(session) {
    const { doc, selection } = session;
    const [id = ""] = selection;
    const uses = this.#form.querySelector(".uses");
    const state = id[0] === "s" ? doc.states[parseId(id).owner] : undefined;
    if (uses && state) refill(uses, [state.reads, state.drives], () => useRows(session, parseId(id).owner));
    const offers = this.#form.querySelector("#component-types");
    const types = session.catalog?.map(({ type }) => type) ?? [];
    if (offers) refill(offers, types, () => types.map((value) => h("option", { value })));
    const imports = this.#form.querySelector('[aria-label="Imports"]');
    if (imports instanceof HTMLTextAreaElement && imports !== document.activeElement) imports.value = doc.imports.join("\n");
    for (const summary of this.#form.querySelectorAll("[data-why]")) {
      const { owner, index } = parseId(summary.getAttribute("data-why") ?? "");
      const text = why(transitionsOf(doc, owner)[index]);
      if (summary.textContent !== text) summary.textContent = text;
    }
    for (const old of this.#form.querySelectorAll(".problem")) old.remove();
    for (const problem of selection.length > 1 ? [] : session.problems) {
      if (problem.file !== session.path || partOf(doc, problem) !== (id === "any" ? "" : id) || problem.key === "todo") continue;
      const note = h("p", { class: `problem ${problem.severity}` }, problem.message);
      const place = problem.key && this.#form.querySelector(`[data-key~="${CSS.escape(problem.key)}"]`);
      (place || this.#form).append(note); // below the fields, so that none moves as one types
    }
  }
}

/** @param {Session} session */
function form(session) {
  const { doc, selection } = session;
  const [id = ""] = selection;
  const { kind, owner } = parseId(id);
  const erase = button("close", "Delete", () => session.change((doc) => remove(doc, selection)), { kind: "danger", keys: "Delete" });
  if (selection.length > 1) return [h("h2", {}, `${selection.length} selected`), h("p", { class: "quiet" }, "Drag them together, or copy them with Ctrl C."), erase];
  if (kind === "s") return [...stateForm(session, owner), erase];
  if (kind === "t") return [...transitionForm(session, id), erase];
  if (kind === "o") return [h("h2", {}, "Outcome"), field("Name", "outcomes", nameInput(session, "outcome", doc.outcomes[owner])), erase];
  return machineForm(session);
}

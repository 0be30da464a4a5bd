import { h } from "../dom.js";
import { parseId, parts, transitionsOf, why } from "../drawing/graph.js";

/** @import {Doc} from "../types.js" */
/** @import {Board} from "./board.js" */

/** Returns the parts whose names, components or code hold a text, those named so first. @param {Doc} doc @param {string} text */
function find(doc, text) {
  const holds = (/** @type {(string | undefined)[]} */ texts) => texts.join("\n").toLowerCase().includes(text.toLowerCase());
  const named = parts(doc).filter(({ name, index }) => index < 0 && holds([name]));
  const others = parts(doc).filter(({ id }) => {
    const { kind, owner, index } = parseId(id);
    const [state, transition] = [doc.states[owner], transitionsOf(doc, owner)[index]];
    return kind === "t" ? holds([why(transition), transition.do]) : kind === "s" && holds([state.doc, state.entry, state.step, state.exit, ...state.reads, ...state.drives]);
  });
  return [...new Set([...named, ...others].map(({ id }) => id))];
}

/** Makes the search box. Matches stand out as one types, and Enter goes from one to the next. @param {Board} board */
export function searchBox(board) {
  const count = h("small");
  const input = h("input", { type: "search", placeholder: "Search", "aria-label": "Search the drawing" });
  let [found, at] = [/** @type {string[]} */ ([]), -1];
  const refresh = () => {
    const text = input.value.trim();
    found = text && board.session ? find(board.session.doc, text) : [];
    board.canvas.mark("found", found);
    board.canvas.frame.classList.toggle("searching", !!text);
    count.textContent = text && (at >= 0 && at < found.length ? `${at + 1} of ${found.length}` : String(found.length));
  };
  input.addEventListener("input", () => ((at = -1), refresh()));
  input.addEventListener("keydown", ({ key, shiftKey }) => {
    if (key === "Escape") input.value = "";
    if (key === "Enter" && found.length) {
      at = (shiftKey ? Math.max(at, 0) - 1 + found.length : at + 1) % found.length;
      board.session?.select([found[at]]);
      board.canvas.reveal(found[at]);
    }
    refresh();
  });
  return { element: h("div", { class: "floating search" }, input, count), focus: () => input.select(), refresh };
}

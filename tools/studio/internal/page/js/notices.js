// Toasts and dialogs.
import { h } from "./dom.js";
import { button } from "./icons.js";

const toasts = h("div", { class: "toasts", role: "status" });

/** Shows a message for a while, or until it is clicked. @param {string} text @param {"good" | "bad" | ""} [kind] */
export function toast(text, kind = "") {
  /** @type {HTMLElement} */
  const note = h("div", { class: `toast ${kind}`, onclick: () => note.remove() }, text);
  document.body.append(toasts);
  toasts.replaceChildren(...[...toasts.children].filter((other) => other.textContent !== text).slice(-2), note);
  setTimeout(() => note.remove(), kind === "bad" ? 9000 : 4000);
}

/** @param {unknown} error */
export const complain = (error) => toast(error instanceof Error ? error.message : String(error), "bad");

/**
 * Shows a dialog, and returns the answer that was chosen, or "". Enter chooses the first.
 * @param {string} title @param {import("./dom.js").Child[]} content @param {string[]} answers
 * @returns {Promise<string>}
 */
export function ask(title, content, answers) {
  const dialog = h("dialog", { "aria-label": title });
  const buttons = answers.map((answer, i) => button("", answer, () => dialog.close(answer), { kind: i === 0 ? "primary" : "" }));
  const cancel = button("", answers.length ? "Cancel" : "Close", () => dialog.close(""));
  dialog.append(h("h2", {}, title), h("div", { class: "content" }, ...content), h("footer", {}, cancel, ...buttons.toReversed()));
  dialog.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !(event.target instanceof HTMLButtonElement)) {
      event.preventDefault();
      dialog.close(answers[0] ?? "");
    }
  });
  document.body.append(dialog);
  dialog.showModal();
  (dialog.querySelector("input") ?? buttons[0] ?? cancel).focus(); // and not the content, if that scrolls
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue);
    }),
  );
}

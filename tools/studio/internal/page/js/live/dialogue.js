import { h, refill } from "../dom.js";
import { tool } from "../icons.js";
import { command } from "./feed.js";

/** A Dialogue shows what was said and heard, with a box to answer in. */
export class Dialogue {
  #lines = h("div", { class: "scroll lines" });
  #input = h("input", { placeholder: "Answer the robot", "aria-label": "Answer", maxlength: 300, onkeydown: ({ key }) => key === "Enter" && this.#send() });
  #box = h("div", { class: "row" }, this.#input, tool("send", "Send the answer", () => this.#send()));
  element = h("section", { class: "dialogue" }, h("h3", {}, "Dialogue"), this.#lines, this.#box);

  async #send() {
    const text = this.#input.value.trim();
    if (text) await command("answer", { text });
    this.#input.value = "";
  }

  /** @param {import("../types.js").RunEvent[]} history @param {boolean} open to answers */
  refresh(history, open) {
    const spoken = history.filter(({ kind }) => kind === "said" || kind === "heard").slice(-40);
    const lines = () => (spoken.length ? spoken.map(({ kind, text }) => h("p", { class: kind }, text)) : [h("p", { class: "quiet" }, "Nothing has been said.")]);
    if (refill(this.#lines, spoken, lines)) this.#lines.scrollTop = this.#lines.scrollHeight;
    this.#box.hidden = !open;
  }
}

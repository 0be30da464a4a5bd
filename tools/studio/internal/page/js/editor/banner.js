// Says so above the canvas when a spec has changed on disk, is gone, or cannot be edited.
import { call } from "../api.js";
import { h } from "../dom.js";
import { button } from "../icons.js";
import { ask, toast } from "../notices.js";
import { listing } from "./drawer.js";

/** @import {Session} from "./session.js" */

/** @param {Session} session @param {() => unknown} copy @param {() => unknown} close @returns {import("../dom.js").Child[]} */
export function banner(session, copy, close) {
  const { unreadable, readOnly } = session.file;
  if (session.deleted) {
    const choices = [!unreadable && button("", "Save it again", () => session.save()), button("", "Discard it", close)];
    return [h("div", { class: "banner warning", role: "alert" }, h("span", {}, `${session.path} has been deleted or moved.`), ...choices)];
  }
  if (unreadable) return [h("div", { class: "banner bad", role: "alert" }, h("span", {}, `${unreadable}\nMend this in a text editor; the drawing will follow.`))];
  if (readOnly) return [h("div", { class: "banner" }, h("span", {}, "This behavior is built in."), button("", "Edit a copy", copy))];
  if (!session.conflict) return [];
  return [
    h(
      "div",
      { class: "banner warning", role: "alert" },
      h("span", {}, `${session.path} has changed on disk, and you have changes here. Whichever you choose, the other is kept in a file beside it.`),
      button("", "Compare", () => compare(session)),
      button("", "Keep mine", () => keepMine(session)),
      button("", "Take the disk's", () => takeTheirs(session)),
    ),
  ];
}

/** @param {Session} session */
async function keepMine(session) {
  const kept = await session.save(true);
  toast(kept ? `Saved. The disk's version is now ${kept}.` : "Saved.", "good");
}

/** @param {Session} session */
async function takeTheirs(session) {
  const kept = await call("keep", session.draft);
  await session.reload();
  toast(`Your version is kept as ${kept}.`, "good");
}

/** @param {Session} session */
async function compare(session) {
  const [theirs] = await Promise.all([call("open", { path: session.path }), session.check()]);
  const side = (/** @type {string} */ title, /** @type {string} */ text, /** @type {string} */ other) => {
    const shared = new Set(other.split("\n"));
    const lines = text.split("\n").map((line) => h("div", { class: shared.has(line) ? "" : "differs" }, listing(line || " ")));
    return h("section", {}, h("h3", {}, title), h("div", { class: "scroll" }, ...lines));
  };
  const sides = h("div", { class: "compare" }, side("Yours", session.text, theirs.text), side("On disk", theirs.text, session.text));
  const answer = await ask("Two versions", [sides], ["Keep mine", "Take the disk's"]);
  if (answer) await (answer === "Keep mine" ? keepMine : takeTheirs)(session);
}

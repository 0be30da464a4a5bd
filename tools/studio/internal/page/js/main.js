// The page's frame: the editor and the live view, one at a time.
import { call, Refusal } from "./api.js";
import { Breakpoints } from "./breakpoints.js";
import { h, set } from "./dom.js";
import { Editor } from "./editor/editor.js";
import { showHelp } from "./help.js";
import { tool } from "./icons.js";
import { Live } from "./live/live.js";
import { complain } from "./notices.js";

window.addEventListener("unhandledrejection", (event) => {
  if (event.reason instanceof Refusal) event.preventDefault(); // it is no fault of the page's
  complain(event.reason);
});

/** @type {import("./types.js").Hello} */
const hello = await call("hello");
const breakpoints = new Breakpoints();
const live = new Live(breakpoints, hello.editor);
const editor = hello.editor ? new Editor(hello, breakpoints, watch) : undefined;
const views = new Map(/** @type {[string, Editor | Live][]} */ ([...(editor ? [["Edit", editor]] : []), ["Live", live]]));
const tabs = [...views.keys()].map((name) => h("button", { role: "tab", onclick: () => show(name) }, name));

/** @param {string} name */
function show(name) {
  for (const tab of tabs) set(tab, { "aria-selected": String(tab.textContent === name) });
  for (const [other, view] of views) view.element.hidden = view.toolbar.hidden = other !== name;
  views.get(name)?.appear();
}

/** Turns to a run that has just begun. */
function watch() {
  live.connect();
  show("Live");
}

function switchTheme() {
  const style = document.documentElement.style;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
}

document.body.append(
  h(
    "header",
    {},
    h("div", { class: "brand" }, h("img", { src: "icon.svg", alt: "" }), "Tactus"),
    editor && h("div", { class: "segments", role: "tablist" }, ...tabs),
    editor?.toolbar,
    live.toolbar,
    live.emergency,
    tool("theme", "Light or dark", switchTheme),
    tool("help", "Keys and gestures", showHelp, "?"),
  ),
  ...[...views.values()].map((view) => view.element),
);
window.addEventListener("keydown", (event) => {
  for (const view of views.values()) if (!view.element.hidden) view.onKey(event);
});
if (hello.live) live.connect();
show(editor ? "Edit" : "Live");
await editor?.start();

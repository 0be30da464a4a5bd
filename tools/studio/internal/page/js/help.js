import { h } from "./dom.js";
import { ask } from "./notices.js";

const sections = {
  Drawing: [
    ["Double-click, or S", "New state"],
    ["O", "New outcome"],
    ["Drag a state's handle", "New transition"],
    ["Drag a selected arrow's tip", "Change its target"],
    ["Drag from the palette", "Use a component in a state"],
    ["Double-click a state", "Open its child machine, or rename it"],
    ["F2", "Rename"],
    ["I", "Make initial"],
    ["Arrows", "Move"],
    ["Alt ↑ ↓", "Try a transition earlier or later"],
    ["Delete", "Delete"],
    ["Ctrl C, X, V, D", "Copy, cut, paste, duplicate"],
    ["Ctrl Z, Ctrl Shift Z", "Undo, redo"],
    ["Ctrl Space", "Complete code"],
  ],
  Looking: [
    ["Drag the background", "Pan"],
    ["Shift drag, Shift click, Ctrl A", "Select several"],
    ["Wheel, + −", "Zoom"],
    ["F", "Fit"],
    ["Ctrl F, or /", "Search"],
    ["Alt ←", "Back to the parent machine"],
  ],
  Running: [
    ["Ctrl S", "Save"],
    ["Ctrl G", "Generate"],
    ["Ctrl Enter", "Run"],
    ["B", "Breakpoint"],
    ["Space", "Pause or resume"],
    [". and N", "One step; on to the next transition"],
    ["Shift Esc", "Emergency stop"],
  ],
};

export function showHelp() {
  const lists = Object.entries(sections).map(([title, rows]) =>
    h("section", {}, h("h3", {}, title), h("dl", {}, ...rows.flatMap(([keys, what]) => [h("dt", {}, keys), h("dd", {}, what)]))),
  );
  return ask("Keys and gestures", [h("div", { class: "help" }, ...lists)], []);
}

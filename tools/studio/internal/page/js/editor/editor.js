import { call, Refusal } from "../api.js";
import { h, refill, typing } from "../dom.js";
import { showHelp } from "../help.js";
import { button, tool } from "../icons.js";
import { complain, toast } from "../notices.js";
import { banner } from "./banner.js";
import { Board } from "./board.js";
import { Drawer } from "./drawer.js";
import { askForSpec, Files, stem } from "./files.js";
import { Inspector } from "./inspector.js";
import { Palette } from "./palette.js";
import { RunSettings } from "./run-settings.js";
import { searchBox } from "./search.js";
import { Session } from "./session.js";

/** @import {Hello, Opened} from "../types.js" */

const WRONG_PARAM = 422;

/** The Editor holds the open specs, and carries out the commands on the one that is shown. */
export class Editor {
  /** @type {Map<string, Session>} */ #sessions = new Map();
  /** @type {Session | undefined} */ #session;
  /** @type {string[]} the machines through which the one shown was opened */ #parents = [];
  #busy = false;
  #inspector = new Inspector();
  #drawer = new Drawer((path, id) => this.#goTo(path, id));
  #banner = h("div");
  #crumbs = h("nav", { class: "crumbs" });
  #buttons = {
    undo: tool("undo", "Undo", () => this.#session?.undo(), "Ctrl Z"),
    redo: tool("redo", "Redo", () => this.#session?.redo(), "Ctrl Shift Z"),
    save: button("save", "Save", () => this.#save(), { keys: "Ctrl S" }),
    generate: button("code", "Generate", () => this.#generate(), { keys: "Ctrl G" }),
    run: button("play", "Run", () => this.#run(), { kind: "primary joined", keys: "Ctrl Enter" }),
    settings: tool("down", "Run with other settings", () => this.#run(true)),
  };
  toolbar = h("div", { class: "toolbar" }, this.#crumbs, ...Object.values(this.#buttons));

  /** @param {Hello} hello @param {import("../breakpoints.js").Breakpoints} breakpoints @param {() => void} started is called when there is a run to watch */
  constructor(hello, breakpoints, started) {
    this.breakpoints = breakpoints;
    this.started = started;
    this.settings = new RunSettings(hello);
    this.board = new Board(breakpoints, { connected: () => this.#inspector.focus("Guard"), openChild: (state, use) => this.#openChild(state, use) });
    this.palette = new Palette(this.board);
    this.search = searchBox(this.board);
    this.files = new Files(hello.folder, { open: (path) => this.open(path), create: () => this.#create(), replay: (path) => this.#replay(path) });
    this.board.canvas.element.append(this.search.element);
    const welcome = h("div", { class: "welcome" }, h("img", { src: "icon.svg", alt: "" }), h("h1", {}, "Draw a behavior"), h("p", {}, "There is no spec in this folder yet. Start one, or look at a built-in one on the left."), button("plus", "Start a behavior", () => this.#create(), { kind: "primary" }));
    const middle = h("div", { class: "middle" }, this.#banner, this.board.canvas.element, this.#drawer.element);
    this.element = h("main", { class: "editor empty" }, h("aside", { class: "side" }, this.files.element, this.palette.element), middle, this.#inspector.element, welcome);
    window.addEventListener("beforeunload", (event) => this.#unsaved().length && event.preventDefault());
  }

  async start() {
    await this.files.load();
    this.#refresh();
    const { specs, builtins } = this.files.listing;
    const path = [...specs, ...builtins].find((spec) => `#${encodeURIComponent(spec)}` === location.hash) ?? specs[0];
    if (path) await this.open(path).catch(complain);
    window.addEventListener("focus", () => this.#comeBack());
    for (let round = 1; ; round++) {
      await new Promise((resolve) => setTimeout(resolve, 1000));
      if (!document.hidden && !this.element.hidden) await this.#look(round % 5 === 0);
    }
  }

  appear() {
    this.#refresh();
  }

  /** The user may have been writing Go in another window. */
  async #comeBack() {
    await this.#look(true);
    const session = this.#session;
    if (!session || this.element.hidden || this.#busy || session.file.readOnly) return;
    await session.check();
    session.update({ catalog: await call("catalog", { path: session.path }).catch(() => session.catalog) });
  }

  /** Follows what other programs do to the folder. @param {boolean} thoroughly */
  async #look(thoroughly) {
    const session = this.#session;
    try {
      if (await session?.watch()) toast(`${session?.path} has changed on disk, and was loaded again.`);
      if (thoroughly) await this.files.load().then(() => this.#refresh());
    } catch {
      // The next thing that the user does will say that the server has gone.
    }
  }

  /** @param {string} path @param {string[]} parents */
  async open(path, parents = []) {
    const session = this.#sessions.get(path) ?? this.#adopt(path, await call("open", { path }));
    [this.#session, this.#parents] = [session, parents];
    history.replaceState(null, "", `#${encodeURIComponent(path)}`);
    this.element.classList.remove("empty");
    this.board.open(session);
    this.#inspector.show(session);
    this.#refresh();
    void session.check();
    void this.#loadCatalog(session);
    return session;
  }

  /** @param {Session} session */
  async #loadCatalog(session) {
    session.update({ catalog: await call("catalog", { path: session.path }).catch((error) => (complain(error), [])) });
  }

  /** @param {string} path @param {Opened} file */
  #adopt(path, file) {
    const session = new Session(path, file);
    this.#sessions.set(path, session);
    session.addEventListener("status", () => this.#refresh());
    let known = session.doc;
    session.addEventListener("change", (event) => {
      this.breakpoints.follow(known, session.doc);
      known = session.doc;
      if (session === this.#session && !(/** @type {CustomEvent} */ (event).detail)) this.#inspector.show(session);
      this.#refresh();
    });
    return session;
  }

  #unsaved = () => [...this.#sessions.values()].filter((session) => session.dirty).map(({ path }) => path);

  #refresh() {
    const session = this.#session;
    const unsaved = this.#unsaved();
    const { undo, redo, save, generate, run, settings } = this.#buttons;
    const locked = !session || session.file.readOnly || this.#busy;
    [undo.disabled, redo.disabled, save.disabled] = [!session?.canUndo, !session?.canRedo, locked || !unsaved.includes(session.path)];
    generate.disabled = locked;
    run.disabled = settings.disabled = !session || !!session.file.unreadable || this.#busy;
    this.files.refresh(session?.path ?? "", unsaved);
    if (!session) return;
    if (!this.element.hidden) document.title = `${unsaved.includes(session.path) ? "• " : ""}${session.doc.name || stem(session.path)} · Tactus studio`;
    this.board.refresh();
    this.search.refresh();
    this.palette.refresh();
    this.#inspector.refresh(session);
    this.#drawer.refresh(session);
    refill(this.#banner, [session.path, session.conflict, session.deleted, session.file.unreadable], () => banner(session, () => this.#copy(session), () => this.#close(session)));
    refill(this.#crumbs, [this.#parents, session.path, session.doc.name], () => [
      ...this.#parents.map((path, i) => h("button", { onclick: () => this.open(path, this.#parents.slice(0, i)) }, this.#sessions.get(path)?.doc.name)),
      h("b", {}, session.doc.name),
      h("small", {}, session.path),
    ]);
  }

  async #create() {
    const wanted = await askForSpec("New behavior", "");
    if (!wanted) return;
    /** @type {Opened} */
    const file = await call("open", { path: wanted.path });
    if (file.revision || this.#sessions.get(wanted.path)?.dirty) throw new Error(`${wanted.path} exists already; choose another name.`);
    this.#adopt(wanted.path, file).doc = { ...file.document, name: wanted.name };
    await this.open(wanted.path);
  }

  /** Copies a built-in behavior into the folder. @param {Session} original */
  async #copy(original) {
    const wanted = await askForSpec("Copy the behavior", `My${original.doc.name}`);
    if (!wanted) return;
    if (this.#sessions.get(wanted.path)?.dirty) throw new Error(`${wanted.path} exists already; choose another name.`);
    await call("copy", { ...wanted, from: original.path });
    await this.files.load();
    this.#sessions.delete(wanted.path);
    this.settings.inherit(await this.open(wanted.path), original);
  }

  /** Gives up a spec whose file is gone. @param {Session} session */
  async #close(session) {
    this.#sessions.delete(session.path);
    await this.files.load();
    const { specs, builtins } = this.files.listing;
    await this.open([...specs, ...builtins][0]);
  }

  /** Opens the machine that a state uses, and reports whether there is one. @param {number} index @param {string} preferred */
  #openChild(index, preferred) {
    const session = this.#session;
    const state = session?.doc.states[index];
    if (!session || !state) return false;
    const child = [preferred, ...state.drives, ...state.reads].map((use) => session.component(use)).find((c) => c?.machine);
    if (child?.spec) void this.open(child.spec, [...this.#parents, session.path]);
    else if (child) toast(`The spec of ${child.type} is outside this folder.`);
    return !!child;
  }

  /** @param {string} path @param {string} id */
  async #goTo(path, id) {
    if (!/\.fsm\.ya?ml$/i.test(path)) return;
    (path === this.#session?.path ? this.#session : await this.open(path)).select(id ? [id] : []);
    this.board.canvas.reveal(id);
  }

  async #save() {
    const session = this.#session;
    if (!session || session.file.readOnly) return;
    await session.save();
    await this.files.load();
    void this.#loadCatalog(session);
    toast(`Saved ${session.path}.`, "good");
    this.#refresh();
  }

  /**
   * Saves all that is open, then has the server work on the spec that is shown. Problems end up on the drawing.
   * @param {HTMLElement} pressed @param {string} name @param {object} request
   */
  async #work(pressed, name, request) {
    const session = this.#session;
    if (this.#busy) return undefined;
    pressed.classList.toggle("busy", (this.#busy = true));
    this.#refresh();
    try {
      await session?.settled();
      for (const open of this.#sessions.values()) if (open.dirty && name !== "replay" && (open === session || !open.deleted)) await open.save();
      const answer = await call(name, request);
      if (answer.ok) return answer;
      session?.update({ problems: answer.problems, checked: true });
      this.#drawer.turnTo("Problems");
      return undefined;
    } finally {
      pressed.classList.toggle("busy", (this.#busy = false));
      this.#refresh();
    }
  }

  async #generate() {
    const session = this.#session;
    const answer = session && !session.file.readOnly && (await this.#work(this.#buttons.generate, "generate", { path: session.path }));
    if (answer) this.#drawer.showCode(session, answer.file, answer.code);
  }

  /** @param {boolean} ask for the settings @param {string} complaint about the last ones */
  async #run(ask = false, complaint = "") {
    const request = this.#session && !this.#session.file.unreadable && (await this.settings.for(this.#session, ask, complaint));
    if (!request) return;
    try {
      if (await this.#work(this.#buttons.run, "run", { ...request, settings: { ...request.settings, breakpoints: this.breakpoints.list } })) this.started();
    } catch (error) {
      if (!(error instanceof Refusal && error.status === WRONG_PARAM)) throw error;
      await this.#run(true, error.message);
    }
  }

  /** @param {string} path */
  async #replay(path) {
    if (await this.#work(this.#buttons.run, "replay", { path })) this.started();
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const control = event.ctrlKey || event.metaKey;
    const key = `${control ? "ctrl+" : ""}${event.altKey ? "alt+" : ""}${control && event.shiftKey ? "shift+" : ""}${event.key.toLowerCase()}`;
    const session = this.#session;
    const leaveField = () => this.board.canvas.frame.focus(); // which also ends a renaming
    /** @type {Record<string, () => unknown>} */
    const everywhere = {
      "ctrl+s": () => (leaveField(), this.#save()),
      "ctrl+g": () => (leaveField(), this.#generate()),
      "ctrl+enter": () => (leaveField(), this.#run()),
      "ctrl+f": this.search.focus,
    };
    /** @type {Record<string, () => unknown>} */
    const outsideFields = {
      "ctrl+z": () => session?.undo(),
      "ctrl+shift+z": () => session?.redo(),
      "ctrl+y": () => session?.redo(),
      "alt+arrowleft": () => this.#parents.length && this.open(this.#parents.at(-1) ?? "", this.#parents.slice(0, -1)),
      "/": this.search.focus,
      "?": showHelp,
    };
    const action = everywhere[key] ?? (typing(event) ? key === "escape" && leaveField : (outsideFields[key] ?? this.board.shortcut(key)));
    if (!action || document.querySelector("dialog")) return;
    event.preventDefault();
    action();
  }
}

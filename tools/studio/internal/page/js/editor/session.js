import { call, Refusal } from "../api.js";

/** @import {Component, Doc, Opened, Position, Problem} from "../types.js" */
/** @typedef {{doc: Doc, places: Position[], selection: string[]}} Version */

const MOST_UNDONE = 500;

/**
 * A Session is one open spec: its document, the selection, and their history. It announces "change"
 * when the document or the selection has changed, with the detail true if that came from typing in a
 * field, and "status" for all else.
 */
export class Session extends EventTarget {
  /** @type {Version[]} */ #done = [];
  /** @type {Version[]} */ #undone = [];
  /** @type {Promise<unknown> | undefined} a change that needs the server, which later ones wait for */ #pending;
  /** @type {AbortController | undefined} */ #checking;
  #typingIn = "";
  #saves = 0;
  #timer = 0;
  /** @type {Problem[]} */ problems = [];
  /** @type {Component[] | undefined} */ catalog;
  /** @type {string[]} */ selection = [];
  /** @type {{x: number, y: number, scale: number} | undefined} */ view;
  /** @type {Record<string, string>} */ params = {};
  checked = false;
  /** Whether the file has changed on disk while there are changes here. */
  conflict = false;
  deleted = false;

  /** @param {string} path @param {Opened} file */
  constructor(path, file) {
    super();
    this.path = path;
    this.file = file;
    this.doc = this.saved = file.document;
    this.places = file.places;
    this.text = file.text;
  }

  /** Whether there is something that only the page has. */
  get dirty() {
    return !this.file.readOnly && (this.deleted || this.#edited);
  }

  get #edited() {
    return this.doc !== this.saved && JSON.stringify(this.doc) !== JSON.stringify(this.saved);
  }

  get draft() {
    return { path: this.path, base: this.file.base, document: this.doc };
  }

  get canUndo() {
    return this.#done.length > 0;
  }

  get canRedo() {
    return this.#undone.length > 0;
  }

  /** @param {string[]} ids */
  select(ids) {
    if (ids.join() === this.selection.join()) return;
    [this.selection, this.#typingIn] = [ids, ""];
    this.dispatchEvent(new CustomEvent("change"));
  }

  /**
   * Changes a copy of the document. Successive changes that name the same field are undone as one.
   * @param {(doc: Doc) => string[] | void} mutate may return the new selection @param {string} field
   */
  change(mutate, field = "") {
    if (this.#pending) {
      void this.#pending.then(() => this.change(mutate, field));
      return;
    }
    const doc = structuredClone(this.doc);
    this.#commit({ doc, places: this.places, selection: mutate(doc) ?? this.selection }, field);
  }

  /** @param {string} kind @param {string} from @param {string} to */
  async rename(kind, from, to) {
    await this.settled();
    if (from === to) return;
    const renaming = call("rename", { document: this.doc, kind, from, to });
    this.#pending = renaming.catch(() => {}).then(() => (this.#pending = undefined));
    const doc = await renaming;
    const follows = (/** @type {Position} */ p) => (kind === "state" || kind === "outcome") && p.name === from;
    const places = [...this.places.filter((p) => p.name !== to), ...this.places.filter(follows).map((p) => ({ ...p, name: to }))];
    this.#commit({ doc, places, selection: this.selection }, "");
  }

  async settled() {
    while (this.#pending) await this.#pending;
  }

  /** @param {Version} version @param {string} field */
  #commit(version, field) {
    if (this.file.readOnly) {
      this.dispatchEvent(new CustomEvent("change"));
      throw new Error("This spec cannot be changed here.");
    }
    if (JSON.stringify(version.doc) === JSON.stringify(this.doc)) return this.select(version.selection);
    if (!field || field !== this.#typingIn) this.#done = [...this.#done.slice(-MOST_UNDONE), this.#version];
    this.#undone = [];
    this.#become(version, field);
  }

  get #version() {
    return { doc: this.doc, places: this.places, selection: this.selection };
  }

  /** @param {Version} version */
  #become(version, field = "") {
    Object.assign(this, version, { checked: false });
    this.#typingIn = field;
    this.dispatchEvent(new CustomEvent("change", { detail: !!field }));
    this.#checking?.abort();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.check(), 300);
  }

  undo() {
    this.#travel(this.#done, this.#undone);
  }

  redo() {
    this.#travel(this.#undone, this.#done);
  }

  /** @param {Version[]} from @param {Version[]} to */
  #travel(from, to) {
    const version = !this.file.readOnly && from.pop();
    if (!version) return;
    to.push(this.#version);
    this.#become(version);
  }

  async check() {
    this.#checking?.abort();
    const { signal } = (this.#checking = new AbortController());
    try {
      if (this.file.unreadable) throw new Error(this.file.unreadable);
      Object.assign(this, await call("check", this.draft, signal));
    } catch (error) {
      if (signal.aborted) return;
      const message = error instanceof Error ? error.message : "";
      this.problems = [{ file: this.path, line: 0, severity: "error", message, state: "", transition: -1, key: "", item: "" }];
    }
    this.update({ checked: true });
  }

  /** @param {Partial<Session>} status */
  update(status) {
    Object.assign(this, status);
    this.dispatchEvent(new Event("status"));
  }

  /** Saves, unless there is a conflict. With replace, the file's other version is kept under the name returned. */
  async save(replace = false) {
    await this.settled();
    const { doc } = this;
    this.#saves++;
    try {
      const { revision, kept } = await call("save", { ...this.draft, revision: this.file.revision, replace });
      this.update({ saved: doc, conflict: false, deleted: false, file: { ...this.file, revision } });
      return /** @type {string | undefined} */ (kept);
    } catch (error) {
      if (error instanceof Refusal && error.status === 409) this.update({ conflict: true });
      throw error;
    } finally {
      this.#saves++;
    }
  }

  /** Looks whether the file has changed. If nothing is unsaved it takes the new version, and says so. */
  async watch() {
    const saves = this.#saves;
    const revision = await call("revision", { path: this.path });
    if (saves !== this.#saves || saves % 2) return false; // a save has overlapped the look
    const changed = revision !== this.file.revision;
    if (changed && revision && (!this.#edited || this.file.unreadable)) return this.reload();
    const [deleted, conflict] = [changed && !revision, changed && !!revision];
    if (deleted !== this.deleted || conflict !== this.conflict) this.update({ deleted, conflict });
    return false;
  }

  /** Takes the version on disk, unless the document changes meanwhile. That can be undone. */
  async reload() {
    const before = this.doc;
    /** @type {Opened} */
    const file = await call("open", { path: this.path });
    if (this.doc !== before) return false;
    this.#done.push(this.#version);
    Object.assign(this, { file, saved: file.document, text: file.text, conflict: false, deleted: false, problems: [] });
    this.#become({ doc: file.document, places: file.places, selection: [] });
    return true;
  }

  /** Returns what is known of the component that a name stands for. @param {string} use */
  component(use) {
    const type = this.doc.uses.find(({ name }) => name === use)?.type;
    return this.catalog?.find((component) => component.type === type);
  }
}

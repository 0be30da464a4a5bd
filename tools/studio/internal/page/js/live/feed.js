import { call } from "../api.js";

/** @import {Frame, Picture, RunEvent, Setup, Update} from "../types.js" */

const MOST_EVENTS = 20_000;
const LONGEST_SILENCE = 3000; // ms; a run sends ten frames a second

/** A Feed follows a run, and can look back in it. It announces "change". */
export class Feed extends EventTarget {
  /** @type {Setup | undefined} */ setup;
  /** @type {Frame | undefined} */ latest;
  /** @type {Picture | undefined} */ #camera;
  /** @type {{frame?: Frame, camera?: Picture} | undefined} what is shown in place of the latest */ #past;
  /** @type {RunEvent[]} */ events = [];
  #firstEvent = 0;
  /** @type {number | undefined} the time that the user has turned to */ sought;
  #seeking = false;
  connected = false;
  /** Whether a frame that was asked for is long overdue. */
  silent = false;
  /** Whether an emergency stop has been confirmed. */
  stopped = false;
  #watchdog = 0;

  constructor() {
    super();
    const address = new URL("api/live/feed", location.href.split("#")[0]);
    address.protocol = address.protocol.replace("http", "ws");
    this.socket = new WebSocket(address);
    this.socket.onmessage = ({ data }) => {
      clearTimeout(this.#watchdog);
      this.silent = false;
      this.#take(JSON.parse(data));
      // Asking for the next only after this one is drawn keeps a slow page from falling behind.
      requestAnimationFrame(() => setTimeout(() => this.#askForMore(), 30));
    };
    this.socket.onclose = () => {
      [this.connected, this.#past, this.sought] = [false, undefined, undefined];
      this.dispatchEvent(new Event("change"));
    };
  }

  #askForMore() {
    if (this.socket.readyState !== WebSocket.OPEN) return;
    this.socket.send("more");
    clearTimeout(this.#watchdog);
    this.#watchdog = setTimeout(() => {
      this.silent = true;
      this.dispatchEvent(new Event("change"));
    }, LONGEST_SILENCE);
  }

  /** @param {Update} update */
  #take({ setup, frame, camera, events = [], firstEvent }) {
    const gap = firstEvent !== this.#firstEvent + this.events.length;
    this.events = [...(gap ? [] : this.events), ...events].slice(-MOST_EVENTS);
    this.#firstEvent = firstEvent + events.length - this.events.length;
    const first = !this.latest && frame;
    [this.connected, this.setup, this.latest, this.#camera] = [true, setup ?? this.setup, frame, camera ?? this.#camera];
    if (first && this.setup?.recorded) void this.seek(0);
    else this.dispatchEvent(new Event("change"));
  }

  async stop() {
    await command("stop");
    this.stopped = true;
    this.dispatchEvent(new Event("change"));
  }

  get frame() {
    return this.#past?.frame ?? this.latest;
  }

  get camera() {
    return this.#past ? this.#past.camera : this.#camera;
  }

  /** The events up to the frame that is shown. */
  get history() {
    return this.events.slice(0, Math.max(0, (this.frame?.events ?? 0) - this.#firstEvent));
  }

  /** Shows an earlier time, or without one the present. @param {number} [time] */
  async seek(time) {
    this.sought = time;
    if (this.#seeking) return; // the call that is under way goes on to the latest wish
    this.#seeking = true;
    try {
      for (let shown = /** @type {number | undefined} */ (NaN); shown !== this.sought; ) {
        shown = this.sought;
        this.#past = shown === undefined ? undefined : await call("live/seek", { time: shown + 1e-6 });
        this.dispatchEvent(new Event("change"));
      }
    } finally {
      this.#seeking = false;
    }
  }
}

/** Tells the run to do something. @param {string} what @param {object} [details] */
export const command = (what, details = {}) => call("live/command", { do: what, ...details });

// Builds elements. Strings always become text, never markup, so users' names cannot harm the page.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes those that start with "on" are listeners
 * @param {Child[]} [children]
 */
export function set(element, attributes, children = []) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value === false || value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export const h = (tag, attributes = {}, ...children) => set(document.createElement(tag), attributes, children);

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Replaces an element's children. @param {Element} element @param {Child[]} children */
export function fill(element, ...children) {
  element.replaceChildren();
  set(element, {}, children);
}

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/**
 * Replaces an element's children unless they were made from the same data. That keeps them clickable
 * and selectable while frames arrive.
 * @param {Element} element @param {unknown} data @param {() => Child[]} make
 */
export function refill(element, data, make) {
  const key = JSON.stringify(data);
  if (shown.get(element) === key) return false;
  shown.set(element, key);
  fill(element, ...make());
  return true;
}

/**
 * @param {[value: string, text: string][]} options @param {string} value
 * @param {(value: string) => unknown} change @param {string} label
 */
export function choice(options, value, change, label) {
  const all = options.some(([option]) => option === value) ? options : [[value, value], ...options];
  const select = h("select", { "aria-label": label }, ...all.map(([option, text]) => h("option", { value: option }, text)));
  select.value = value;
  return set(select, { onchange: () => change(select.value) });
}

/** @param {string[]} names @returns {[string, string][]} */
export const plainly = (names) => names.map((name) => [name, name]);

/** Reports whether a key belongs to a field or a dialog. @param {Event} event */
export const typing = (event) => event.target instanceof Element && !!event.target.closest("input:not([type=range]), textarea, select, dialog");

/** Writes seconds as m:ss.t. @param {number} seconds */
export function clockText(seconds) {
  const tenths = Math.floor(seconds * 10 + 1e-6);
  return `${Math.floor(tenths / 600)}:${String(Math.floor(tenths / 10) % 60).padStart(2, "0")}.${tenths % 10}`;
}

// Measures and breaks the text in a drawing. The fonts are those of drawing.css.

const sans = 'Inter, system-ui, "Segoe UI", sans-serif';
export const fonts = { name: `600 14px ${sans}`, chip: `500 11px ${sans}`, label: `500 11.5px ${sans}` };

const ruler = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(1, 1).getContext("2d"));
/** @type {Map<string, number>} */
const widths = new Map();

/** @param {string} text @param {string} font */
export function width(text, font) {
  let known = widths.get(font + text);
  if (known === undefined) {
    ruler.font = font;
    widths.set(font + text, (known = ruler.measureText(text).width));
  }
  return known;
}

/** @param {string} text @param {number} most characters */
export function shorten(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

/** Breaks a label into one line or two, at a space if there is one. @param {string} text */
export function wrap(text) {
  const most = 24;
  if (text.length <= most) return [text];
  const cut = [" when ", " && ", " || ", " ", "(", "."].map((mark) => text.lastIndexOf(mark, most)).find((at) => at > 4) ?? most;
  return [text.slice(0, cut), shorten(text.slice(cut).trim(), most + 2)];
}

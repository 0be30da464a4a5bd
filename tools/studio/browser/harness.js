// Starts the real command and a real browser. The tests use only the mouse and the keyboard.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const checkout = fileURLToPath(new URL("../../..", import.meta.url));
const tactus = join(checkout, "bin", "tactus");
const PATIENCE = 300_000; // a first build may have to compile all of Tactus

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
after(() => browser.close());

/** Makes a folder with some files, outside any Go module. */
export function folder(t, files = {}) {
  const root = mkdtempSync(join(tmpdir(), "tactus é "));
  t.after(() => rmSync(root, { recursive: true, force: true }));
  const write = (path, text) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  for (const [path, text] of Object.entries(files)) write(path, text);
  return { root, write, read: (path) => readFileSync(join(root, path), "utf8"), tactus: (...args) => execFileSync(tactus, args, { cwd: root, encoding: "utf8" }) };
}

/** Runs tactus, and opens the address that it prints. An error on the page fails the test. */
export async function open(t, args, { hash = "", ...options } = {}) {
  const child = spawn(tactus, args);
  const exited = once(child, "close").then(([status]) => status);
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (printed += text));
  const context = await browser.newContext({ viewport: { width: 1440, height: 860 }, ...options });
  const errors = [];
  t.after(async () => {
    await photograph(context.pages()[0], t.name.slice(0, 30).replace(/\W+/g, "-"));
    await context.close();
    child.kill("SIGINT");
    await exited;
    assert.deepEqual(errors, []);
  });
  const [url] = await eventually(() => /http:\S+(?=\n)/.exec(printed) ?? (child.exitCode !== null && assert.fail(printed)));
  const page = await context.newPage();
  page.setDefaultTimeout(Number(process.env.PATIENCE ?? PATIENCE));
  page.on("pageerror", (error) => errors.push(error.stack));
  page.on("request", (request) => request.url().startsWith(url) || request.url().startsWith("data:") || errors.push(`the page fetched ${request.url()}`));
  await page.goto(url + hash);
  return Object.assign(page, { exited, printed: () => printed });
}

/** Returns the first value of a function that is not false. */
export async function eventually(look) {
  for (const end = Date.now() + Number(process.env.PATIENCE ?? PATIENCE); Date.now() < end; await sleep(50)) {
    const value = await look();
    if (value) return value;
  }
  assert.fail(`it never became true: ${look}`);
}

export const node = (page, name) => page.locator(`main:not([hidden]) .node[data-name="${name}"]`);
export const press = (page, name) => page.getByRole("button", { name, exact: true }).filter({ visible: true }).click();
export const status = (page, text) => page.locator(".status", { hasText: text }).waitFor();

export async function centre(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

export async function drag(page, from, to, steps = 4) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps });
  await page.mouse.up();
}

/** Types over what a field holds. */
export async function type(page, label, text) {
  await page.getByLabel(label, { exact: true }).click();
  await page.keyboard.press("Control+a");
  await page.keyboard.type(text);
}

/** Saves a picture in the folder that SCREENSHOTS names, if any. */
export async function photograph(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

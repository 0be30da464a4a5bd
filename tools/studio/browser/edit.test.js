import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { centre, checkout, drag, eventually, folder, node, open, photograph, press, type } from "./harness.js";

const path = "lamp.fsm.yaml";
const lamp = `# The hall's lamp.
version: 1
name: Lamp
outcomes: [broken]
initial: Dark # at night too
states:
  Dark:
    transitions:
      - {after: 1s, to: Lit}
  # It wears out.
  Lit:
    transitions:
      - {event: switch, to: Dark}
      - {after: 1h, to: broken}
layout:
  Dark: [100, 100]
  Lit: [400, 100]
  broken: [400, 300]
`;

async function edit(t, files = { [path]: lamp }) {
  const dir = folder(t, files);
  const page = await open(t, ["studio", dir.root]);
  await page.locator(".node").first().waitFor();
  const save = async () => {
    const before = dir.read(path);
    await page.keyboard.press("Control+s");
    return eventually(() => dir.read(path) !== before && dir.read(path));
  };
  return { dir, page, save };
}

async function move(page, name, dx, dy, steps) {
  const [x, y] = await centre(node(page, name).locator(".name"));
  await drag(page, [x, y], [x + dx, y + dy], steps);
}

const changedLines = (a, b) => b.split("\n").filter((line, i) => line !== a.split("\n")[i]);

test("moving, renaming, reordering, deleting and undoing keep the rest of the file", async (t) => {
  const { page, save } = await edit(t);
  const { keyboard } = page;
  await move(page, "Lit", 60, -40);
  assert.match(changedLines(lamp, await save()).join("\n"), /^ {2}Lit: \[\d+, \d+\]$/);
  await keyboard.press("Control+z");
  assert.equal(await save(), lamp);

  await node(page, "Dark").locator(".name").click();
  await keyboard.press("b");
  await node(page, "Dark").locator(".name").dblclick();
  await keyboard.type("Éteint");
  await keyboard.press("Enter");
  await page.locator('.node.breakpoint[data-name="Éteint"]').waitFor();
  assert.equal(await save(), lamp.replaceAll("Dark", "Éteint"));
  await keyboard.press("Control+z");
  await node(page, "Dark").waitFor();
  await keyboard.press("Control+Shift+z");
  await node(page, "Éteint").waitFor();
  await keyboard.press("Control+z");

  await page.locator(".label", { hasText: "after 1h" }).click();
  await keyboard.press("b");
  await keyboard.press("Alt+ArrowUp");
  await page.locator('.label.breakpoint[data-id="t1.0"]', { hasText: "after 1h" }).waitFor();
  assert.match(await save(), /after: 1h.*\n.*event: switch/);
  await node(page, "broken").click();
  await keyboard.press("Delete");
  assert.doesNotMatch(await save(), /broken/);
  await keyboard.press("Control+z");
  await keyboard.press("Control+z");
  assert.equal(await save(), lamp);
});

test("states are lassoed, copied, pasted, searched for and arranged", async (t) => {
  const { dir, page, save } = await edit(t);
  const [[left, top], [right]] = [await centre(node(page, "Dark")), await centre(node(page, "Lit"))];
  await page.keyboard.down("Shift");
  await drag(page, [left - 100, top - 70], [right + 100, top + 70]);
  await page.keyboard.up("Shift");
  await page.getByText("2 selected").waitFor();
  await page.keyboard.press("Control+c");
  await page.mouse.move(left, top + 320);
  await page.keyboard.press("Control+v");
  await save();
  const { transitions } = JSON.parse(dir.tactus("fsm", "show", "--json", path));
  assert.deepEqual(transitions.slice(3).map(({ from, to }) => `${from}>${to}`), ["Dark2>Lit2", "Lit2>Dark2", "Lit2>broken"]);
  await page.locator('.node:is(.warning, .error)[data-name="Dark2"]').waitFor(); // nothing leads to it

  await page.keyboard.press("Control+f");
  await page.keyboard.type("lit2");
  await page.keyboard.press("Enter");
  await page.locator('.node.selected.found[data-name="Lit2"]').waitFor();
  await page.keyboard.press("Escape");
  await press(page, "Arrange");
  await page.locator(".unsaved").waitFor();
  assert.deepEqual(await overlaps(page), []);
});

test("a change on disk is announced, and neither version is lost", async (t) => {
  const { dir, page } = await edit(t);
  const theirs = lamp.replace("1h", "2h");
  dir.write(path, theirs);
  await page.locator(".label", { hasText: "after 2h" }).waitFor();

  await move(page, "Lit", 60, -40);
  const later = lamp.replace("1h", "3h");
  dir.write(path, later);
  await page.keyboard.press("Control+s");
  await page.locator(".banner", { hasText: "has changed on disk" }).waitFor();
  assert.equal(dir.read(path), later);
  await press(page, "Compare");
  await page.locator(".differs", { hasText: "3h" }).waitFor();
  await photograph(page, "conflict");
  await page.getByRole("dialog").getByRole("button", { name: "Keep mine" }).click();
  await page.getByText(`${path}.disk-1`).waitFor();
  assert.equal(dir.read(`${path}.disk-1`), later);
  assert.equal(changedLines(theirs, dir.read(path)).length, 1);

  await node(page, "Dark").locator(".name").click();
  await type(page, "Comment", "mine");
  dir.write(path, lamp);
  await press(page, "Take the disk's");
  await page.locator(".label", { hasText: "after 1h" }).waitFor();
  assert.match(dir.read(`${path}.studio-1`), /doc: mine/);
  assert.equal(dir.read(path), lamp);

  dir.write(path, `${lamp}  [`);
  await page.locator(".verdict", { hasText: "invalid YAML" }).waitFor();
  dir.write(path, theirs);
  await page.locator(".label", { hasText: "after 2h" }).waitFor();
  rmSync(join(dir.root, path));
  await press(page, "Save it again");
  await page.locator(".banner").waitFor({ state: "detached" });
  assert.equal(dir.read(path), theirs);
});

test("a state pasted into another spec brings what it needs, and unsaved work outlasts the switch", async (t) => {
  const declarations = `imports: [lab/parts, lab/unused]
params: {wanted: string}
vars: {count: int, spare: int}
uses: {gadget: parts.Gadget, other: unused.Other}
`;
  const source = lamp.replace("outcomes:", `${declarations}outcomes:`).replace("  Dark:\n", '  Dark:\n    drives: [gadget]\n    entry: m.count = gadget.spare(wanted, "other")\n');
  const { dir, page, save } = await edit(t, { "a.fsm.yaml": source, [path]: lamp });
  await move(page, "Dark", 0, 60);
  await page.keyboard.press("Control+c");
  await page.getByTitle(path).click();
  await page.locator(".crumbs small", { hasText: path }).waitFor();
  await page.keyboard.press("Control+v");
  assert.deepEqual((await save()).match(/lab\/\w+|\w+: (string|int|\w+\.[A-Z]\w+)/g), ["lab/parts", "wanted: string", "count: int", "gadget: parts.Gadget"]);
  await page.getByTitle("a.fsm.yaml").click();
  await page.locator(".crumbs small", { hasText: "a.fsm.yaml" }).waitFor();
  await page.keyboard.press("Control+s");
  assert.equal(changedLines(source, await eventually(() => dir.read("a.fsm.yaml") !== source && dir.read("a.fsm.yaml"))).length, 1);
});

test("users' text is shown as text", async (t) => {
  const markup = "<img src=x onerror=alert(1)><b id=injected>";
  const spec = lamp.replace("name: Lamp", `name: Lamp\ndoc: ${markup}\ntodo: ["${markup}"]`).replace("event: switch", `when: '"${markup}" == ""'`).replaceAll("Lit", `"${markup}"`);
  const { page } = await edit(t, { [`${markup}.fsm.yaml`]: spec });
  await page.getByRole("tab", { name: "Problems" }).click();
  await page.locator(".drawer .problem", { hasText: markup }).first().waitFor();
  await page.getByRole("tab", { name: "Spec" }).click();
  await page.locator(".listing", { hasText: markup }).waitFor();
  await node(page, markup).locator(".name").click();
  await page.locator(".file", { hasText: markup }).waitFor();
  assert.equal(await page.locator('#injected, img[src="x"]').count(), 0);
});

/** Returns the pairs of labels and states that cover each other on the screen. */
const overlaps = (page) =>
  page.evaluate(() => {
    const boxes = [...document.querySelectorAll("main:not([hidden]) :is(.label > rect, .node > .body)")].map((shape) => [shape.parentNode.textContent, shape.getBoundingClientRect()]);
    const apart = (a, b) => a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
    return boxes.flatMap(([name, a], i) => boxes.slice(i + 1).flatMap(([other, b]) => (apart(a, b) ? [] : [[name, other]])));
  });

test("no label of the waiter covers another, and its child machines open", async (t) => {
  const waiter = readFileSync(join(checkout, "behaviors/waiter/waiter.fsm.yaml"), "utf8");
  const { page } = await edit(t, { "drawn/waiter.fsm.yaml": waiter, "loose/waiter.fsm.yaml": waiter.replace(/^layout:[^]*/m, "") });
  assert.ok((await page.locator(".label").count()) > 30);
  assert.deepEqual(await overlaps(page), []);
  await page.locator(".palette details").first().waitFor();
  await photograph(page, "waiter");
  await page.getByTitle("loose/waiter.fsm.yaml").click();
  await page.locator(".crumbs", { hasText: "loose/" }).waitFor();
  assert.deepEqual(await overlaps(page), []);
  await photograph(page, "waiter-arranged");

  await page.locator(".palette details").first().waitFor();
  await node(page, "TakeDrink").locator(".name").dblclick();
  await page.locator(".crumbs b", { hasText: "GrabObject" }).waitFor();
  await page.keyboard.press("Alt+ArrowLeft");
  await node(page, "TakeDrink").waitFor();
});

test("a drag among 200 states redraws only that state and its arrows", async (t) => {
  const states = Array.from({ length: 200 }, (_, i) => `  S${i}:\n    transitions:\n      - {event: e${i}, to: S${(i + 1) % 200}}\n      - {after: 9s, to: S${(i + 7) % 200}}\n`);
  const { page, save } = await edit(t, { [path]: `version: 1\nname: Many\ninitial: S0\nstates:\n${states.join("")}` });
  await page.keyboard.press("/");
  await page.keyboard.type("S100");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Escape");
  await page.locator(".verdict").filter({ hasNotText: "Checking" }).waitFor();
  const [x, y] = await centre(node(page, "S100").locator(".name"));
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 10, y + 10);
  await page.evaluate(() => {
    window.touched = new Set();
    const note = (changes) => changes.forEach(({ target }) => window.touched.add(target.closest("[data-id]")?.dataset.id ?? target.closest("svg").classList.value));
    for (const drawing of document.querySelectorAll(".editor .drawing")) new MutationObserver(note).observe(drawing, { subtree: true, childList: true, attributes: true });
  });
  const profiler = await page.context().newCDPSession(page);
  await profiler.send("Performance.enable", { timeDomain: "threadTicks" });
  const busy = async () => (await profiler.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
  const [before, steps] = [await busy(), 40];
  await page.mouse.move(x + 200, y + 120, { steps });
  t.diagnostic(`the page's thread worked ${((1000 * ((await busy()) - before)) / steps).toFixed(1)} ms for each move of the mouse`);
  assert.deepEqual(await page.evaluate(() => [...window.touched].sort()), ["drawing sheet", "s100", "t100.0", "t100.1", "t93.1", "t99.0"]);
  const far = await node(page, "S0").elementHandle();
  await page.mouse.up();
  await page.locator(".unsaved").waitFor();
  assert.ok(await far.evaluate((shape) => shape.isConnected), "the drop has redrawn everything");
  assert.match(await save(), /S199.*\n.*\n.*\n.*\nlayout:\n {2}S100: .*\n$/);
});

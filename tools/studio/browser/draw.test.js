import assert from "node:assert/strict";
import { test } from "node:test";
import { centre, drag, folder, node, open, photograph, press, status, type } from "./harness.js";

async function name(page, text) {
  await page.locator(".renamer").waitFor();
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
  await node(page, text).waitFor();
}

async function connect(page, from, to) {
  await node(page, from).hover();
  await drag(page, await centre(node(page, from).locator(".port")), await centre(node(page, to).locator(".name")));
  await page.locator(".inspector h2", { hasText: `from ${from}` }).waitFor();
}

async function use(page, component, state) {
  const entry = page.locator(`.palette [data-type="${component}"] summary span`);
  await entry.scrollIntoViewIfNeeded();
  await drag(page, await centre(entry), await centre(node(page, state).locator(".name")));
}

test("GoToCup is drawn from nothing, generated, and run to success through a breakpoint", async (t) => {
  const dir = folder(t);
  const page = await open(t, ["studio", dir.root]);
  const { keyboard, mouse } = page;
  await press(page, "Start a behavior");
  await type(page, "Name", "go to cup");
  await keyboard.press("Enter");
  await page.locator(".hint").waitFor();

  await mouse.dblclick(420, 300);
  await name(page, "Search");
  await mouse.dblclick(760, 300);
  await name(page, "Approach");
  for (const [outcome, x] of [["missing", 420], ["arrived", 760]]) {
    await mouse.click(x, 520);
    await keyboard.press("o");
    await name(page, outcome);
  }
  for (const state of ["Search", "Approach"]) {
    await use(page, "perception.ObjectDetector", state);
    await use(page, "navigation.LocalNavigator", state);
    await node(page, state).locator('.chip.reads[data-use="objectDetector"]').waitFor();
    await node(page, state).locator('.chip.drives[data-use="localNavigator"]').waitFor();
  }
  await mouse.click(600, 680);
  for (const [from, to] of [["objectDetector", "eyes"], ["localNavigator", "legs"]]) {
    await type(page, `Name of ${from}`, to);
    await keyboard.press("Enter");
    await node(page, "Search").locator(`[data-use="${to}"]`).waitFor();
  }

  await node(page, "Search").locator(".name").click();
  await type(page, "Entry", "legs.Tur");
  await page.getByRole("option", { name: /^Turn/ }).first().waitFor();
  await photograph(page, "completion");
  await keyboard.press("Tab");
  await keyboard.type("0.4)");
  await node(page, "Approach").locator(".name").click();
  await type(page, "Step", 'legs.Approach(eyes.Position("cup").XY(), "near")');
  await connect(page, "Search", "Approach");
  await keyboard.type('eyes.Sees("cup")');
  await connect(page, "Search", "missing");
  await page.getByLabel("Trigger", { exact: true }).focus();
  await keyboard.press("ArrowDown");
  await type(page, "Trigger's value", "20s");
  await connect(page, "Approach", "arrived");
  await keyboard.type("legs.Arrived()");

  // The wrong type shows on its state, and nothing is generated.
  await page.locator('.node.error[data-name="Approach"]').waitFor();
  await press(page, "Generate");
  await page.locator(".drawer .problem.error", { hasText: '"near"' }).click();
  await photograph(page, "problem");
  await type(page, "Step", 'legs.Approach(eyes.Position("cup").XY(), 0.75)');
  await keyboard.press("Control+s");
  await page.getByText("Saved gotocup/gotocup.fsm.yaml").waitFor();
  const shown = JSON.parse(dir.tactus("fsm", "show", "--json", "gotocup/gotocup.fsm.yaml"));
  assert.deepEqual([shown.name, shown.initial, shown.states], ["GoToCup", "Search", ["Search", "Approach"]]);
  assert.deepEqual(shown.transitions.map(({ from, to }) => `${from}>${to}`), ["Search>Approach", "Search>missing", "Approach>arrived"]);

  await press(page, "Generate");
  await page.locator(".drawer .listing", { hasText: "type GoToCup struct" }).waitFor();
  assert.match(dir.read("gotocup/gotocup_fsm.go"), /legs\.Turn\(0\.4\)/);
  await photograph(page, "generated");

  // The compiler's errors in hand-written Go stop the run, and are listed.
  dir.write("gotocup/broken.go", 'package gotocup\n\nimport "os"\n');
  await press(page, "Run");
  await page.locator(".drawer .problem.error", { hasText: "gotocup/broken.go" }).waitFor();
  dir.write("gotocup/broken.go", "package gotocup\n");

  await node(page, "Approach").locator(".name").click();
  await keyboard.press("b");
  await press(page, "Run");
  await status(page, "Running");
  await page.getByLabel("Speed").selectOption("fastest");
  await status(page, "Paused: breakpoint at Approach");
  await page.locator('.live .node.active[data-name="Approach"]').waitFor();
  await page.locator(".event.transition", { hasText: 'eyes.Sees("cup")' }).waitFor();
  await photograph(page, "breakpoint");
  await press(page, "Resume");
  await page.locator(".status.good", { hasText: "success: arrived" }).waitFor();
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { drag, eventually, folder, node, open, photograph, press, status, type } from "./harness.js";

const active = (page, name) => page.locator(`.live .node.active[data-name="${name}"]`).waitFor();

async function breakAt(page, part) {
  await part.click();
  await press(page, "Break here");
  await page.getByRole("button", { name: "Clear the breakpoint" }).waitFor();
}

test("the waiter is stepped, answered, forced and stopped, and its log is looked through", async (t) => {
  const dir = folder(t);
  const log = `${dir.root}/run.mcap`;
  const page = await open(t, ["run", "waiter", "--view", "--paused", "--record", log], { colorScheme: "dark" });
  await status(page, "Paused: before the first step");
  await page.keyboard.press(".");
  await status(page, "Paused: after one step");
  await active(page, "GoToDoor");

  await breakAt(page, node(page, "TakeOrder").locator(".name"));
  await breakAt(page, page.locator(".label", { hasText: "voice.Answered()" }));
  await page.getByLabel("Speed").selectOption("fastest");
  await press(page, "Resume");
  await status(page, "Paused: breakpoint at TakeOrder");
  await type(page, "Answer", "<b>water</b> please");
  await page.keyboard.press("Enter");
  await eventually(async () => !(await page.getByLabel("Answer", { exact: true }).inputValue()));
  await press(page, "Resume");
  await status(page, "Paused: breakpoint from TakeOrder to CheckOrder");
  await page.locator(".heard", { hasText: "<b>water</b> please" }).waitFor();
  await page.locator('.components .running[data-component="Interactor"]').waitFor();
  await page.locator('.components .resting[data-component="ObjectDetector"]').waitFor();

  await page.locator(".label", { hasText: "voice.Confirmed()" }).click();
  await press(page, "Force this transition");
  await active(page, "Confirm");
  await breakAt(page, node(page, "BringDrink").locator(".name"));
  await press(page, "Resume");
  await status(page, "Paused: breakpoint at BringDrink");
  await page.locator(".arm .hand.holding").waitFor();
  await page.locator(".event", { hasText: "→ Grab" }).filter({ hasNotText: "grabbed" }).first().click();
  await active(page, "TakeDrink");
  await page.locator(".floor .object", { hasText: "water" }).first().waitFor();
  await page.locator(".camera img").waitFor();
  await photograph(page, "live");
  await press(page, "To the present");
  await active(page, "BringDrink");
  await press(page, "Emergency stop");
  await page.locator(".status.bad", { hasText: "emergency stop" }).waitFor();
  assert.equal(await page.exited, 1);

  const past = await open(t, ["studio", dir.root]);
  await past.getByTitle("Open the log run.mcap").click();
  await past.locator(".status.good", { hasText: "IDENTICAL" }).waitFor();
  await active(past, "GoToDoor");
  const { x, y } = await past.getByLabel("Time", { exact: true }).boundingBox();
  const band = await past.locator(".bands span", { hasText: "GoToKitchen" }).boundingBox();
  await drag(past, [x + 3, y + 10], [band.x + band.width / 2, y + 10]);
  await active(past, "GoToKitchen");
  await past.locator(".tree", { hasText: "Travel" }).waitFor();
  assert.notEqual(await past.locator(".floor .route").getAttribute("d"), "");
  await photograph(past, "log");
  await past.keyboard.press("End");
  await active(past, "BringDrink");
  await past.keyboard.press("Home");
  await active(past, "GoToDoor");
  assert.equal(await past.locator(".said").count(), 0);
});

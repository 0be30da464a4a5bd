// SCION, an SCXML engine, judges the import and export of bin/tactus. "make test-scxml" builds it first.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

import scion from "@scion-scxml/scxml";

const here = fileURLToPath(new URL(".", import.meta.url));
const checkout = join(here, "../../..");
const suite = join(here, "node_modules/@scion-scxml/test-framework/test");
const folder = mkdtempSync(join(tmpdir(), "tactus-"));
after(() => rmSync(folder, { recursive: true }));

const tactus = (...args) => execFileSync(join(checkout, "bin/tactus"), args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
const read = (...path) => readFileSync(join(...path), "utf8");

let seed = 1;
const below = (n) => (seed = (seed * 48271) % 2147483647) % n;
const pick = (list) => list[below(list.length)];
const randomScripts = (count, move) => Array.from({ length: count }, () => Array.from({ length: 20 }, move));

// The suite's cases without a data model, history or parallel states, with the states that they expect.
const cases = [
  "basic", "default-initial-state", "documentOrder", "hierarchy", "hierarchy+documentOrder",
  "multiple-events-per-transition",
].flatMap((group) =>
  readdirSync(join(suite, group)).filter((file) => file.endsWith(".scxml")).map((file) => {
    const { initialConfiguration, events } = JSON.parse(read(suite, group, file.replace(/scxml$/, "json")));
    return {
      title: `${group}/${file}`,
      chart: read(suite, group, file),
      scripts: [events.map(({ event }) => ({ event: event.name }))],
      expected: [[initialConfiguration, ...events.map((e) => e.nextConfiguration)].map(String)],
    };
  }),
);

// A random chart has nested states, initial attributes, inner final states, and events with prefixes.
function randomChart(index) {
  const events = ["a", "a.x", "a.y", "b", "c"];
  const ids = [];
  const grow = (depth) => {
    const state = { id: `s${ids.length}` };
    ids.push(state.id);
    state.children = depth < 3 && below(2) ? Array.from({ length: 2 + below(2) }, () => grow(depth + 1)) : [];
    return state;
  };
  const top = [grow(1), grow(1), grow(1)];
  const descendants = (state) => state.children.flatMap((child) => [child.id, ...descendants(child)]);
  const transition = (event, target) => `<transition event="${event}" target="${target}"/>`;
  const write = (state) => {
    const nested = state.children.length > 0;
    let body = Array.from({ length: 1 + below(3) }, () => transition(pick(events), pick(ids))).join("");
    if (nested && below(2)) body += `<final id="${state.id}f"/>${transition("d", `${state.id}f`)}${transition(`done.state.${state.id}`, pick(ids))}`;
    const initial = nested && below(2) ? ` initial="${pick(descendants(state))}"` : "";
    return `<state id="${state.id}"${initial}>${state.children.map(write).join("")}${body}</state>`;
  };
  const all = `<state id="all">${top.map(write).join("")}${transition(`never ${events.join(" ")}`, pick(ids))}</state>`;
  return {
    title: `random chart ${index}`,
    chart: `<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0">${all}</scxml>`,
    scripts: randomScripts(5, () => ({ event: pick([...events, "d"]) })),
  };
}

const charts = [...cases, ...Array.from({ length: 20 }, (_, i) => randomChart(i))].map((c, i) => ({ ...c, name: `Chart${i}` }));
const shift = {
  name: "Shift",
  scripts: randomScripts(50, () => ({
    event: below(40) ? pick(["stop", "resume", "resume", "task", "task", "task.done"]) : "quit",
    wait: pick([0, 0, 0, 11 * 60_000]),
  })),
};
const machines = [...charts, shift];
const spec = ({ name }) => `${name.toLowerCase()}.fsm.yaml`;

// All machines are generated into one module of a user's, and run by one program.
before(() => {
  const path = "github.com/tactus-robotics/tactus";
  writeFileSync(join(folder, "go.mod"), `${read(checkout, "go.mod").replace(path, "example.com/charts")}
require ${path} v0.0.0
replace ${path} => ${JSON.stringify(checkout)}
`);
  copyFileSync(join(checkout, "go.sum"), join(folder, "go.sum"));
  for (const file of ["main.go", spec(shift)]) copyFileSync(join(here, "testdata", file), join(folder, file));
  writeFileSync(join(folder, "machines.go"), `package main
import "${path}/scheduler"
var machines = map[string]func(*scheduler.Scheduler) generated{
${machines.map(({ name }) => `"${name}": func(s *scheduler.Scheduler) generated { return rooted(Add${name}(s, ${name}Uses{})) },`).join("\n")}
}
`);
  for (const c of charts) {
    writeFileSync(join(folder, "chart.scxml"), c.chart);
    tactus("fsm", "import", "chart.scxml", "-o", spec(c), "--name", c.name);
  }
  tactus("fsm", "gen", ...machines.map(spec));
  const input = JSON.stringify(machines.flatMap(({ name, scripts }) => scripts.map((moves) => ({ machine: name, moves }))));
  const states = JSON.parse(execFileSync("go", ["run", "."], { cwd: folder, input, encoding: "utf8" }));
  for (const m of machines) m.states = states.splice(0, m.scripts.length);
});

// inSCION runs scripts as testdata/main.go does, by a mock clock.
async function inSCION(t, chart, scripts) {
  const model = await promisify(scion.documentStringToModel)("chart.scxml", chart);
  const prepared = await promisify(model.prepare.bind(model))();
  t.mock.timers.enable({ apis: ["setTimeout"] });
  const all = scripts.map((moves) => {
    const engine = new scion.core.Statechart(prepared);
    let last;
    engine.on("onEntry", (id) => (last = id)); // a finished chart has no configuration
    const pass = (ms) => {
      for (; ms > 0; ms -= 1000) t.mock.timers.tick(1000);
    };
    const settled = () => (pass(3000), last);
    engine.start();
    return [settled(), ...moves.map(({ event, wait }) => {
      pass(wait);
      if (!engine.isFinal()) engine.gen({ name: event });
      return settled();
    })];
  });
  t.mock.timers.reset();
  return all;
}

test("the suite is all there", () => assert.equal(cases.length, 12));

for (const c of charts) {
  test(`${c.title}, imported, generated and run`, async (t) => {
    assert.deepEqual(c.states, c.expected ?? (await inSCION(t, c.chart, c.scripts)));
  });
}

for (const m of machines) {
  test(`${m.title ?? m.name}, exported, runs in SCION as in Tactus`, async (t) => {
    assert.deepEqual(await inSCION(t, tactus("fsm", "export", spec(m), "--format", "scxml"), m.scripts), m.states);
  });
}

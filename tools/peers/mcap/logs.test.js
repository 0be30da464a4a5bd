// Foxglove's reader and schemas judge the logs of bin/tactus. "make test-all" builds it first.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";

import { McapIndexedReader, McapStreamReader } from "@mcap/core";
import Ajv from "ajv";
import { decompress } from "fzstd";

const foxglove = createRequire(import.meta.url)("@foxglove/schemas/jsonschema");
const tactus = fileURLToPath(new URL("../../../bin/tactus", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "tactus-"));
after(() => rmSync(folder, { recursive: true }));

const decompressHandlers = { zstd: (data, size) => decompress(data, new Uint8Array(Number(size))) };
const parse = (bytes) => JSON.parse(new TextDecoder().decode(bytes));

function streamed(path) {
  const reader = new McapStreamReader({ decompressHandlers, validateCrcs: true });
  reader.append(readFileSync(path));
  const messages = [];
  for (let record; (record = reader.nextRecord()); ) {
    if (record.type === "Message") messages.push(record);
  }
  return { messages, finished: reader.done() };
}

async function indexed(path) {
  const file = readFileSync(path);
  const readable = {
    size: async () => BigInt(file.length),
    read: async (offset, size) => file.subarray(Number(offset), Number(offset + size)),
  };
  const reader = await McapIndexedReader.Initialize({ readable, decompressHandlers });
  const messages = [];
  for await (const message of reader.readMessages({ validateCrcs: true })) messages.push(message);
  return { reader, messages };
}

test("a run's log has an index, and its messages fit their schemas", async () => {
  const path = join(folder, "waiter.mcap");
  const result = JSON.parse(execFileSync(tactus, ["run", "waiter", "--seed", "2", "--json", "--record", path]));
  const { reader, messages } = await indexed(path);
  const stream = streamed(path);
  assert.ok(stream.finished);
  assert.equal(stream.messages.length, messages.length);
  assert.equal(Number(reader.statistics.messageCount), messages.length);

  const ajv = new Ajv({ strict: false });
  const known = new Set();
  const channels = new Map();
  for (const { id, topic, schemaId } of reader.channelsById.values()) {
    const { name, data } = reader.schemasById.get(schemaId);
    const checks = topic.startsWith("/tactus/") || topic === "/events" ? [] : [ajv.compile(parse(data))];
    if (name.startsWith("foxglove.")) {
      known.add(name);
      checks.push(ajv.compile(foxglove[name.slice("foxglove.".length)]));
    }
    channels.set(id, { topic, checks });
  }
  assert.deepEqual(
    [...known].sort(),
    ["CameraCalibration", "FrameTransform", "LaserScan", "PoseInFrame", "RawImage"].map((name) => `foxglove.${name}`),
  );

  const states = [];
  for (const message of messages) {
    const { topic, checks } = channels.get(message.channelId);
    const value = parse(message.data);
    for (const check of checks) assert.ok(check(value), `${topic}: ${ajv.errorsText(check.errors)}`);
    if (value.encoding) assert.equal(Buffer.from(value.data, "base64").length, value.step * value.height);
    if (topic === "/transitions" && value.component === "Waiter" && !value.value.final) states.push(value.value.to);
  }
  assert.deepEqual(states, result.states);
});

test("a killed run's log opens as a stream, and with an index once repaired", async () => {
  const [path, repaired] = [join(folder, "killed.mcap"), join(folder, "repaired.mcap")];
  const run = spawn(tactus, ["run", "waiter", "--realtime", "--record", path], { stdio: ["ignore", "pipe", "ignore"] });
  await once(run.stdout, "data");
  do await setTimeout(200);
  while (streamed(path).messages.length <= 50);
  run.kill("SIGKILL");
  await once(run, "exit");

  const { messages, finished } = streamed(path);
  assert.ok(!finished && messages.length > 50);
  execFileSync(tactus, ["repair", path, "-o", repaired]);
  assert.equal((await indexed(repaired)).messages.length, messages.length + 1); // and a note of the cut
});

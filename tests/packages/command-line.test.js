// The evaluate example, on files as editors and other programs write them.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import readline from "node:readline";
import { test } from "node:test";
import { EVALUATE } from "../browser/support/reference.js";
import { folderWith, run } from "./support.js";

/** M/M/1, whose chance of waiting is its load. */
const queue = (load) => ({
  version: 1,
  system: { kind: "mmpp", service: { kind: "exponential", mean: 1 }, classes: [{ count: 1, source: { generator: [[0]], rates: [load] } }] },
  question: { kind: "tail", buffers: [0] },
});
const [FIRST, SECOND] = [0.25, 0.5].map((load) => JSON.stringify(queue(load)));
const gist = (line) => JSON.parse(line).error ?? Number(JSON.parse(line).results.exact.values[0].toFixed(9));
const answers = (input, ...words) => run(EVALUATE, words, { input }).stdout.trimEnd().split("\n").map(gist);

test("encodings, line ends and blank lines make no difference", () => {
  for (const mark of ["", "\ufeff"]) {
    for (const end of ["\n", "\r\n", "\r"]) {
      const text = mark + [FIRST, " \t", "nonsense", mark + SECOND].join(end);
      for (const bytes of [Buffer.from(text), Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()]) {
        const [first, fault, ...rest] = answers(bytes);
        assert.deepEqual([first, fault.line, rest], [0.25, 3, [0.5]]);
      }
    }
  }
});

test("a bad line is named, and the next is answered", () => {
  const lines = [Buffer.from([0x7b, 0xe9, 0xff]), FIRST.slice(0, -1), " ".repeat(65 << 20) + FIRST, JSON.stringify(queue(-1)), SECOND];
  const found = answers(Buffer.concat(lines.flatMap((line) => [Buffer.from(line), Buffer.from("\n")])));
  assert.equal(found.pop(), 0.5);
  assert.deepEqual(found.map((error) => error.line), [1, 2, 3, 4]);
  [/UTF-8/, /at column \d+\. A query must be on one line/, /64 MiB/, /0 or more/].forEach((words, index) => assert.match(found[index].message, words));
});

test("a named file is read, and a .json file may be laid out", () => {
  const folder = folderWith({ "one.json": JSON.stringify(queue(0.25), null, 2), "two.json": `${FIRST}\n${SECOND}\n` });
  assert.deepEqual(answers("", path.join(folder, "one.json")), [0.25]);
  assert.deepEqual(answers("", path.join(folder, "two.json")), [0.25, 0.5]);
  const missing = spawnSync(EVALUATE, [path.join(folder, "three.json")], { encoding: "utf8" });
  assert.deepEqual([missing.status, /three\.json/.test(missing.stderr)], [1, true]);
});

test("it answers while its input is open, and stops quietly when its output closes", async () => {
  const child = spawn(EVALUATE);
  let complaints = "";
  child.stderr.on("data", (text) => (complaints += text));
  child.stdin.write(`${FIRST}\r`);
  assert.equal(gist((await once(readline.createInterface(child.stdout), "line"))[0]), 0.25);
  await once(child.stdout.destroy(), "close");
  child.stdin.write(`${SECOND}\n`);
  assert.deepEqual([(await once(child, "close"))[0], complaints], [0, ""]);
});

// Folders outside the checkout, and commands run in them.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after } from "node:test";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "tailbound-"));
after(() => fs.rmSync(scratch, { recursive: true, force: true }));

/** A new folder that holds these files. */
export function folderWith(files) {
  const folder = fs.mkdtempSync(path.join(scratch, "user-"));
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), contents);
  }
  return folder;
}

/** Runs a command that must succeed, and returns its `stdout` and `stderr`. */
export function run(command, words, { env, ...options } = {}) {
  const done = spawnSync(command, words, { encoding: "utf8", env: { ...process.env, ...env }, ...options });
  assert.equal(done.status, 0, `${command} ${words.join(" ")}\n${done.error ?? done.stdout + done.stderr}`);
  return done;
}

/** The manual's example in a language. Each prints the default link's exact tail at b = 400. */
export const example = (language) => fs.readFileSync("docs/library.md", "utf8").split(`\`\`\`${language}\n`)[1].split("```")[0];

export const DEFAULT_TAIL = /2\.57e-6/;

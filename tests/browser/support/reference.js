// The reference cases, and the native program that answers them.

import fs from "node:fs";

export const EVALUATE = "target/debug/examples/evaluate";

export function referenceCases() {
  const files = fs.readdirSync("tests/reference").filter((name) => name.endsWith(".jsonl"));
  return files.flatMap((name) => fs.readFileSync(`tests/reference/${name}`, "utf8").trim().split("\n")).map((line) => JSON.parse(line));
}

// What a first visit fetches until the exact curves are drawn, gzipped.

import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { DIST } from "../../tests/browser/support/site.js";

/** @param {string} name */
const kilobytes = (name) => gzipSync(fs.readFileSync(path.join(DIST, name)), { level: 9 }).length / 1000;

/** @param {import("./run.js").User} user */
export async function size(user) {
  /** @type {Set<string>} */
  const fetched = new Set();
  user.page.context().on("request", (request) => {
    if (request.url().startsWith(user.home)) fetched.add(new URL(request.url()).pathname.split("/").at(-1) || "index.html");
  });
  await user.go();
  const rows = fs.readdirSync(DIST).map((file) => ({ file, "first load": fetched.has(file), kB: Math.round(kilobytes(file)) }));
  return [...rows, { file: "all of the first load", "first load": true, kB: Math.round([...fetched].reduce((sum, file) => sum + kilobytes(file), 0)) }];
}

// Packs the site's tailbound.js and its wasm into package/, and prints the tarball's path.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const FOLDER = "package";
const output = (command, words, cwd) => execFileSync(command, words, { cwd, encoding: "utf8" });
const write = (name, contents) => fs.writeFileSync(path.join(FOLDER, name), contents);

fs.rmSync(FOLDER, { recursive: true, force: true });
fs.mkdirSync(FOLDER);
for (const file of ["dist/tailbound.wasm", "www/js/tailbound.d.ts", "LICENSE-APACHE", "LICENSE-MIT"]) {
  write(path.basename(file), fs.readFileSync(file));
}
// Bundlers fail on the glue's default address, though it is never used, unless that file exists.
write("tailbound.js", fs.readFileSync("dist/tailbound.js", "utf8").replaceAll("tailbound-page_bg.wasm", "tailbound.wasm"));
write("README.md", fs.readFileSync("docs/library.md"));
for (const page of fs.readdirSync("docs").filter((name) => name.endsWith(".md"))) write(page, fs.readFileSync(`docs/${page}`));

const [{ name, version, description, license, keywords }] = JSON.parse(output("cargo", ["metadata", "--no-deps", "--format-version=1"])).packages;
const exports = {
  ".": { types: "./tailbound.d.ts", default: "./tailbound.js" },
  "./tailbound.wasm": "./tailbound.wasm",
  "./package.json": "./package.json",
};
const entries = { type: "module", main: "tailbound.js", types: "tailbound.d.ts", exports, sideEffects: false, engines: { node: ">=20" } };
write("package.json", `${JSON.stringify({ name, version, description, license, keywords, ...entries }, null, 2)}\n`);

const [{ filename }] = JSON.parse(output("npm", ["pack", "--json"], FOLDER));
console.log(path.resolve(FOLDER, filename));

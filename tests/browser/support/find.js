// Finds a browser. As a command, it prints the path of the one named, or fails.

import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const NAMES = {
  chromium: ["chromium", "chromium-browser", "google-chrome", "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome", "/Applications/Chromium.app/Contents/MacOS/Chromium"],
  firefox: ["firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox"],
};

export function findBrowser(name) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const candidates = NAMES[name].flatMap((command) => folders.map((folder) => path.resolve(folder, command)));
  const found = process.env[name.toUpperCase()] ?? candidates.find((candidate) => fs.existsSync(candidate));
  if (!found) throw new Error(`No ${name} was found. Install it, or give its path in ${name.toUpperCase()}.`);
  return found;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(findBrowser(process.argv[2]));

// The glossary, fetched when it is first opened.

import { assetText } from "./assets.js";
import { find, make } from "./dom.js";

export function startGlossary() {
  const terms = find("#glossary dl");
  /** @param {[string, string]} entry */
  const define = ([term, meaning]) => [make("dt", {}, term), make("dd", {}, meaning)];
  find("#glossary").addEventListener("toggle", async () => {
    if (terms.children.length > 2) return;
    const entries = await assetText("glossary.json").then(JSON.parse, () => ({ "Not loaded": "Check the connection, and open this again." }));
    terms.replaceChildren(...Object.entries(entries).flatMap(define));
  });
}

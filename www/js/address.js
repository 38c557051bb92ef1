// The scenario in the address. docs/scenarios.md lists the parameters.

import { describe, faultOf, notify } from "./notices.js";

/** @import {Explorer} from "./explorer.js" */

const VERSION = "1";
/** Safari refuses more than about 100 writes of the address in 30 s. */
const LEAST_GAP_MS = 350;

/** The address's parameters, from its query and its fragment. */
export function parameters() {
  return new URLSearchParams(`${location.hash.slice(1)}&${location.search.slice(1)}`);
}

/**
 * Sets a parameter other than the scenario, or removes it.
 * @param {string} name
 * @param {string | null} value
 */
export function setParameter(name, value) {
  const fragment = new URLSearchParams(location.hash.slice(1));
  if (value === null) fragment.delete(name);
  else fragment.set(name, value);
  history.replaceState(null, "", `#${fragment}`);
}

/** @param {string} text */
function encode(text) {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} code */
function decode(code) {
  try {
    const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new Error("It is damaged, perhaps cut short when it was copied.");
  }
}

/**
 * A link to the present scenario.
 * @param {Explorer} explorer
 * @param {Iterable<[string, string]>} others further parameters
 */
export function linkTo(explorer, others = new URLSearchParams(location.hash.slice(1))) {
  const kept = [...others].filter(([name]) => name !== "v" && name !== "scenario");
  const fragment = new URLSearchParams([["v", VERSION], ...kept, ["scenario", encode(explorer.page.write("link"))]]);
  return `${location.href.split("#")[0]}#${fragment}`;
}

/**
 * @param {Explorer} explorer
 * @param {string} fallback the scenario for an address that holds none, or a broken one
 */
function openAddress(explorer, fallback) {
  const given = parameters();
  const [code, version, screen] = ["scenario", "v", "screen"].map((name) => given.get(name));
  explorer.change((page) => {
    try {
      if (version !== null && version !== VERSION) throw new Error(`It has version ${version.slice(0, 20)}, and this page reads version ${VERSION}.`);
      const isUnknown = location.hash.length > 1 && !["scenario", "screen", "lesson", "embed", "theme", "projector"].some((name) => given.has(name));
      if (isUnknown) throw new Error("It holds no scenario.");
      page.open(code === null ? fallback : decode(code));
      if (code === null && screen !== null) page.show(screen);
    } catch (error) {
      page.open(fallback);
      notify(`This link could not be opened, so you see the default scenario. ${describe(faultOf(error))}`);
    }
  });
}

/** @param {Explorer} explorer */
export function followAddress(explorer) {
  const fallback = explorer.page.write("link");
  openAddress(explorer, fallback);
  addEventListener("hashchange", () => openAddress(explorer, fallback));
  let [written, timer] = [-Infinity, 0];
  const write = () => {
    written = performance.now();
    history.replaceState(null, "", linkTo(explorer));
    explorer.expect(write, false);
  };
  explorer.onCommit(() => {
    clearTimeout(timer);
    const wait = written + LEAST_GAP_MS - performance.now();
    explorer.expect(write, true);
    if (wait > 0) timer = setTimeout(write, wait);
    else write();
  });
}

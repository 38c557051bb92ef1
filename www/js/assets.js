// The site's other files: fetched from beside the page, or embedded in the single file.

const script = document.currentScript;
const home = script instanceof HTMLScriptElement && script.src ? new URL(script.src) : null;

export const isSingleFile = home === null;

/** @type {Map<string, string>} */
const blobs = new Map();

/** @param {string} name */
function embedded(name) {
  const text = atob(document.getElementById(`asset:${name}`)?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/**
 * An address from which a script or a worker can be loaded.
 * @param {string} name
 */
export function assetUrl(name) {
  if (home) return new URL(name + home.search, home).href;
  const url = blobs.get(name) ?? URL.createObjectURL(new Blob([embedded(name)], { type: "text/javascript" }));
  blobs.set(name, url);
  return url;
}

/**
 * @param {string} name
 * @returns {Promise<BufferSource>}
 */
async function assetBytes(name) {
  if (!home) return embedded(name);
  const response = await fetch(assetUrl(name));
  if (!response.ok) throw new Error(`${name} could not be fetched (status ${response.status})`);
  return response.arrayBuffer();
}

/**
 * A file of www/data.
 * @param {string} name
 */
export async function assetText(name) {
  return new TextDecoder().decode(await assetBytes(name));
}

/**
 * Compiled from bytes rather than streamed, so that the type it is served with does not matter.
 * @param {string} name
 */
export async function assetModule(name) {
  return WebAssembly.compile(await assetBytes(name));
}

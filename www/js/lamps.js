// The sources of a class as lamps, brighter in a higher state.

import { make, setAttributes } from "./dom.js";

/** @import {View} from "./types.js" */

/** Beyond this, a lamp stands for several sources. */
const MOST_LAMPS = 150;

/**
 * The simulation steps counts, not sources, so the fewest lamps are switched that give each count.
 * @param {number[]} states each lamp's state, which this changes
 * @param {number[]} wanted the lamps in each state
 */
function switchLamps(states, wanted) {
  const lacking = [...wanted];
  for (const state of states) lacking[state]--;
  const order = states.map((_, lamp) => ({ lamp, key: Math.random() })).sort((left, right) => left.key - right.key);
  for (const { lamp } of order) {
    const to = lacking.findIndex((count) => count > 0);
    if (to < 0 || lacking[states[lamp]] >= 0) continue;
    lacking[states[lamp]]++;
    lacking[to]--;
    states[lamp] = to;
  }
}

/** @returns {View<number[]>} */
export function lampsView() {
  const element = make("div", { class: "lamps", role: "img" });
  /** @type {number[]} */
  let states = [];
  let stateCount = 0;
  return {
    element,
    update(occupancy) {
      const sources = occupancy.reduce((sum, count) => sum + count, 0);
      const lamps = Math.min(sources, MOST_LAMPS);
      if (states.length !== lamps || stateCount !== occupancy.length) {
        [states, stateCount] = [Array(lamps).fill(0), occupancy.length];
        element.replaceChildren(...states.map(() => make("i")));
      }
      switchLamps(states, occupancy.map((count) => Math.round((count * lamps) / sources)));
      element.querySelectorAll("i").forEach((lamp, index) => lamp.style.setProperty("--lit", `${(100 * states[index]) / Math.max(1, stateCount - 1)}%`));
      setAttributes(element, { "aria-label": `Sources in each state: ${occupancy.join(", ")}` });
    },
  };
}

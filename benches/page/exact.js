// From an input to the exact curves on the page, for links near the default that were not solved before.

import { quantile } from "./statistics.js";

/**
 * Runs in the page. Types a value, and times the exact tail and then all that the workers owe.
 * @param {number} value
 */
async function timeInput(value) {
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const until = async (/** @type {string} */ selector) => {
    while (!document.querySelector(selector)) await painted();
    return performance.now() - start;
  };
  const box = document.querySelector('[name="a-value"]');
  box.value = String(value);
  const start = performance.now();
  box.dispatchEvent(new Event("change"));
  await painted();
  return [await until('[data-card="tail"]:not([data-pending])'), await until('[data-card="admission"]:not([data-pending])')];
}

/** @param {import("./run.js").User} user */
export async function exact(user) {
  await user.go();
  /** @type {number[][]} */
  const times = [];
  for (let step = 1; step <= 21; step++) {
    times.push(await user.page.evaluate(timeInput, (3000 + step) / 1e5));
    await user.settle();
  }
  return ["exact tail curve", "exact admission curve"].map((job, index) => {
    const samples = times.map((pair) => pair[index]);
    return { job, "median ms": quantile(samples, 0.5), "worst ms": quantile(samples, 1) };
  });
}

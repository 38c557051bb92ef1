// From a slider's input event to the end of the frame that paints it, over a real drag of each slider.

import { quantile } from "./statistics.js";

/** @import {User} from "./run.js" */

const MOVES = 60;
const SLOWDOWNS = [1, 4];

/** @type {Record<string, (user: User) => Promise<void>>} */
const SCENARIOS = {
  multiplexer: (user) => user.go(),
  "two classes": (user) => user.go().then(() => user.choose("preset", "Voice with video")),
  Gaussian: (user) => user.go().then(() => user.choose("preset", "Ornstein-Uhlenbeck mix")),
  waiting: (user) => user.go("#screen=waiting"),
  overload: (user) => user.go("#screen=overload"),
  trace: (user) => user.go("#screen=trace").then(() => user.click("Try a generated example")),
};

/** Runs in the page. A message posted in a frame's callback arrives once that frame is painted. */
function recordLatencies() {
  /** @type {number[]} */
  const latencies = [];
  Object.assign(globalThis, { latencies });
  addEventListener("input", ({ target }) => {
    if (target.type !== "range") return;
    const [start, channel] = [performance.now(), new MessageChannel()];
    channel.port1.onmessage = () => latencies.push(performance.now() - start);
    requestAnimationFrame(() => channel.port2.postMessage(null));
  }, { capture: true });
}

/**
 * Drags over the whole track and back to the start, then restores the scenario.
 * @param {User} user
 * @param {string} name
 * @returns {Promise<number[]>}
 */
async function dragSlider({ page, settle }, name) {
  const slider = page.locator(`input[type=range][name="${name}"]`);
  await slider.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await slider.boundingBox();
  const box = page.locator(`[name="${name}-value"]`);
  const home = await box.inputValue();
  const start = await slider.evaluate(({ value, min, max }) => (value - min) / (max - min));
  const moveTo = (/** @type {number} */ share, steps = 1) => page.mouse.move(x + 8 + share * (width - 16), y + height / 2, { steps: Math.ceil(steps) });
  await moveTo(start);
  await page.mouse.down();
  await moveTo(0, (MOVES * start) / 2 + 1);
  await moveTo(1, MOVES / 2);
  await moveTo(start, (MOVES * (1 - start)) / 2 + 1);
  await page.mouse.up();
  await box.fill(home);
  await box.press("Enter");
  await settle();
  return page.evaluate(() => globalThis.latencies.splice(0));
}

/** @param {User} user */
export async function drag(user) {
  const { page } = user;
  await page.addInitScript(recordLatencies);
  const session = await page.context().newCDPSession(page);
  const rows = [];
  for (const [scenario, open] of Object.entries(SCENARIOS)) {
    for (const rate of SLOWDOWNS) {
      await open(user);
      await session.send("Emulation.setCPUThrottlingRate", { rate });
      const sliders = [];
      for (const name of await page.locator("input[type=range]:visible").evaluateAll((all) => all.map((slider) => slider.name))) {
        sliders.push({ name, latencies: await dragSlider(user, name) });
      }
      await session.send("Emulation.setCPUThrottlingRate", { rate: 1 });
      const all = sliders.flatMap(({ latencies }) => latencies);
      const [worst] = sliders.map(({ name, latencies }) => ({ name, p95: quantile(latencies, 0.95) })).sort((left, right) => right.p95 - left.p95);
      rows.push({ scenario, slowdown: rate, inputs: all.length, "median ms": quantile(all, 0.5), "95% ms": quantile(all, 0.95), "worst slider": worst.name, "its 95% ms": worst.p95 });
    }
  }
  return rows;
}

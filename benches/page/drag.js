// A real drag of each slider: the frames shown, and the time from an input event to the end of the frame that paints it.

import { linkOf, onOff } from "../../tests/browser/support/site.js";
import { quantile } from "./statistics.js";

/** @import {User} from "./run.js" */

const MOVES = 60;
const SLOWDOWNS = [1, 4];
const REST_MS = 1000;

/** @typedef {{latencies: number[], frames: number, ms: number, verdicts: string[]}} Recording */

const { screen, multiplexer } = onOff(0.03, 0.045, 84, 40, 400);

/** @type {Record<string, (user: User) => Promise<void>>} */
const SCENARIOS = {
  multiplexer: (user) => user.go(),
  loss: (user) => user.go(linkOf({ screen, multiplexer: { ...multiplexer, measure: "loss" } })),
  "two classes": (user) => user.go().then(() => user.choose("preset", "Voice with video")),
  Gaussian: (user) => user.go().then(() => user.choose("preset", "Ornstein-Uhlenbeck mix")),
  waiting: (user) => user.go("#screen=waiting"),
  overload: (user) => user.go("#screen=overload"),
  trace: (user) => user.go("#screen=trace").then(() => user.click("Try a generated example")),
  // The page never hears of the moves, so this is what the browser alone takes.
  "thumb alone": (user) => user.go().then(() => user.page.evaluate(() => addEventListener("input", (event) => event.stopPropagation(), true))),
};

/** Runs in the page, and gives it `record`, which starts a recording and returns the function that ends it. */
function addRecorder() {
  const record = () => {
    /** @type {Recording} */
    const recording = { latencies: [], frames: 0, ms: 0, verdicts: [] };
    const ending = new AbortController();
    /** @type {number | undefined} */
    let first;
    requestAnimationFrame(function count(time) {
      if (ending.signal.aborted) return;
      if (first !== undefined) recording.frames++;
      recording.ms = time - (first ??= time);
      requestAnimationFrame(count);
    });
    addEventListener("input", () => {
      // A message posted in a frame's callback arrives once that frame is painted.
      const [start, channel] = [performance.now(), new MessageChannel()];
      channel.port1.onmessage = () => {
        recording.latencies.push(performance.now() - start);
        recording.verdicts.push(document.querySelector("#verdict h2").textContent);
      };
      requestAnimationFrame(() => channel.port2.postMessage(null));
    }, { capture: true, signal: ending.signal });
    return () => (ending.abort(), recording);
  };
  Object.assign(globalThis, { record });
}

/**
 * @param {User["page"]} page
 * @param {() => Promise<void>} action
 * @returns {Promise<Recording>}
 */
async function recordWhile(page, action) {
  const end = await page.evaluateHandle(() => globalThis.record());
  await action();
  return end.evaluate((end) => end());
}

/**
 * Drags over the whole track and back to the start, then restores the scenario.
 * @param {User} user
 * @param {string} name
 * @returns {Promise<Recording>}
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
  const recording = await recordWhile(page, async () => {
    await moveTo(0, (MOVES * start) / 2 + 1);
    await moveTo(1, MOVES / 2);
    await moveTo(start, (MOVES * (1 - start)) / 2 + 1);
  });
  await page.mouse.up();
  await box.fill(home);
  await box.press("Enter");
  await settle();
  return recording;
}

/** @param {Recording[]} recordings */
const frameRate = (recordings) => recordings.reduce((sum, { frames }) => sum + frames, 0) / recordings.reduce((sum, { ms }) => sum + ms, 0);

/**
 * The percentage of frames with an exact verdict, among those that had an exact one or waited for it.
 * @param {string[]} verdicts
 */
function exactPercent(verdicts) {
  const [exact, waiting] = [/\(exact\)/, /proved|Working it out/].map((words) => verdicts.filter((verdict) => words.test(verdict)).length);
  return exact ? Math.floor((100 * exact) / (exact + waiting)) : "";
}

/** @param {User} user */
export async function drag(user) {
  const { page } = user;
  await page.addInitScript(addRecorder);
  const session = await page.context().newCDPSession(page);
  const rows = [];
  for (const [scenario, open] of Object.entries(SCENARIOS)) {
    for (const rate of SLOWDOWNS) {
      await open(user);
      await session.send("Emulation.setCPUThrottlingRate", { rate });
      const atRest = await recordWhile(page, () => page.waitForTimeout(REST_MS));
      const sliders = [];
      for (const name of await page.locator("input[type=range]:visible").evaluateAll((all) => all.map((slider) => slider.name))) {
        sliders.push({ name, ...(await dragSlider(user, name)) });
      }
      await session.send("Emulation.setCPUThrottlingRate", { rate: 1 });
      const all = sliders.flatMap(({ latencies }) => latencies);
      const [worst] = sliders.map(({ name, latencies }) => ({ name, p95: quantile(latencies, 0.95) })).sort((left, right) => right.p95 - left.p95);
      rows.push({
        scenario,
        slowdown: rate,
        "% of frames": Math.round((100 * frameRate(sliders)) / frameRate([atRest])),
        "% exact": exactPercent(sliders.flatMap(({ verdicts }) => verdicts)),
        "median ms": quantile(all, 0.5),
        "95% ms": quantile(all, 0.95),
        "worst slider": worst.name,
        "its 95% ms": worst.p95,
      });
    }
  }
  return rows;
}

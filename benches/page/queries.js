// Single queries, answered by the page's wasm.

import { onOff } from "../../tests/browser/support/site.js";
import { quantile } from "./statistics.js";

const DEFAULT = onOff(0.03, 0.045, 84, 40).multiplexer.system;
const LARGE = onOff(0.0004, 0.0006, 900, 400).multiplexer.system;
const FAST = onOff(0.07, 0.39, 487, 82).multiplexer.system;
const JOBS = [
  { job: "exact, default link", system: DEFAULT, buffer: 400, method: "exact" },
  { job: "exact, L = 900, s = 400, a + d = 0.001", system: LARGE, buffer: 90_000, method: "exact" },
  { job: "exact, L = 487, s = 82, a + d = 0.46", system: FAST, buffer: 400, method: "exact" },
  { job: "simulating 1e7 slots", system: DEFAULT, buffer: 100, method: "simulation", effort: 1e7 },
  { job: "importance sampling of 1e-12", system: DEFAULT, buffer: 1020, method: "importance_sampling" },
];

/** @param {import("./run.js").User} user */
export async function queries(user) {
  await user.go();
  const rows = [];
  for (const { job, system, buffer, method, effort } of JOBS) {
    const query = { version: 1, system, question: { kind: "tail", buffers: [buffer] }, methods: [method], effort };
    const runs = await user.page.evaluate((query) => Array.from({ length: 7 }, () => {
      const start = performance.now();
      return { answer: globalThis.tailbound.evaluate(query), time: performance.now() - start };
    }), query);
    const { values: [value], intervals } = runs[0].answer.results[method];
    const times = runs.map(({ time }) => time);
    const interval = intervals ? `±${((50 * (intervals[0][1] - intervals[0][0])) / value).toFixed(1)}%` : "";
    rows.push({ job, "first ms": quantile([times[0]], 1), "median ms": quantile(times, 0.5), value: value.toExponential(2), interval });
  }
  return rows;
}

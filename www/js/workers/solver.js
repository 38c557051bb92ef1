// worker.js: does the desk's jobs, or plays a simulation.

import { initSync, Simulator, Solver } from "tailbound-page";
import { serve } from "./serve.js";

/** @type {Solver | undefined} */
let solver;
/** @type {Simulator | undefined} */
let simulator;

serve(initSync, {
  run(job, /** @type {Float64Array | null} */ trace) {
    solver ??= new Solver();
    if (trace) solver.hold(trace);
    return solver.run(job);
  },
  simulate(plan) {
    simulator?.free();
    simulator = undefined;
    simulator = new Simulator(plan);
  },
  advance: (slots) => simulator?.advance(slots),
});

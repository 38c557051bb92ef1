// worker.js: does the desk's jobs, plays a simulation, or works out a lesson.

import { initSync, Simulator, Solver, Tutor } from "tailbound-page";
import { serve } from "./serve.js";

/** @type {Solver | undefined} */
let solver;
/** @type {Simulator | undefined} */
let simulator;
/** @type {Tutor | undefined} */
let tutor;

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
  tutor: (name, parts) => (tutor ??= new Tutor()).ask(name, parts),
});

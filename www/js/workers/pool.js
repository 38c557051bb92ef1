// Hands each frame's jobs to the workers, one at a time, and drops those that go stale.

import { find, show } from "../dom.js";
import { faultOf, notify } from "../notices.js";
import { Pace } from "./pace.js";
import { Ended, Remote } from "./remote.js";

/** @import {Explorer} from "../explorer.js" */
/** @typedef {{remote: Remote, job: string | null, trace: string | null, staleTimer: number}} Lane */

const LANES = 2;
/** A worker hears nothing during a job. It is ended if a job that nobody wants lasts this long. */
const STALE_MS = 150;
/** Results that come in quick succession share a frame, but for the first and the last. */
const FRAME_GAP_MS = 60;
/** A job is given up after it has killed this many workers. */
const MOST_DEATHS = 2;

class Pool {
  /** @type {[id: string, lane: number | null][]} */
  #queue = [];
  /** @type {Map<string, number>} */
  #deaths = new Map();
  /** Jobs done since the scenario last changed. */
  done = 0;
  #refreshed = 0;
  pace = new Pace(() => this.#dispatch());

  /** @param {Explorer} explorer */
  constructor(explorer) {
    this.explorer = explorer;
    /** @type {Lane[]} */
    this.lanes = Array.from({ length: LANES }, () => ({ remote: new Remote("worker.js", explorer.module), job: null, trace: null, staleTimer: 0 }));
  }

  /** @param {[id: string, lane: number | null][]} jobs */
  want(jobs) {
    this.#queue = jobs.filter(([id]) => !this.lanes.some((lane) => lane.job === id));
    for (const lane of this.lanes) {
      if (lane.job === null || jobs.some(([id]) => id === lane.job)) this.#keep(lane);
      // A trace's first job makes the summary that all later ones use, so it gets longer.
      else lane.staleTimer ||= setTimeout(() => this.#end(lane), lane.trace ? 20 * STALE_MS : STALE_MS);
    }
    this.#dispatch();
  }

  /** @param {Lane} lane */
  #end(lane) {
    this.pace.isCostly = true;
    lane.remote.end();
  }

  /** @param {Lane} lane */
  #keep(lane) {
    clearTimeout(lane.staleTimer);
    lane.staleTimer = 0;
  }

  #dispatch() {
    this.lanes.forEach((lane, number) => {
      const next = this.#queue.findIndex(([, only]) => only === null || only === number);
      const busy = this.lanes.filter((each) => each.job !== null).length;
      if (lane.job === null && next >= 0 && this.pace.allows(busy, this.done)) this.#run(lane, this.#queue.splice(next, 1)[0][0]);
    });
  }

  /**
   * @param {Lane} lane
   * @param {string} id
   */
  async #run(lane, id) {
    const { page, frame } = this.explorer;
    const job = page.job(id);
    if (!job) return this.explorer.refresh();
    const trace = frame?.trace && frame.trace !== lane.trace ? page.traceWork() : null;
    [lane.job, lane.trace] = [id, frame?.trace ?? null];
    try {
      page.deliver(await lane.remote.call("run", job, trace));
    } catch (error) {
      lane.trace = null;
      if (!(error instanceof Ended)) this.#mourn(id, job, faultOf(error).message);
    }
    const wasWanted = !lane.staleTimer;
    lane.job = null;
    this.#keep(lane);
    if (wasWanted) this.done++;
    this.#dispatch();
    const isLast = this.lanes.every((each) => each.job === null);
    if (isLast || this.done <= 2 || performance.now() - this.#refreshed > FRAME_GAP_MS) {
      this.#refreshed = performance.now();
      this.explorer.refresh();
    }
  }

  /**
   * @param {string} id
   * @param {Uint8Array} job
   * @param {string} cause
   */
  #mourn(id, job, cause) {
    const deaths = (this.#deaths.get(id) ?? 0) + 1;
    this.#deaths.set(id, deaths);
    if (deaths >= MOST_DEATHS) this.explorer.page.abandon(job, `The worker stopped each time that it tried this (${cause}).`);
    notify(`A background worker stopped (${cause}) and was restarted.`);
  }
}

/** @param {Explorer} explorer */
export function startPool(explorer) {
  const pool = new Pool(explorer);
  /** @type {HTMLProgressElement} */
  const bar = find("#progress progress");
  let scenario = "";
  explorer.onFrame(({ jobs, parameters }) => {
    if (!explorer.isDragging) pool.pace.rest();
    else if (parameters !== scenario) pool.pace.move();
    if (parameters !== scenario) [scenario, pool.done] = [parameters, 0];
    pool.want(jobs);
    show(find("#progress"), jobs.length);
    if (pool.done > 0) bar.value = pool.done / (pool.done + jobs.length);
    else bar.removeAttribute("value");
  });
}

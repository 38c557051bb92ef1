// Hands each frame's jobs to the workers, one at a time, and drops those that go stale.

import { Outdated } from "../build.js";
import { find, show } from "../dom.js";
import { faultOf, notify } from "../notices.js";
import { Throttle } from "./throttle.js";
import { Ended, Remote } from "./remote.js";

/** @import {Explorer} from "../explorer.js" */
/** @typedef {{remote: Remote, job: string | null, trace: string | null, staleTimer: number, idleTimer: number}} PoolWorker */

const WORKERS = 2;
/** A worker hears nothing during a job. It is ended if a job that nobody wants lasts this long. */
const STALE_MS = 150;
/** Results that come in quick succession share a frame, but for the first and the last. */
const FRAME_GAP_MS = 60;
/** Wasm memory never shrinks, so a worker that has grown past this is ended once it has been idle for a while. */
const LARGE_BYTES = 32e6;
const IDLE_MS = 3000;
/** A job is given up after it has killed this many workers. */
const MOST_CRASHES = 2;

class Pool {
  /** @type {[id: string, worker: number | null][]} */
  #queue = [];
  /** @type {Map<string, number>} */
  #crashes = new Map();
  /** Jobs done since the scenario last changed. */
  done = 0;
  #refreshed = 0;
  throttle = new Throttle(() => this.#dispatch());

  /** @param {Explorer} explorer */
  constructor(explorer) {
    this.explorer = explorer;
    /** @type {PoolWorker[]} */
    this.workers = Array.from({ length: WORKERS }, () => ({ remote: new Remote("worker.js", explorer.wasm.modules), job: null, trace: null, staleTimer: 0, idleTimer: 0 }));
  }

  /** @param {[id: string, worker: number | null][]} jobs */
  want(jobs) {
    this.#queue = jobs.filter(([id]) => !this.workers.some((worker) => worker.job === id));
    for (const worker of this.workers) {
      if (worker.job === null || jobs.some(([id]) => id === worker.job)) this.#keep(worker);
      // A trace's first job makes the summary that all later ones use, so it gets longer.
      else worker.staleTimer ||= setTimeout(() => this.#end(worker), worker.trace ? 20 * STALE_MS : STALE_MS);
    }
    this.#dispatch();
  }

  /** @param {PoolWorker} worker */
  #end(worker) {
    this.throttle.isCostly = true;
    worker.remote.end();
  }

  /** @param {PoolWorker} worker */
  #keep(worker) {
    clearTimeout(worker.staleTimer);
    worker.staleTimer = 0;
  }

  /** @param {PoolWorker} worker */
  async #endIfLarge(worker) {
    // One that holds a trace keeps its summary, which takes seconds to make again.
    if (worker.trace || !worker.remote.isRunning) return;
    const bytes = await worker.remote.call("memoryBytes").catch(() => 0);
    if (bytes > LARGE_BYTES && worker.job === null) worker.remote.end();
  }

  #dispatch() {
    this.workers.forEach((worker, number) => {
      const next = this.#queue.findIndex(([, only]) => only === null || only === number);
      const busy = this.workers.filter((each) => each.job !== null).length;
      if (worker.job === null && next >= 0 && this.throttle.allows(busy, this.done)) this.#run(worker, this.#queue.splice(next, 1)[0][0]);
    });
  }

  /**
   * @param {PoolWorker} worker
   * @param {string} id
   */
  async #run(worker, id) {
    const { page, frame } = this.explorer;
    const job = page.job(id);
    if (!job) return this.explorer.refresh();
    const trace = frame?.trace && frame.trace !== worker.trace ? page.traceWork() : null;
    [worker.job, worker.trace] = [id, frame?.trace ?? null];
    clearTimeout(worker.idleTimer);
    const started = performance.now();
    try {
      page.deliver(await worker.remote.call("run", job, trace));
    } catch (error) {
      worker.trace = null;
      if (error instanceof Outdated) page.abandon(job, error.message);
      else if (!(error instanceof Ended)) this.#onWorkerCrash(id, job, faultOf(error).message);
    }
    const wasWanted = !worker.staleTimer;
    worker.job = null;
    worker.idleTimer = setTimeout(() => this.#endIfLarge(worker), IDLE_MS);
    this.#keep(worker);
    if (wasWanted) this.done++;
    // The next frame may ask for this job's sequel, such as a search's next step, which goes before the queue.
    if (performance.now() - started > FRAME_GAP_MS) {
      this.#queue = [];
      return this.explorer.refresh();
    }
    this.#dispatch();
    const isLast = this.workers.every((each) => each.job === null);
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
  #onWorkerCrash(id, job, cause) {
    const crashes = (this.#crashes.get(id) ?? 0) + 1;
    this.#crashes.set(id, crashes);
    if (crashes >= MOST_CRASHES) this.explorer.page.abandon(job, `The worker stopped each time that it tried this (${cause}).`);
    notify(`A background worker stopped (${cause}) and was restarted.`);
  }
}

/** @param {Explorer} explorer */
export function startPool(explorer) {
  const pool = new Pool(explorer);
  /** @type {HTMLProgressElement} */
  const bar = find("#progress progress");
  let scenario = "";
  explorer.onFrame(({ jobs, parameters, table }) => {
    if (!explorer.isDragging) pool.throttle.rest();
    else if (parameters !== scenario) pool.throttle.move(table?.rows.some((row) => row.is_pending && row.is_shown) ?? false);
    if (parameters !== scenario) [scenario, pool.done] = [parameters, 0];
    pool.want(jobs);
    show(find("#progress"), jobs.length);
    // A bar with no value is animated, which would take time from a drag.
    if (pool.done > 0 || explorer.isDragging) bar.value = pool.done / Math.max(1, pool.done + jobs.length);
    else bar.removeAttribute("value");
  });
}

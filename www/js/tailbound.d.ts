/** The types of the npm package. docs/queries.md explains each field. */

export type SlottedSource =
  | { kind: "on_off"; a: number; d: number; peak?: number }
  | { kind: "markov"; transition: number[][]; work: number[] }
  | { kind: "markov_poisson"; transition: number[][]; rates: number[]; sizes: number[] }
  | { kind: "trace"; work: number[] };

export type ContinuousSource =
  | { kind: "ornstein_uhlenbeck"; mean: number; rate_std: number; correlation_time: number }
  | { kind: "fractional_brownian"; mean: number; variance: number; hurst: number }
  | { kind: "poisson"; rate: number; size: number; size_law: "fixed" | "exponential" };

export interface MmppSource {
  generator: number[][];
  rates: number[];
}

/** `mean` is of the whole service. */
export type Service = { kind: "exponential" | "deterministic"; mean: number } | { kind: "erlang"; stages: number; mean: number };

export interface Class<Source> {
  count: number;
  source: Source;
}

export interface BurstClass {
  start_rate: number;
  end_rate: number;
  size: number;
}

export type System =
  | { kind: "slotted"; capacity: number; classes: Class<SlottedSource>[] }
  | { kind: "continuous"; capacity: number; classes: Class<ContinuousSource>[] }
  | { kind: "mmpp"; service: Service; classes: Class<MmppSource>[] }
  | { kind: "bursts"; capacity: number; classes: BurstClass[] };

export type Question =
  | { kind: "tail"; buffers: number[] }
  | { kind: "buffer"; targets: number[] }
  | { kind: "capacity" | "admission"; buffers: number[]; target: number }
  | { kind: "capacity"; horizons: number[]; target: number }
  | { kind: "region"; buffer: number; target: number; counts: number[] }
  | { kind: "mean" }
  | { kind: "transient"; slots: number; buffers: number[] }
  | { kind: "shape"; buffers_per_source: number[] }
  | { kind: "effective_bandwidth"; thetas: number[]; time?: number }
  | { kind: "overload"; horizons: number[]; thetas?: number[] };

export interface Query {
  version: 1;
  system: System;
  question: Question;
  /** Method ids. If left out, every method that applies runs, except the simulated ones. */
  methods?: string[];
  seed?: number;
  /** Slots, customers or paths for a simulated method. */
  effort?: number;
}

export type Guarantee = "exact" | "upper_bound" | "lower_bound" | "approximation" | "estimate";

/** JSON has no infinity, so it is written as text. */
export type Real = number | "inf" | "-inf";

export interface Values {
  guarantee: Guarantee;
  /** `null` is a count that no choice achieves, or an event that a simulation never saw. */
  values: (Real | null)[];
  /** For probabilities, which may underflow in `values`. */
  log10_values?: (Real | null)[];
  /** For estimates: 95% intervals. */
  intervals?: ([Real, Real] | null)[];
  log10_intervals?: ([Real, Real] | null)[];
  notes?: string[];
}

export interface Unavailable {
  unavailable: string;
}

export interface Answer {
  results: Record<string, Values | Unavailable>;
  facts: Record<string, Real>;
  /** The facts that are not exact, with what each guarantees. */
  fact_guarantees?: Record<string, Guarantee>;
}

export interface Failure {
  error: { field: string; message: string };
}

/** Loads the wasm: from beside the package's script, unless its address, bytes or compiled module is given. */
export function init(source?: string | object): Promise<void>;

/** Answers a query, given as an object or as JSON text. Await `init` first. */
export function evaluate(query: Query | string): Answer | Failure;

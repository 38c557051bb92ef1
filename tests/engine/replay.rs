//! Replayed traces, against every choice of offsets and against the chain that made them.

use crate::simulation::{assert_agrees, interval, link, on_off, sampled, tail};
use crate::support::number;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

fn trace(work: &[f64]) -> Value {
    json!({"kind": "trace", "work": work})
}

const BURSTY: [f64; 12] = [0.0, 9.0, 8.0, 7.0, 0.0, 0.0, 1.0, 0.0, 0.0, 3.0, 0.0, 0.0];

/// The second lap's queue for every choice of offsets of three copies, in ascending order.
fn every_queue(capacity: f64) -> Vec<f64> {
    let (n, mut queues) = (BURSTY.len(), Vec::new());
    for (second, third) in (0..n * n).map(|choice| (choice / n, choice % n)) {
        let mut queue = 0.0_f64;
        for t in 0..2 * n {
            let work = BURSTY[t % n] + BURSTY[(t + second) % n] + BURSTY[(t + third) % n];
            queue = (queue + work - capacity).max(0.0);
            queues.extend((t >= n).then_some(queue));
        }
    }
    queues.sort_by(f64::total_cmp);
    queues
}

#[test]
fn the_tail_and_the_buffer_match_all_offsets() {
    let (system, queues) = (link(8.0, &[(3, trace(&BURSTY))]), every_queue(8.0));
    let above = |b: f64| queues.iter().filter(|&&q| q > b).count() as f64 / queues.len() as f64;
    let (buffers, effort) = ([0.0, 10.0, 40.0], json!({"effort": 600_000}));
    let tails = sampled(&system, tail(&buffers), "simulation", effort.clone());
    (0..3).for_each(|index| assert_agrees(&tails, index, above(buffers[index])));

    let targets = [0.9, 0.1, 0.01, 1e-9];
    let question = json!({"kind": "buffer", "targets": targets});
    let result = sampled(&system, question, "simulation", effort);
    for (index, &target) in targets[..3].iter().enumerate() {
        let least = (0..99).map(f64::from).find(|&buffer| above(buffer) <= target).unwrap();
        let [low, high] = interval(&result, index);
        assert!(low <= least && least <= high && high - low <= 2.0, "{least} against {result}");
    }
    assert!(result["values"][3].is_null());
    assert!(result["notes"].to_string().contains("rarer than a trace of 12 slots"));
}

#[test]
fn more_copies_than_slots_are_binomial() {
    // Of six copies of (0, 1), all are on together in 1 slot of 64, and 5 then serves all but one.
    let system = link(5.0, &[(6, trace(&[0.0, 1.0]))]);
    let result = sampled(&system, tail(&[0.0]), "simulation", json!({"effort": 200_000}));
    assert_agrees(&result, 0, 1.0 / 64.0);
}

#[test]
fn a_trace_mixes_with_other_classes() {
    // A constant trace only takes its share of the capacity, which leaves the default link.
    let system = link(46.0, &[(84, on_off(0.03, 0.045)), (3, trace(&[2.0; 5]))]);
    let result = sampled(&system, tail(&[0.0]), "simulation", json!({"effort": 1_000_000}));
    assert_agrees(&result, 0, 0.1207);
}

#[test]
fn a_long_trace_has_its_chains_tail() {
    let (mut random, mut is_on) = (Xoshiro256PlusPlus::seed_from_u64(1), false);
    let mut next = || {
        is_on ^= random.random_bool(if is_on { 0.5 } else { 0.1 });
        f64::from(u8::from(is_on))
    };
    let work: Vec<f64> = (0..1_000_000).map(|_| next()).collect();
    // With s = L − 1, Buffet and Duffield's bound is attained: P[Q > b] = f^L y^(−b) / x.
    let (a, d, x) = (0.1_f64, 0.5, 9.0_f64);
    let (y, f) = (x * (1.0 - a + a * x) / (d + (1.0 - d) * x), (a * x + d) / ((a + d) * x.sqrt()));
    assert!((y.sqrt() / (1.0 - a + a * x) - 1.0).abs() < 1e-12, "x is the root of g = 1");

    // The replay is kept well short of the trace, so that its own error is the larger one.
    let system = link(1.0, &[(2, trace(&work))]);
    let result = sampled(&system, tail(&[0.0, 2.0]), "simulation", json!({"effort": 100_000}));
    for (index, exact) in [f * f / x, f * f / (x * y * y)].into_iter().enumerate() {
        let [low, high] = interval(&result, index);
        assert!(low <= exact && exact <= high, "{exact} against {result}");
        assert!((number(&result["values"][index]) / exact - 1.0).abs() < 0.3);
    }
}

#[test]
fn only_a_trace_has_a_simulated_buffer() {
    let question = json!({"kind": "buffer", "targets": [0.01]});
    let result = sampled(&link(3.0, &[(7, on_off(0.3, 0.6))]), question, "simulation", json!({}));
    assert!(result["unavailable"].as_str().unwrap().contains("trace"));
}

//! A measured trace as a source, against sums over all of its windows.

use crate::links::{Draw, system};
use crate::support::{ask, assert_close, values};
use serde_json::{Value, json};

/// Noise on top of bursts of heavy-tailed length.
fn generated(slots: usize) -> Vec<f64> {
    let (mut draw, mut work) = (Draw::new(21), Vec::new());
    while work.len() < slots {
        let (length, level) = (draw.between(0.002, 1.0).powf(-0.7), draw.between(0.0, 1.0).powi(3));
        work.extend((0..length as usize).map(|_| 100.0 * level + draw.between(0.0, 10.0)));
    }
    work.truncate(slots);
    work
}

fn trace(work: &[f64]) -> Value {
    json!({"kind": "trace", "work": work})
}

fn mean(work: &[f64]) -> f64 {
    work.iter().sum::<f64>() / work.len() as f64
}

fn window_sums(work: &[f64], slots: usize) -> Vec<f64> {
    (0..work.len()).map(|start| work.iter().cycle().skip(start).take(slots).sum()).collect()
}

fn cumulant(sums: &[f64], theta: f64) -> f64 {
    let largest = sums.iter().copied().fold(0.0, f64::max);
    theta * largest
        + mean(&sums.iter().map(|sum| (theta * (sum - largest)).exp()).collect::<Vec<_>>()).ln()
}

#[test]
fn the_buffer_is_close_to_that_from_every_window_length() {
    let work = generated(500);
    let capacity = 20.0 * mean(&work) / 0.8;
    let needed = |slots: usize| {
        let sums = window_sums(&work, slots);
        let thetas = (0..120).map(|step| 1e-4 * 1.07f64.powi(step));
        let arrivals = thetas.map(|theta| (20.0 * cumulant(&sums, theta) + 1e4f64.ln()) / theta);
        arrivals.fold(f64::INFINITY, f64::min) - capacity * slots as f64
    };
    let expected = (1..250).map(needed).fold(0.0, f64::max);
    let link = system("slotted", capacity, &[(20, trace(&work))]);
    let answer =
        ask(&link, &json!({"kind": "buffer", "targets": [1e-4]}), &["many_sources", "duffield"]);
    let buffer = values(&answer, "many_sources")[0];
    assert_close(buffer, expected, 0.01);
    assert!(answer["results"]["duffield"]["unavailable"].as_str().unwrap().contains("trace"));

    let ask_for = |kind: &str, buffer: f64| {
        let question = json!({"kind": kind, "buffers": [buffer], "target": 1e-4});
        values(&ask(&link, &question, &["many_sources"]), "many_sources")[0]
    };
    assert_close(ask_for("capacity", buffer), capacity, 1e-8);
    assert_eq!(ask_for("admission", buffer * 1.001), 20.0);
}

#[test]
fn the_bandwidth_over_any_time_is_exact() {
    let work = generated(2000);
    let link = system("slotted", 1.0, &[(3, trace(&work))]);
    for slots in [1, 77, 2000, 4077] {
        let thetas = [1e-5, 1e-3, 0.05, 20.0];
        let question = json!({"kind": "effective_bandwidth", "thetas": thetas, "time": slots});
        let sums = window_sums(&work, slots);
        for (found, theta) in
            values(&ask(&link, &question, &["total"]), "total").into_iter().zip(thetas)
        {
            assert_close(found, 3.0 * cumulant(&sums, theta) / (theta * slots as f64), 1e-9);
        }
    }
}

#[test]
fn a_short_trace_mixes_like_the_cycle_that_it_is() {
    let work = [7.0, 1.0, 0.0, 2.0, 0.0];
    let rows: Vec<Vec<f64>> =
        (0..5).map(|i| (0..5).map(|j| f64::from(j == (i + 1) % 5)).collect()).collect();
    let tail = |source: Value| {
        let voice = json!({"kind": "on_off", "a": 0.1, "d": 0.2});
        let link = system("slotted", 25.0, &[(8, source), (14, voice)]);
        let question = json!({"kind": "tail", "buffers": [0, 10, 30, 50]});
        values(&ask(&link, &question, &["many_sources"]), "many_sources")
    };
    let cycle = tail(json!({"kind": "markov", "transition": rows, "work": work}));
    for (found, expected) in tail(trace(&work)).into_iter().zip(cycle) {
        assert_close(found, expected, 1e-8);
    }
}

#[test]
fn a_buffer_that_holds_every_burst_never_overflows() {
    let link = system("slotted", 4.0, &[(2, trace(&[5.0, 0.0, 0.0, 0.0]))]);
    let answer = ask(&link, &json!({"kind": "tail", "buffers": [6, 6.5]}), &["many_sources"]);
    assert_close(values(&answer, "many_sources")[0], 1.0 / 16.0, 1e-12);
    assert_eq!(values(&answer, "many_sources")[1], 0.0);
}

//! Fits and comparisons, on traces from known chains.

use crate::support::{amounts, random, read};
use rand::RngExt;
use serde_json::{Value, json};
use tailbound::trace::{compare, example, fit};

const VIDEO: [[f64; 3]; 3] = [[0.9, 0.08, 0.02], [0.15, 0.8, 0.05], [0.1, 0.2, 0.7]];
const VOICE: [[f64; 2]; 2] = [[0.97, 0.03], [0.045, 0.955]];

fn walk<const N: usize>(transition: [[f64; N]; N], work: [f64; N]) -> Vec<f64> {
    let (mut random, mut state) = (random(3), 0);
    let mut next = || {
        let mut draw: f64 = random.random();
        let lands = |chance: &f64| {
            draw -= chance;
            draw < 0.0
        };
        state = transition[state].iter().position(lands).unwrap_or(N - 1);
        work[state]
    };
    (0..1 << 19).map(|_| next()).collect()
}

fn is_near(actual: &Value, expected: f64, tolerance: f64) -> bool {
    (actual.as_f64().unwrap() / expected - 1.0).abs() <= tolerance
}

#[test]
fn a_long_trace_gives_back_its_chain() {
    let markov = fit(&walk(VIDEO, [0.0, 1.0, 40.0]), 8).unwrap().markov;
    assert_eq!(markov["work"], json!([0.0, 1.0, 40.0]));
    for (from, to) in (0..9).map(|cell| (cell / 3, cell % 3)) {
        assert!(is_near(&markov["transition"][from][to], VIDEO[from][to], 0.05), "{markov}");
    }
    let on_off = fit(&walk(VOICE, [0.0, 64.0]), 8).unwrap().on_off.unwrap();
    assert!(is_near(&on_off["a"], 0.03, 0.04) && is_near(&on_off["d"], 0.045, 0.04), "{on_off}");
    assert_eq!(on_off["peak"], 64.0);
}

#[test]
fn the_engine_accepts_every_fit_and_finds_the_traces_mean() {
    let rising: Vec<f64> = (0..100).map(f64::from).collect();
    for work in [amounts(1000), rising, vec![0.0, 0.0, 9.0], vec![1.0, 1000.0], vec![7.0]] {
        let mean = work.iter().sum::<f64>() / work.len() as f64;
        for levels in [1, 8, 128] {
            let fit = fit(&work, levels).unwrap();
            assert_eq!(fit.on_off.is_some(), work.len() > 1);
            for source in fit.on_off.into_iter().chain([fit.markov]) {
                let query = json!({"version": 1, "methods": [], "question": {"kind": "mean"},
                    "system": {"kind": "slotted", "capacity": 2.0 * mean,
                               "classes": [{"count": 1, "source": source}]}});
                let answer = tailbound::evaluate(&(&query).try_into().unwrap());
                assert!(is_near(&answer.facts["load"].into(), 0.5, 1e-12), "{source}");
            }
        }
    }
    assert_eq!(fit(&[1.0, -1.0], 8).unwrap_err().field, "work[1]");
    assert_eq!(compare(&[1.0], 0).unwrap_err().field, "levels");
}

#[test]
fn an_on_off_trace_follows_the_closed_forms() {
    let comparison = compare(&walk(VOICE, [0.0, 1.0]), 8).unwrap();
    let (on, kappa) = (0.4, 0.925_f64);
    let variance_of_mean = |m: f64| {
        let bend = 2.0 * kappa * (1.0 - kappa.powf(m)) / (m * (1.0 - kappa).powi(2));
        on * (1.0 - on) * ((1.0 + kappa) / (1.0 - kappa) - bend) / m
    };
    let expected: [(_, &dyn Fn(f64) -> f64, _); 3] = [
        (&comparison.distribution, &|_| on, 200),
        (&comparison.autocorrelation, &|lag| kappa.powf(lag), 7),
        (&comparison.variance, &variance_of_mean, 9),
    ];
    for (curves, formula, points) in expected {
        for curve in [&curves.trace, &curves.on_off, &curves.markov] {
            assert_eq!(curve.len(), curves.x.len());
            for (&x, &value) in curves.x.iter().zip(curve).take(points) {
                assert!(is_near(&value.into(), formula(x), 0.06), "{value} at {x}");
            }
        }
    }
    assert!((comparison.hurst.unwrap().value - 0.5).abs() < 0.07);
    assert!(comparison.overview.peak.len() <= 600 && comparison.overview.peak[0] == 1.0);
}

#[test]
fn the_example_has_memory_that_its_fit_misses() {
    let comparison = compare(&read(example()).work, 8).unwrap();
    assert!(comparison.hurst.unwrap().value > 0.75, "{:?}", comparison.hurst);
    let variance = comparison.variance;
    assert!(variance.trace[7] > 4.0 * variance.markov[7], "{variance:?}");
}

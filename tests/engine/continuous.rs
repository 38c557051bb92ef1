//! Sources in continuous time, against closed forms.

use crate::links::system;
use crate::support::{ask, assert_close, number, values};
use serde_json::{Value, json};

fn link(capacity: f64, classes: &[(u64, Value)]) -> Value {
    system("continuous", capacity, classes)
}

fn fractional(hurst: f64) -> Value {
    json!({"kind": "fractional_brownian", "mean": 1, "variance": 2, "hurst": hurst})
}

fn poisson(size_law: &str) -> Value {
    json!({"kind": "poisson", "rate": 0.4, "size": 2, "size_law": size_law})
}

fn ornstein_uhlenbeck(rate_std: f64, time: f64) -> Value {
    json!({"kind": "ornstein_uhlenbeck", "mean": 1, "rate_std": rate_std, "correlation_time": time})
}

fn shape(link: &Value, buffers: &[f64]) -> Value {
    let question = json!({"kind": "shape", "buffers_per_source": buffers});
    ask(link, &question, &["shape", "time_scale", "asymptote"])
}

#[test]
fn fractional_brownian_follows_its_power_law() {
    for hurst in [0.01, 0.3, 0.5, 0.8, 0.999] {
        for buffer in [1e-20, 1.0, 1e20] {
            let answer = shape(&link(14.0, &[(10, fractional(hurst))]), &[buffer, 0.0]);
            let cost = (0.4 / hurst).powf(2.0 * hurst)
                * (buffer / (1.0 - hurst)).powf(2.0 - 2.0 * hurst)
                / 4.0;
            assert_close(values(&answer, "shape")[0], cost, 1e-9);
            assert_eq!(values(&answer, "shape")[1], 0.0);
            assert_close(
                values(&answer, "time_scale")[0],
                buffer * hurst / (0.4 * (1.0 - hurst)),
                1e-4,
            );
        }
    }
}

#[test]
fn long_memory_has_no_effective_bandwidth_but_can_be_sized() {
    let link = link(14.0, &[(10, fractional(0.8))]);
    let methods = ["effective_bandwidth", "many_sources", "exact"];
    let answer = ask(&link, &json!({"kind": "buffer", "targets": [1e-6]}), &methods);
    assert_eq!(answer["facts"]["decay_rate"], 0);
    assert!(
        answer["results"]["effective_bandwidth"]["unavailable"].as_str().unwrap().contains("Hurst")
    );
    assert!(answer["results"]["exact"]["unavailable"].is_string());
    let per_source = 0.2 * (4.0 * 1e6f64.ln() / 10.0 / 0.5f64.powf(1.6)).powf(2.5);
    assert_close(values(&answer, "many_sources")[0], 10.0 * per_source, 1e-8);

    let question = json!({"kind": "capacity", "buffers": [10.0 * per_source], "target": 1e-6});
    assert_close(values(&ask(&link, &question, &methods), "many_sources")[0], 14.0, 1e-8);
    let question = json!({"kind": "admission", "buffers": [10.1 * per_source], "target": 1e-6});
    assert_eq!(values(&ask(&link, &question, &methods), "many_sources"), [10.0]);
    let question = json!({"kind": "effective_bandwidth", "thetas": [0.5], "time": 32});
    assert_close(
        values(&ask(&link, &question, &["total"]), "total")[0],
        10.0 * (1.0 + 0.5 * 8.0),
        1e-12,
    );
}

#[test]
fn exact_tails_are_those_of_brownian_motion_and_of_m_m_1() {
    let tail = json!({"kind": "tail", "buffers": [0, 30]});
    let brownian = values(&ask(&link(14.0, &[(10, fractional(0.5))]), &tail, &["exact"]), "exact");
    assert_close(brownian[1], (-0.4f64 * 30.0).exp(), 1e-12);
    let answer =
        ask(&link(10.0, &[(10, poisson("exponential"))]), &tail, &["exact", "many_sources"]);
    assert_close(values(&answer, "exact")[1], 0.8 * (-3f64).exp(), 1e-12);
    assert_close(values(&answer, "many_sources")[1], (-3f64).exp(), 1e-9);
}

#[test]
fn fixed_sizes_have_an_exact_mean_and_no_exact_tail() {
    let link = link(10.0, &[(10, poisson("fixed"))]);
    // M/D/1: the mean wait is ρ/(2(1 − ρ)) service times.
    assert_close(
        values(&ask(&link, &json!({"kind": "mean"}), &["exact"]), "exact")[0],
        2.0 * 2.0,
        1e-12,
    );
    let answer = ask(&link, &json!({"kind": "tail", "buffers": [1]}), &["exact"]);
    assert!(answer["results"]["exact"]["unavailable"].is_string());
}

#[test]
fn independent_increments_have_a_straight_shape_at_any_load() {
    for capacity in [8.001, 10.0, 1e5] {
        for size_law in ["fixed", "exponential"] {
            let answer = shape(&link(capacity, &[(10, poisson(size_law))]), &[1e-6, 1e6]);
            let decay_rate = number(&answer["facts"]["decay_rate"]);
            assert_close(values(&answer, "shape")[0], 1e-6 * decay_rate, 1e-9);
            assert_close(values(&answer, "shape")[1], 1e6 * decay_rate, 1e-9);
        }
    }
}

#[test]
fn a_mix_of_time_scales_finds_the_lower_of_two_minima() {
    let sources = [(3.0, 0.01), (0.5, 1000.0)];
    let link = link(4.0, &sources.map(|(rate_std, time)| (1, ornstein_uhlenbeck(rate_std, time))));
    let buffers: Vec<f64> = (0..40).map(|step| 1e-4 * 1.5f64.powi(step)).collect();
    for (found, buffer) in values(&shape(&link, &buffers), "shape").into_iter().zip(buffers) {
        let cost = |t: f64| {
            let of_one =
                |(std, time): (f64, f64)| (std * time).powi(2) * (t / time + (-t / time).exp_m1());
            (buffer + t).powi(2) / (2.0 * (of_one(sources[0]) + of_one(sources[1])))
        };
        let scanned =
            (0..25_000).map(|step| cost(1e-4 * 1.001f64.powi(step))).fold(f64::INFINITY, f64::min);
        assert_close(found, scanned, 1e-6);
    }
}

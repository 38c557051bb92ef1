//! Builders for `mmpp` and `bursts` queries.

use serde_json::{Value, json};

/// A class of sources that switch up and down between two arrival rates.
pub fn two_state(count: u64, rates: [f64; 2], [up, down]: [f64; 2]) -> Value {
    json!({"count": count, "source": {"generator": [[-up, up], [down, -down]], "rates": rates}})
}

pub fn poisson(rate: f64) -> Value {
    json!({"count": 1, "source": {"generator": [[0]], "rates": [rate]}})
}

/// Service of mean 1, which is constant if `stages` is 0.
pub fn queue(classes: &[Value], stages: u64) -> Value {
    let service = match stages {
        0 => json!({"kind": "deterministic", "mean": 1}),
        1 => json!({"kind": "exponential", "mean": 1}),
        _ => json!({"kind": "erlang", "stages": stages, "mean": 1}),
    };
    json!({"kind": "mmpp", "classes": classes, "service": service})
}

pub fn tail_at(waits: &[f64]) -> Value {
    json!({"kind": "tail", "buffers": waits})
}

/// Each class is its start rate, end rate and size.
pub fn bursts(capacity: u64, classes: &[(f64, f64, u64)]) -> Value {
    let class = |&(a, b, d): &(f64, f64, u64)| json!({"start_rate": a, "end_rate": b, "size": d});
    json!({"kind": "bursts", "capacity": capacity, "classes": classes.iter().map(class).collect::<Value>()})
}

pub fn overload_by(horizons: &[f64]) -> Value {
    json!({"kind": "overload", "horizons": horizons})
}

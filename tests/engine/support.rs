//! Asking queries and comparing answers.

use serde_json::{Value, json};

pub fn evaluate(query: &Value) -> Value {
    serde_json::from_str(&tailbound::evaluate_json(&query.to_string())).unwrap()
}

/// The answer by the named methods, which must not be an error.
#[track_caller]
pub fn ask(system: &Value, question: &Value, methods: &[&str]) -> Value {
    let query = json!({"version": 1, "system": system, "question": question, "methods": methods});
    let answer = evaluate(&query);
    assert!(answer["error"].is_null(), "{query} gave {answer}");
    answer
}

/// A number of an answer. `null` becomes NaN, which no comparison accepts.
pub fn number(value: &Value) -> f64 {
    match value.as_str() {
        Some(text) => text.parse().unwrap(),
        None => value.as_f64().unwrap_or(f64::NAN),
    }
}

/// One of a method's lists, such as `values` or `log10_values`; `None` if it is unavailable.
pub fn list(answer: &Value, method: &str, name: &str) -> Option<Vec<f64>> {
    Some(answer["results"][method][name].as_array()?.iter().map(number).collect())
}

/// A method's values, which must be available.
#[track_caller]
pub fn values(answer: &Value, method: &str) -> Vec<f64> {
    list(answer, method, "values").unwrap_or_else(|| panic!("no {method} in {answer}"))
}

pub fn is_close(actual: f64, expected: f64, tolerance: f64) -> bool {
    actual == expected || (actual / expected - 1.0).abs() <= tolerance
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        is_close(actual, expected, tolerance),
        "{actual:e} is not within {tolerance:e} of {expected:e}"
    );
}

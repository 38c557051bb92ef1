//! Every cell of Liu, Nain and Towsley's six tables, and of Iscoe, McDonald and Qian's four.

use crate::support::{ask, is_close, number, values};
use crate::systems::{bursts, queue, tail_at, two_state};
use serde_json::{Value, json};

/// Each cell must match its independent recomputation, and the printed value exactly if that is no
/// erratum.
fn check(file: &str, tables: &[&str], expected_cells: usize, compute: fn(&Value) -> f64) {
    let cells: Vec<Value> = serde_json::from_str(file).unwrap();
    let cells: Vec<_> = cells
        .iter()
        .filter(|cell| tables.iter().any(|t| cell["table"] == *t) && !cell["printed"].is_null())
        .collect();
    assert_eq!(cells.len(), expected_cells);
    for cell in cells {
        let value = compute(cell);
        assert!(is_close(value, number(&cell["recomputed"]), 1e-8), "{value} for {cell}");
        let printed = cell["printed"].as_str().unwrap();
        assert_eq!(cell["agrees"], matches_print(value, printed), "{value} for {cell}");
    }
}

/// Whether a value is less than one unit of the last printed digit away.
fn matches_print(value: f64, printed: &str) -> bool {
    let (digits, exponent) = printed.split_once(['e', 'E']).unwrap_or((printed, "0"));
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
    (value - printed.parse::<f64>().unwrap()).abs()
        < 10f64.powi(exponent.parse::<i32>().unwrap() - decimals)
}

const LNT: &str = include_str!("../reference/published-lnt.json");

/// Tables I to IV: the `tail` question on an `mmpp` system, at the cell's x.
#[test]
fn waiting_times() {
    check(LNT, &["I", "II", "III", "IV"], 300, |cell| {
        let given = |name: &str| number(&cell["parameters"][name]);
        let rates = [given("lambda1"), given("lambda2")];
        let class = two_state(given("sources") as u64, rates, [given("q12"), given("q21")]);
        let system = queue(&[class], cell["parameters"]["erlang_stages"].as_u64().unwrap_or(0));
        let method = match cell["quantity"].as_str().unwrap() {
            "ar_upper" => "asmussen_rolski_upper",
            "ar_lower" => "asmussen_rolski_lower",
            id => id,
        };
        values(&ask(&system, &tail_at(&[number(&cell["x"])]), &[method]), method)[0]
    });
}

/// Tables V and VI: the `admission` question on a `slotted` link, at the cell's backlog and q.
#[test]
fn admitted_calls() {
    check(LNT, &["V", "VI"], 99, |cell| {
        let given = &cell["parameters"];
        let source =
            json!({"kind": "on_off", "a": given["p12"], "d": given["p21"], "peak": given["peak"]});
        let system = json!({"kind": "slotted", "capacity": given["c"], "classes": [{"count": 1, "source": source}]});
        let question =
            json!({"kind": "admission", "buffers": [given["backlog"]], "target": given["q"]});
        let method = match cell["quantity"].as_str().unwrap() {
            "N_lb" => "lnt_upper",
            "N_ub" => "lnt_lower",
            "N_eb" => "effective_bandwidth",
            other => panic!("no query gives {other}"),
        };
        values(&ask(&system, &question, &[method]), method)[0]
    });
}

/// Tables 2 to 5: one `overload` question with the single horizon T and thetas 0.05, 0.1 and 0.15,
/// on a `bursts` system of capacity l − 1. Each quantity is a method's value or a fact.
#[test]
fn times_to_overload() {
    check(
        include_str!("../reference/published-overload.json"),
        &["2", "3", "4", "5"],
        96,
        |cell| {
            let given = &cell["parameters"];
            let class = |i: usize| {
                (number(&given["a"][i]), number(&given["b"][i]), number(&given["d"][i]) as u64)
            };
            let system = bursts(number(&given["l"]) as u64 - 1, &[class(0), class(1), class(2)]);
            let question =
                json!({"kind": "overload", "horizons": [given["T"]], "thetas": [0.05, 0.1, 0.15]});
            let method = |id: &str| values(&ask(&system, &question, &[id]), id)[0];
            let fact = |name: &str| number(&ask(&system, &question, &[])["facts"][name]);
            match cell["quantity"].as_str().unwrap() {
                "upper_bound_1" => method("closed_form"),
                "chebyshev_full" => fact("chebyshev_full"),
                "chebyshev_induced" => method("chebyshev"),
                "eigenvalue_probability_full" => method("eigenvalue_lower"),
                "eigenvalue_probability_induced" => fact("eigenvalue_probability_induced"),
                "mean_time_full" => fact("mean_time"),
                "mean_time_induced" => fact("mean_time_induced"),
                "mean_time_lower_bound" => fact("mean_time_closed_form"),
                "kappa_bar" => fact("entry_rate"),
                "eigenvalue_full" => fact("eigenvalue"),
                "eigenvalue_induced" => fact("eigenvalue_induced"),
                "overload_mass" => fact("overload_fraction"),
                "probability_full" => method("exact"),
                "probability_induced" => method("induced"),
                "saddle_full" => fact("saddle_point_full"),
                "saddle_induced" => method("saddle_point"),
                "T_over_mean_full" => fact("horizon_over_mean_time"),
                "T_over_mean_induced" => fact("horizon_over_mean_time_induced"),
                "capacity_0.05_full" => fact("theta_capacity_0"),
                "capacity_0.1_full" => fact("theta_capacity_1"),
                "capacity_0.15_full" => fact("theta_capacity_2"),
                "capacity_0.05_induced" => fact("theta_capacity_induced_0"),
                "capacity_0.1_induced" => fact("theta_capacity_induced_1"),
                "capacity_0.15_induced" => fact("theta_capacity_induced_2"),
                other => panic!("no query gives {other}"),
            }
        },
    );
}

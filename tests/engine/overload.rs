//! The `bursts` system: closed forms, the inequalities that labels claim, and extremes.

use crate::links::Draw;
use crate::support::{ask, assert_close, evaluate, list, number, values};
use crate::systems::{bursts, overload_by};
use serde_json::{Value, json};
use std::f64::consts::LN_10;

type Classes = [(f64, f64, u64)];

const METHODS: [&str; 8] = [
    "exact",
    "induced",
    "closed_form",
    "chebyshev",
    "flux",
    "eigenvalue_lower",
    "saddle_point",
    "overloaded_at_start",
];
const PAPER: [(f64, f64, u64); 3] = [(0.3, 6.0, 1), (0.2, 9.0, 3), (0.1, 10.0, 5)];
const BUSY: [(f64, f64, u64); 2] = [(3.0, 1.0, 1), (0.2, 0.25, 4)];

fn fact(answer: &Value, name: &str) -> f64 {
    number(&answer["facts"][name])
}

/// Equation (13): E τ = Σ M(k)² / (a π(k)) over the loads carried, with M the Poisson distribution.
#[test]
fn unit_sizes_follow_the_closed_form() {
    for (mean, capacity) in [(0.4_f64, 0), (3.0, 9), (3.0, 120), (500.0, 450), (500.0, 700)] {
        let (mut chance, mut below, mut expected) = ((-mean).exp(), 0.0, 0.0);
        for load in 0..=capacity {
            below += chance;
            expected += below * below / (2.0 * mean * chance);
            chance *= mean / (load + 1) as f64;
        }
        let system = bursts(capacity, &[(0.5 * mean, 2.0, 1), (1.5 * mean, 2.0, 1)]);
        let answer = ask(&system, &overload_by(&[]), &[]);
        assert_close(fact(&answer, "mean_time"), expected, 1e-11);
        assert_close(fact(&answer, "mean_time_induced"), expected, 1e-11);
    }
}

#[test]
fn a_burst_larger_than_the_link_overloads_it_at_once() {
    let horizons = [0.0, 1e-9, 3.0];
    let answer = ask(
        &bursts(4, &[(0.02, 1.0, 5), (0.01, 2.0, 1_000_000_000)]),
        &overload_by(&horizons),
        &["exact"],
    );
    for (chance, horizon) in values(&answer, "exact").into_iter().zip(horizons) {
        assert_close(chance, -f64::exp_m1(-0.025 - 0.03 * horizon), 1e-13);
    }
}

#[test]
fn a_common_factor_of_the_sizes_changes_nothing() {
    let scaled = PAPER.map(|(a, b, size)| (a, b, size * 50_000_000));
    let [plain, scaled] = [bursts(10, &PAPER), bursts(549_999_999, &scaled)]
        .map(|system| ask(&system, &overload_by(&[10.0]), &METHODS));
    assert_eq!(plain["results"], scaled["results"]);
}

/// The absorbed mass of the full chain of two classes, by uniformisation, which subtracts nothing.
fn by_uniformisation(capacity: usize, classes: &Classes, horizon: f64) -> f64 {
    let [(a, b, d), (a2, b2, d2)] = classes[..] else { unreachable!() };
    let clock = a + a2 + capacity as f64 * (b + b2);
    let poisson = |mean: f64, n: usize| (1..=n).fold((-mean).exp(), |p, k| p * mean / k as f64);
    let side = capacity + 60;
    let is_over = |i: usize, j: usize| i * d as usize + j * d2 as usize > capacity;
    let cells = || (0..side * side).map(|cell| (cell / side, cell % side));
    let law: Vec<f64> = cells().map(|(i, j)| poisson(a / b, i) * poisson(a2 / b2, j)).collect();
    let mut absorbed: Vec<f64> = cells().map(|(i, j)| f64::from(is_over(i, j))).collect();
    let mut total = 0.0;
    for tick in 0..(2.0 * clock * horizon) as usize + 80 {
        total += poisson(clock * horizon, tick)
            * law.iter().zip(&absorbed).map(|(p, h)| p * h).sum::<f64>();
        let at = |i: usize, j: usize| absorbed[i * side + j];
        let step = |(i, j): (usize, usize)| {
            if is_over(i, j) {
                return 1.0;
            }
            let (down, down2) = (i as f64 * b, j as f64 * b2);
            let ends = down * at(i.saturating_sub(1), j) + down2 * at(i, j.saturating_sub(1));
            (a * at(i + 1, j)
                + a2 * at(i, j + 1)
                + ends
                + (clock - a - a2 - down - down2) * at(i, j))
                / clock
        };
        absorbed = cells().map(step).collect();
    }
    total
}

#[test]
fn the_spectral_solution_agrees_with_uniformisation() {
    let rare = [(0.01, 2.0, 2), (1e-4, 0.01, 3)];
    for (capacity, classes) in [(2, &BUSY), (12, &BUSY), (45, &BUSY), (40, &rare)] {
        let horizons = [0.0, 1e-3, 0.2, 5.0];
        let answer = ask(&bursts(capacity, classes), &overload_by(&horizons), &["exact"]);
        for (chance, horizon) in values(&answer, "exact").into_iter().zip(horizons) {
            assert_close(chance, by_uniformisation(capacity as usize, classes, horizon), 1e-10);
        }
    }
}

/// Asserts every inequality that the guarantees of an answer imply. Returns whether it has `exact`.
fn check_order(system: &Value, horizon: f64, theta: f64) -> bool {
    let answer = ask(
        system,
        &json!({"kind": "overload", "horizons": [horizon], "thetas": [theta]}),
        &METHODS,
    );
    let log10 = |name: &&str| match answer["facts"].get(format!("log10_{name}")) {
        Some(fact) => Some(number(fact)),
        None => list(&answer, name, "log10_values").map(|values| values[0]),
    };
    let ascending: [&[&str]; 7] = [
        &["overloaded_at_start", "exact", "closed_form"],
        &["eigenvalue_lower", "exact", "flux"],
        &["exact", "chebyshev_full", "chebyshev"],
        &["induced", "chebyshev"],
        &["mean_time_closed_form", "mean_time_flux", "mean_time_induced", "mean_time"],
        &["eigenvalue", "eigenvalue_induced", "eigenvalue_upper"],
        &[
            "theta_capacity_lower_0",
            "theta_capacity_0",
            "theta_capacity_induced_0",
            "theta_capacity_upper_0",
        ],
    ];
    for names in ascending {
        let logs: Vec<f64> = names.iter().filter_map(log10).collect();
        let holds = |pair: &[f64]| pair[0] <= pair[1] + 1e-8 / LN_10 + 1e-14 * pair[1].abs();
        assert!(logs.windows(2).all(holds), "{names:?} in {answer} for {system} at {horizon}");
    }
    let is_vacuous = fact(&answer, "entry_rate") >= fact(&answer, "gap");
    assert_eq!(log10(&"closed_form").is_none(), is_vacuous, "{answer}");
    assert_eq!(log10(&"mean_time_closed_form").is_none(), is_vacuous, "{answer}");
    log10(&"exact").is_some() && log10(&"eigenvalue").is_some() && log10(&"induced").is_some()
}

#[test]
fn every_bound_lies_on_its_side() {
    let mut draw = Draw::new(5);
    for _ in 0..400 {
        let (count, busyness) = (draw.one_of(&[1, 2, 3]), draw.scale(0.01, 5.0));
        let class = |_| {
            let end_rate = draw.scale(0.05, 20.0);
            (end_rate * busyness * draw.scale(0.1, 1.0), end_rate, draw.one_of(&[1, 2, 3, 5, 8]))
        };
        let classes: Vec<_> = (0..count).map(class).collect();
        let system = bursts(draw.one_of(&[0, 3, 7, 12, 20]), &classes);
        assert!(check_order(&system, draw.scale(1e-3, 1e4), draw.scale(1e-3, 1e2)), "{system}");
    }
}

#[test]
fn extreme_rates_give_ordered_numbers_or_reasons() {
    let (mut draw, mut solved) = (Draw::new(6), 0);
    for _ in 0..200 {
        let mut rate = || draw.one_of(&[1e-30, 1e-9, 0.3, 1.0, 1e9, 1e30]);
        let (classes, horizon, theta) =
            ([(rate(), rate(), 2), (rate(), rate(), 3)], rate(), rate());
        solved +=
            u32::from(check_order(&bursts(draw.one_of(&[0, 2, 11]), &classes), horizon, theta));
    }
    assert!(solved > 120, "{solved}");
}

#[test]
fn facts_carry_their_guarantees() {
    let answer = ask(
        &bursts(10, &PAPER),
        &json!({"kind": "overload", "horizons": [1, 2], "thetas": [1]}),
        &METHODS,
    );
    let guarantee = |name: &str| answer["fact_guarantees"][name].as_str().unwrap_or("exact");
    for (name, expected) in [
        ("mean_time", "exact"),
        ("mean_time_induced", "lower_bound"),
        ("log10_mean_time_flux", "lower_bound"),
        ("eigenvalue_induced", "upper_bound"),
        ("theta_capacity_induced_0", "upper_bound"),
    ] {
        assert!(
            fact(&answer, name).is_finite() && guarantee(name) == expected,
            "{name} in {answer}"
        );
    }
    assert_eq!(answer["results"]["induced"]["guarantee"], "approximation");
}

/// On the busy link, Theorem 1.5 and the saddle point have no value at the smaller capacities.
#[test]
fn the_least_capacity_agrees_with_trying_every_one() {
    for (classes, horizon, target) in
        [(&PAPER[..], 10.0, 1e-6), (&BUSY, 0.1, 0.6), (&BUSY, 50.0, 1e-3)]
    {
        let question = json!({"kind": "capacity", "horizons": [horizon], "target": target});
        let answer = ask(&bursts(1, classes), &question, &METHODS);
        for method in METHODS {
            let passes = |&capacity: &u64| {
                let answer = ask(&bursts(capacity, classes), &overload_by(&[horizon]), &[method]);
                list(&answer, method, "values").is_some_and(|values| values[0] <= target)
            };
            assert_eq!(values(&answer, method), [(0..60).find(passes).unwrap() as f64], "{method}");
        }
    }
}

#[test]
fn there_is_no_saddle_point_past_the_mean_time() {
    let answer = ask(&bursts(10, &PAPER), &overload_by(&[6200.0]), &METHODS);
    assert!(
        answer["results"]["saddle_point"]["unavailable"].as_str().unwrap().contains("mean time")
    );
    assert_eq!(values(&answer, "chebyshev"), [1.0]);
}

/// With one class, π(F) is within 1/capacity of one Poisson term, and E τ of 1/(a π(capacity)).
#[test]
fn logarithms_outlast_double_precision() {
    let answer = ask(&bursts(100_000, &[(2.0, 2.0, 1)]), &overload_by(&[1e9]), &["exact"]);
    let log10_term = -(1.0 + (1..=100_000).map(|n| f64::from(n).ln()).sum::<f64>()) / LN_10;
    let log10_rate = log10_term + 2f64.log10();
    for (actual, expected) in [
        (fact(&answer, "log10_overload_fraction"), log10_term - 5.0),
        (fact(&answer, "log10_mean_time"), -log10_rate),
        (fact(&answer, "log10_eigenvalue"), log10_rate),
        (list(&answer, "exact", "log10_values").unwrap()[0], log10_rate + 9.0),
    ] {
        assert!((actual - expected).abs() < 1e-5, "{actual} is not {expected}");
    }
}

/// Bursts this rare all end before the next overload begins, so each entry is a first one. The
/// likely path has large bursts only, and a chance far below the least double.
#[test]
fn the_full_chain_keeps_paths_too_rare_for_a_double() {
    let answer =
        ask(&bursts(24, &[(1e-30, 1.0, 1), (1e-30, 1.0, 2)]), &overload_by(&[1e6]), &["exact"]);
    // Either burst overloads twelve large ones (2/12!), and a large one eleven and a small (1/11!).
    let log10_rate = -30.0 * 13.0 + (14.0 / 479_001_600_f64).log10();
    assert_close(fact(&answer, "log10_mean_time"), -log10_rate, 1e-13);
    assert_close(fact(&answer, "log10_eigenvalue"), log10_rate, 1e-13);
    assert_close(list(&answer, "exact", "log10_values").unwrap()[0], log10_rate + 6.0, 1e-9);
}

#[test]
fn a_large_link_keeps_the_induced_mean_time_and_the_closed_forms() {
    let classes = [(30_000.0, 1.0, 1), (2000.0, 0.5, 7), (1400.0, 2.0, 50)];
    let answer = ask(&bursts(100_000, &classes), &overload_by(&[1.0]), &["exact", "closed_form"]);
    assert!(answer["results"]["exact"]["unavailable"].as_str().unwrap().contains("too large"));
    assert!(values(&answer, "closed_form")[0] < 1e-3);
    // Overload is rare, so its time is nearly exponential.
    assert_close(
        fact(&answer, "mean_time_induced") * fact(&answer, "eigenvalue_induced"),
        1.0,
        1e-4,
    );

    let answer = ask(&bursts(1_000_000_000, &classes), &overload_by(&[1.0]), &METHODS);
    assert!(
        METHODS
            .iter()
            .all(|id| answer["results"][id]["unavailable"].as_str().unwrap().contains("limit"))
    );
}

#[test]
fn simulated_intervals_cover_the_exact_probability() {
    let (system, question, mut covered) = (bursts(14, &BUSY), overload_by(&[6.0, 0.0, 1.0]), 0);
    let truth = values(&ask(&system, &question, &["exact"]), "exact");
    for seed in 0..80 {
        let answer = evaluate(&json!({"version": 1, "system": system, "question": question,
            "methods": ["simulation"], "seed": seed, "effort": 4000}));
        let intervals = answer["results"]["simulation"]["intervals"].as_array().unwrap();
        let covers = |&(ends, &chance): &(&Value, &f64)| {
            (number(&ends[0])..number(&ends[1])).contains(&chance)
        };
        covered += intervals.iter().zip(&truth).filter(covers).count();
    }
    assert!((218..239).contains(&covered), "{covered} of 240");
}

#[test]
fn a_simulation_that_sees_nothing_gives_no_number() {
    for (horizon, reason) in [(1.0, "None of 500 paths"), (1e12, "cost limit")] {
        let answer = evaluate(&json!({"version": 1, "system": bursts(60, &PAPER),
            "question": overload_by(&[horizon]), "methods": ["simulation"], "effort": 500}));
        assert!(
            answer["results"]["simulation"]["unavailable"].as_str().unwrap().contains(reason),
            "{answer}"
        );
    }
}

#[test]
fn a_bad_size_is_named() {
    for size in [json!(0), json!(2.5), json!(-1), json!("3")] {
        let mut system = bursts(10, &PAPER);
        system["classes"][1]["size"] = size;
        let answer =
            evaluate(&json!({"version": 1, "system": system, "question": overload_by(&[1.0])}));
        assert_eq!(answer["error"]["field"], "system.classes[1].size");
    }
}

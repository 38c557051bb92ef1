//! The `mmpp` system: textbook queues, the inequalities that labels claim, and extremes.

use crate::links::Draw;
use crate::support::{ask, assert_close, evaluate, list, number, values};
use crate::systems::{poisson, queue, tail_at, two_state};
use serde_json::{Value, json};
use std::f64::consts::LN_10;

const BOUNDS: [&str; 5] = ["lnt_lower", "exact", "lnt_upper", "duffield", "chang_cheng"];

fn exact(system: &Value, question: &Value) -> Vec<f64> {
    values(&ask(system, question, &["exact"]), "exact")
}

fn mean_wait(system: &Value) -> f64 {
    exact(system, &json!({"kind": "mean"}))[0]
}

fn load(system: &Value) -> f64 {
    number(&ask(system, &tail_at(&[]), &[])["facts"]["load"])
}

/// One or two classes of up to four states, some silent, on a one-way cycle with random shortcuts.
fn random_queue(draw: &mut Draw) -> Value {
    let (classes, speed) = (draw.one_of(&[1, 1, 2]), draw.scale(3e-3, 10.0));
    let mut class = |_| {
        let states = draw.one_of(&[2, 2, 3, 4]);
        let mut generator = vec![vec![0.0; states]; states];
        for (i, row) in generator.iter_mut().enumerate() {
            for j in (0..states).filter(|&j| j != i) {
                let is_open = j == (i + 1) % states || draw.one_of(&[true, false]);
                row[j] = f64::from(is_open) * speed * draw.scale(0.05, 1.0);
            }
            row[i] = -row.iter().sum::<f64>();
        }
        let rate = |state| {
            f64::from(state == 0 || draw.one_of(&[true, true, false])) * draw.scale(0.02, 1.0)
        };
        let rates: Vec<f64> = (0..states).map(rate).collect();
        json!({"count": draw.one_of(&[1, 4 - classes]), "source": {"generator": generator, "rates": rates}})
    };
    let mut system =
        queue(&(0..classes).map(&mut class).collect::<Vec<_>>(), draw.one_of(&[0, 1, 2, 5]));
    system["service"]["mean"] = (draw.one_of(&[0.02, 0.4, 0.8, 0.97]) / load(&system)).into();
    system
}

#[test]
fn every_bound_of_liu_nain_and_towsley_is_exact_for_m_m_1() {
    let waits = [0.0, 2.5, 1e6];
    let answer = ask(&queue(&[poisson(0.7)], 1), &tail_at(&waits), &BOUNDS[..3]);
    assert_close(number(&answer["facts"]["decay_rate"]), 0.3, 1e-14);
    for method in &BOUNDS[..3] {
        for (log10, wait) in list(&answer, method, "log10_values").unwrap().into_iter().zip(waits) {
            assert_close(log10 * LN_10, 0.7f64.ln() - 0.3 * wait, 1e-13);
        }
    }
}

/// The values are Erlang's alternating sum in 120 digits. Sources that switch between equal rates
/// are Poisson too, and exercise the matrices.
#[test]
fn m_d_1_follows_erlangs_formula() {
    let cases = [
        (0.9, 0.5, 8.4316878145098e-01),
        (0.9, 1.0, 7.5403968888430e-01),
        (0.9, 7.3, 2.0572882514607e-01),
        (0.9, 60.0, 3.7347970618114e-06),
        (0.01, 0.5, 5.0376043491929e-03),
        (0.01, 2.5, 2.2660413239483e-08),
        (0.01, 9.9, 2.6094057274684e-29),
    ];
    for (rate, wait, tail) in cases {
        for class in [poisson(rate), two_state(4, [rate / 4.0; 2], [0.3, 2.0])] {
            assert_close(exact(&queue(&[class], 0), &tail_at(&[wait]))[0], tail, 1e-9);
        }
    }
}

#[test]
fn means_follow_pollaczek_and_khinchine() {
    for (stages, variance) in [(0, 0.0), (1, 1.0), (7, 1.0 / 7.0), (1000, 1e-3)] {
        for rate in [1e-9, 0.5, 0.999] {
            let expected = rate * (1.0 + variance) / (2.0 * (1.0 - rate));
            assert_close(mean_wait(&queue(&[poisson(rate)], stages)), expected, 1e-9);
        }
    }
}

/// An on-off source is a renewal process, so P(X > x) = σ e^(−(1 − σ)x), where σ is the fixed point
/// of the gaps' transform at 1 − σ. The slowest source sends 300,000 customers in a burst.
#[test]
fn an_interrupted_poisson_source_gives_the_g_m_1_queue() {
    for switching in [10.0, 0.01, 1e-5] {
        let (rate, up, down) = (3.0, switching / 4.0, switching);
        // With its root at 0 divided out, the equation for s = 1 − σ is s² + bs − c = 0.
        let (b, c): (f64, f64) = (rate + up + down - 1.0, up + down - rate * up);
        let decay = 2.0 * c / (b + (b * b + 4.0 * c).sqrt());
        let system = queue(&[two_state(1, [0.0, rate], [up, down])], 1);
        let waits = [0.0, 3.0, 40.0 / decay];
        for (tail, wait) in exact(&system, &tail_at(&waits)).into_iter().zip(waits) {
            assert_close(tail, (1.0 - decay) * (-decay * wait).exp(), 1e-8);
        }
        assert_close(mean_wait(&system), (1.0 - decay) / decay, 1e-8);
    }
}

/// The joint generator of three sources is written out in full, with no lumping.
#[test]
fn lumping_by_count_changes_nothing() {
    let (rates, switches) =
        ([[0.1, 0.5], [0.1, 0.5], [0.0, 0.6]], [[0.2, 0.7], [0.2, 0.7], [0.05, 0.1]]);
    let mut generator = vec![vec![0.0; 8]; 8];
    for (phase, row) in generator.iter_mut().enumerate() {
        for (source, switch) in switches.iter().enumerate() {
            row[phase ^ 1 << source] = switch[phase >> source & 1];
            row[phase] -= switch[phase >> source & 1];
        }
    }
    let joint_rates: Vec<f64> =
        (0..8).map(|phase| (0..3).map(|i| rates[i][phase >> i & 1]).sum()).collect();
    let joint = json!({"count": 1, "source": {"generator": generator, "rates": joint_rates}});
    let lumped = [two_state(2, rates[0], switches[0]), two_state(1, rates[2], switches[2])];
    let methods = [&BOUNDS[..], &["asmussen_rolski_upper", "asmussen_rolski_lower"]].concat();
    for stages in [0, 3] {
        let [whole, parts] = [std::slice::from_ref(&joint), &lumped]
            .map(|classes| ask(&queue(classes, stages), &tail_at(&[0.0, 1.5, 90.0]), &methods));
        for method in &methods {
            let pairs = values(&whole, method).into_iter().zip(values(&parts, method));
            pairs.for_each(|(a, b)| assert_close(a, b, 1e-9));
        }
    }
}

/// Constant and Erlang service take different routes. The error of k stages is a series in 1/k.
#[test]
fn many_stages_tend_to_constant_service() {
    let tail = |stages| {
        exact(&queue(&[two_state(3, [0.0, 0.9], [0.1, 0.3])], stages), &tail_at(&[0.4, 6.5]))
    };
    let [constant, coarse, middle, fine] = [0, 250, 500, 1000].map(tail);
    for i in 0..2 {
        assert_close((8.0 * fine[i] - 6.0 * middle[i] + coarse[i]) / 3.0, constant[i], 1e-7);
    }
}

#[test]
fn the_bounds_lie_in_order_around_the_exact_tail_and_mean() {
    let mut draw = Draw::new(1);
    for _ in 0..250 {
        let system = random_queue(&mut draw);
        let waits =
            [0.0, 0.3, 0.999, 1.0, 4.7, 300.0].map(|x| x * number(&system["service"]["mean"]));
        for (question, name) in
            [(tail_at(&waits), "log10_values"), (json!({"kind": "mean"}), "values")]
        {
            let answer = ask(&system, &question, &BOUNDS);
            let curves =
                BOUNDS.map(|id| list(&answer, id, name).unwrap_or_else(|| panic!("{answer}")));
            // Duffield's constant need not be above Liu, Nain and Towsley's.
            for (low, high) in [(0, 1), (1, 2), (1, 3), (3, 4)] {
                let slack = |x: f64| if name == "values" { x * 1e-8 } else { 1e-8 / LN_10 };
                let holds = curves[low].iter().zip(&curves[high]).all(|(&a, &b)| a <= b + slack(b));
                assert!(
                    holds,
                    "{} is above {} in {answer} for {system}",
                    BOUNDS[low], BOUNDS[high]
                );
            }
        }
    }
}

/// They bound the workload at a random time, whose tail at 0 is the load.
#[test]
fn asmussen_and_rolski_enclose_the_chance_of_a_busy_server() {
    let (mut draw, methods) = (Draw::new(2), ["asmussen_rolski_lower", "asmussen_rolski_upper"]);
    for _ in 0..100 {
        let system = random_queue(&mut draw);
        let answer = ask(&system, &tail_at(&[0.0]), &methods);
        let [low, high] = methods.map(|id| values(&answer, id)[0]);
        let (load, slack) = (load(&system), 1.0 + 1e-8);
        assert!(low <= load * slack && load <= high * slack, "{answer} for {system}");
        assert!(methods.iter().all(|id| answer["results"][id]["guarantee"] == "approximation"));
    }
}

#[test]
fn the_delay_found_meets_its_target_exactly() {
    let mut draw = Draw::new(3);
    for _ in 0..40 {
        let (system, targets) = (random_queue(&mut draw), [1e-3, 1e-40]);
        let delays = exact(&system, &json!({"kind": "buffer", "targets": targets}));
        let tails = exact(&system, &tail_at(&delays));
        tails.into_iter().zip(targets).for_each(|(tail, target)| assert_close(tail, target, 1e-8));
    }
}

#[test]
fn admission_and_region_agree_with_trying_every_count() {
    let with = |calls, others| {
        queue(
            &[
                two_state(calls, [0.024, 0.08], [0.1, 0.3]),
                two_state(others, [0.0, 0.9], [0.1, 0.9]),
            ],
            2,
        )
    };
    let (wait, target) = (12.0, 0.02);
    for method in [&BOUNDS[..], &["effective_bandwidth"]].concat() {
        let passes = |system: Value| {
            load(&system) < 1.0
                && values(&ask(&system, &tail_at(&[wait]), &[method]), method)[0] <= target
        };
        let admission = json!({"kind": "admission", "buffers": [wait], "target": target});
        let most = (0..27).rfind(|&calls| passes(with(calls, 1))).unwrap();
        assert_eq!(
            values(&ask(&with(1, 1), &admission, &[method]), method),
            [most as f64],
            "{method}"
        );
        let region = json!({"kind": "region", "buffer": wait, "target": target, "counts": [3]});
        let most = (0..12).rfind(|&others| passes(with(3, others))).unwrap();
        assert_eq!(
            values(&ask(&with(1, 1), &region, &[method]), method),
            [most as f64],
            "{method}"
        );
    }
}

/// The bursty class alone misses the target. Calm customers dilute it, until they fill the server.
#[test]
fn more_calm_customers_can_bring_a_queue_within_its_target() {
    let with = |calm| {
        queue(&[two_state(calm, [0.01; 2], [1.0; 2]), two_state(1, [0.0, 5.0], [1e-3, 1.0])], 1)
    };
    let tail = |calm| exact(&with(calm), &tail_at(&[8.0]))[0];
    let most =
        exact(&with(0), &json!({"kind": "admission", "buffers": [8], "target": 0.025}))[0] as u64;
    assert!(tail(0) > 0.025 && tail(most) <= 0.025 && tail(most + 1) > 0.025);
}

#[test]
fn effective_bandwidths() {
    let at = |system: &Value, theta: f64, time: Option<f64>| {
        let question = json!({"kind": "effective_bandwidth", "thetas": [theta], "time": time});
        values(&ask(system, &question, &["total"]), "total")[0]
    };
    let calm = queue(&[poisson(0.5)], 1);
    assert_close(at(&calm, 0.2, None), 0.5 / 0.8, 1e-14);
    assert_close(at(&calm, 0.2, Some(7.0)), 0.5 / 0.8, 1e-13);
    assert_eq!(at(&calm, 1.0, None), f64::INFINITY);

    // At θ = ln 2, Q + (H − 1)Λ is [[−1, 1], [2, 0]], with eigenvalues 1 and −2. Its moment is 1 at
    // time 0, with slope 2/3.
    let (bursty, theta) = (queue(&[two_state(3, [0.0, 2.0], [1.0, 2.0])], 0), 2f64.ln());
    assert_close(at(&bursty, theta, None), 3.0 / theta, 1e-14);
    for time in [1e-12, 0.5, 300.0] {
        let ln_moment = (8.0 / 9.0 * f64::exp_m1(time) + f64::exp_m1(-2.0 * time) / 9.0).ln_1p();
        assert_close(at(&bursty, theta, Some(time)), 3.0 * ln_moment / (theta * time), 1e-12);
    }
    assert_close(at(&bursty, 0.0, None), 2.0, 1e-15);
}

#[test]
fn simulated_intervals_cover_the_exact_tail() {
    let (mut covered, waits) = (0, [0.0, 4.0]);
    let cycle = json!({"count": 2, "source": {"generator": [[-1, 1, 0], [0, -2, 2], [0.5, 0, -0.5]], "rates": [0, 1, 0.1]}});
    for stages in [0, 1, 3] {
        let system = queue(&[cycle.clone(), two_state(3, [0.02, 0.2], [0.1, 0.3])], stages);
        let truth = exact(&system, &tail_at(&waits));
        for seed in 0..30 {
            let answer =
                evaluate(&json!({"version": 1, "system": system, "question": tail_at(&waits),
                "methods": ["simulation"], "seed": 100 * stages + seed, "effort": 40_000}));
            let intervals = answer["results"]["simulation"]["intervals"].as_array().unwrap();
            for (interval, &tail) in intervals.iter().zip(&truth) {
                let (low, high) = (number(&interval[0]), number(&interval[1]));
                assert!(high < 1.5 * low, "{answer}");
                covered += u32::from(low <= tail && tail <= high);
            }
        }
    }
    assert!((162..180).contains(&covered), "{covered} of 180");
}

#[test]
fn a_simulation_too_short_for_its_sources_says_so() {
    let system = queue(&[two_state(1, [0.1, 0.9], [1e-7, 1e-7])], 1);
    let answer = ask(&system, &tail_at(&[1.0]), &["simulation"]);
    assert!(answer["results"]["simulation"]["unavailable"].as_str().unwrap().contains("too short"));
}

/// A billion faint sources are Poisson to within 1e-9.
#[test]
fn closed_forms_reach_past_the_limit_on_phases() {
    let answer = ask(
        &queue(&[two_state(1_000_000_000, [2e-10, 8e-10], [1.0, 1.0])], 1),
        &tail_at(&[0.0]),
        &BOUNDS,
    );
    assert_close(number(&answer["facts"]["decay_rate"]), 0.5, 1e-8);
    // Each source's φ/q differs from 1 by (λ₂ − λ₁)(H − 1)/4, and H − 1 is 1.
    assert_close(values(&answer, "duffield")[0], 0.15f64.exp(), 1e-8);
    for method in ["exact", "lnt_lower"] {
        assert!(answer["results"][method]["unavailable"].as_str().unwrap().contains("phases"));
    }
}

#[test]
fn silent_and_overloaded_queues_are_ordinary_input() {
    for classes in [vec![], vec![poisson(0.0)], vec![two_state(0, [1.0; 2], [1.0; 2])]] {
        let answer = ask(&queue(&classes, 1), &tail_at(&[0.0]), &BOUNDS);
        assert!(BOUNDS.iter().all(|id| values(&answer, id) == [0.0]), "{answer}");
    }
    let answer = ask(&queue(&[poisson(1.0)], 0), &tail_at(&[5.0]), &BOUNDS);
    assert_eq!(values(&answer, "exact"), [1.0]);
    assert!(answer["results"]["lnt_upper"]["unavailable"].as_str().unwrap().contains("overloaded"));
}

#[test]
fn extreme_rates_give_ordered_numbers_or_reasons() {
    let (mut draw, mut solved) = (Draw::new(4), 0);
    for _ in 0..150 {
        let mut rate = || draw.one_of(&[1e-30, 1e-9, 0.3, 1.0, 1e9, 1e30]);
        let class = two_state(2, [rate(), rate()], [rate(), rate()]);
        let mut system = queue(&[class], draw.one_of(&[0, 1, 4]));
        let mean = (draw.one_of(&[1e-20, 0.5, 1.0 - 1e-9]) / load(&system)).clamp(1e-30, 1e30);
        system["service"]["mean"] = mean.into();
        let answer = ask(&system, &tail_at(&[0.0, mean]), &BOUNDS[..3]);
        let curves: Vec<_> =
            BOUNDS[..3].iter().filter_map(|id| list(&answer, id, "log10_values")).collect();
        for pair in curves.windows(2) {
            assert!(
                pair[0].iter().zip(&pair[1]).all(|(a, b)| *a <= b + 1e-8),
                "{answer} for {system}"
            );
        }
        solved += u32::from(curves.len() == 3);
    }
    assert!(solved > 60, "{solved}");
}

#[test]
fn a_bad_generator_row_is_named() {
    let bad = json!({"count": 1, "source": {"generator": [[-1, 1], [3, -2]], "rates": [0.1, 0.2]}});
    let answer = evaluate(
        &json!({"version": 1, "system": queue(&[poisson(0.1), bad], 1), "question": tail_at(&[0.0])}),
    );
    assert_eq!(answer["error"]["field"], "system.classes[1].source.generator[1]");
    assert_eq!(answer["error"]["message"], "Row 2 sums to 1.0, not 0.");
}

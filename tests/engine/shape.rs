//! The shape function and effective bandwidths of slotted links, against their definitions.

use crate::links::{Draw, Link, Source, system};
use crate::support::{ask, assert_close, is_close, number, values};
use serde_json::{Value, json};

/// K_1(θ) to K_`slots`(θ) of the whole link, slot by slot.
fn cumulants(link: &Link, laws: &[Vec<f64>], theta: f64, slots: usize) -> Vec<f64> {
    let mut totals = vec![0.0; slots];
    for ((count, source), law) in link.classes.iter().zip(laws) {
        let gains: Vec<f64> = source.work.iter().map(|work| (theta * work).exp()).collect();
        let (mut shares, mut next, mut ln_mass) = (law.clone(), law.clone(), 0.0);
        for total in &mut totals {
            for (j, next) in next.iter_mut().enumerate() {
                *next = gains[j]
                    * shares
                        .iter()
                        .zip(&source.transition)
                        .map(|(share, row)| share * row[j])
                        .sum::<f64>();
            }
            let mass: f64 = next.iter().sum();
            shares.iter_mut().zip(&next).for_each(|(share, next)| *share = next / mass);
            ln_mass += mass.ln();
            *total += *count as f64 * ln_mass;
        }
    }
    totals
}

fn laws(link: &Link) -> Vec<Vec<f64>> {
    link.classes.iter().map(|class| class.1.law()).collect()
}

/// The cost at one time, by ternary search in θ.
fn cost_at(link: &Link, laws: &[Vec<f64>], backlog: f64, slots: usize) -> f64 {
    let cost = |theta: f64| {
        theta * (backlog + link.capacity * slots as f64)
            - cumulants(link, laws, theta, slots)[slots - 1]
    };
    let (mut low, mut high) = (0.0, 40.0);
    for _ in 0..65 {
        let third = (high - low) / 3.0;
        if cost(low + third) < cost(high - third) { low += third } else { high -= third }
    }
    cost(low)
}

fn shape(system: &Value, buffers: &[f64]) -> Value {
    let question = json!({"kind": "shape", "buffers_per_source": buffers});
    ask(system, &question, &["shape", "time_scale", "asymptote"])
}

/// No time up to `slots` is cheaper than the one reported, and that one costs what is reported.
fn check_minimum(link: &Link, backlogs: &[f64], slots: usize) {
    let (laws, sources) = (laws(link), link.total(|_| 1.0));
    let answer =
        shape(&link.json(), &backlogs.iter().map(|backlog| backlog / sources).collect::<Vec<_>>());
    let thetas = (0..230).map(|step| 40.0 * 0.96f64.powi(step));
    let lines: Vec<_> = thetas.map(|theta| (theta, cumulants(link, &laws, theta, slots))).collect();
    for ((&backlog, shape), time) in
        backlogs.iter().zip(values(&answer, "shape")).zip(values(&answer, "time_scale"))
    {
        let cost = shape * sources;
        if time <= slots as f64 {
            let direct = cost_at(link, &laws, backlog, time as usize);
            assert!(is_close(cost, direct, 1e-7), "{cost} {direct} at {backlog}: {}", link.json());
        }
        for t in 1..=slots {
            let level = backlog + link.capacity * t as f64;
            let mut floors =
                lines.iter().map(|(theta, cumulants)| theta * level - cumulants[t - 1]);
            // A time that cannot bring this much work costs more at every larger θ.
            let is_out_of_reach =
                floors.clone().next() > floors.clone().nth(1).map(|next| next + 1e-3);
            if !is_out_of_reach && floors.all(|floor| floor < cost) {
                let direct = cost_at(link, &laws, backlog, t);
                assert!(
                    direct >= cost * (1.0 - 1e-7),
                    "{direct} at t = {t} beats {cost} at {time}, B = {backlog}: {}",
                    link.json()
                );
            }
        }
    }
}

#[test]
fn the_minimum_is_global_on_random_links() {
    let mut draw = Draw::new(11);
    for case in 0..120 {
        check_minimum(&draw.link(case), &[0.0, 0.3, 1.0, 45.0, 2.0, 4.5, 11.0, 23.0, 110.0], 400);
    }
}

#[test]
fn the_minimum_is_global_with_two_time_scales() {
    let classes =
        vec![(60, Source::on_off(0.2, 0.3, 2.0)), (20, Source::on_off(0.002, 0.003, 1.0))];
    let backlogs: Vec<f64> = (0..24).map(|step| 2.0 * 1.25f64.powi(step)).collect();
    for capacity in [60.0, 64.0, 68.0] {
        check_minimum(&Link { capacity, classes: classes.clone() }, &backlogs, 600);
    }
}

#[test]
fn the_minimum_is_global_for_a_cycle_of_video_frames() {
    let row = |i: usize| (0..12).map(|j| f64::from(j == (i + 1) % 12)).collect();
    let work = vec![9.0, 1.0, 1.0, 3.0, 1.0, 1.0, 3.0, 1.0, 1.0, 3.0, 1.0, 1.0];
    let frames = Source { transition: (0..12).map(row).collect(), work };
    let classes = vec![(10, frames), (6, Source::on_off(0.02, 0.03, 1.0))];
    check_minimum(&Link { capacity: 25.0, classes }, &[3.0, 30.0, 70.0, 120.0, 200.0], 400);
}

#[test]
fn the_minimum_is_global_for_a_chain_that_circles_slowly() {
    let row = |i: usize| {
        (0..20).map(|j| if j == i { 0.6 } else { 0.4 * f64::from(j == (i + 1) % 20) }).collect()
    };
    let work = (0..20).map(|state| if state < 4 { 3.0 } else { 0.0 }).collect();
    let classes = vec![(1, Source { transition: (0..20).map(row).collect(), work })];
    check_minimum(&Link { capacity: 0.65, classes }, &[25.0, 35.0, 45.0, 60.0], 250);
}

#[test]
fn a_chain_that_alternates_only_when_tilted_has_its_zigzag_followed() {
    let (a, silent) = (3e-4, (1.0 - 3e-4) / 2.0);
    let transition = vec![vec![silent, silent, a], vec![silent, silent, a], vec![0.5, 0.5, 0.0]];
    let classes = vec![(2, Source { transition, work: vec![0.0, 0.0, 1.0] })];
    check_minimum(&Link { capacity: 0.9, classes }, &[7.3, 12.1], 200);
}

#[test]
fn the_shape_settles_on_its_asymptote() {
    let (mut draw, mut checked) = (Draw::new(12), 0);
    for case in 0..90 {
        let link = draw.link(case).json();
        let answer = shape(&link, &[1e4]);
        if answer["facts"]["shape_offset"].is_number()
            && number(&answer["facts"]["decay_rate"]) < 1.0
        {
            // Whole times miss the line by a little, which shrinks as b grows.
            let gap = values(&answer, "shape")[0] - values(&answer, "asymptote")[0];
            assert!(gap.abs() < 1e-3, "{link} {answer}");
            checked += 1;
        }
    }
    assert!(checked > 25, "{checked}");
}

#[test]
fn uncorrelated_work_can_have_a_negative_offset() {
    let (outer, middle) = ([4.0, 7.0, 4.0].map(|n| n / 15.0), [7.0, 1.0, 7.0].map(|n| n / 15.0));
    let source = json!({"kind": "markov", "transition": [outer, middle, outer], "work": [0, 1, 2]});
    let answer = shape(&system("slotted", 1.5, &[(1, source)]), &[0.0]);
    assert_close(number(&answer["facts"]["shape_offset"]), -0.0673, 1e-3);
}

#[test]
fn a_bounded_queue_has_an_infinite_shape_past_its_limit() {
    let link = Link { capacity: 6.0, classes: vec![(10, Source::on_off(0.5, 1.0, 1.0))] };
    let answer = shape(&link.json(), &[0.4, 0.41]);
    assert_close(values(&answer, "shape")[0], 3f64.ln(), 1e-14);
    assert_eq!(values(&answer, "shape")[1], f64::INFINITY);
    assert!(answer["results"]["asymptote"]["unavailable"].as_str().unwrap().contains("bounded"));
}

#[test]
fn the_best_time_can_pass_32_bits() {
    let link = Link { capacity: 5.0, classes: vec![(10, Source::on_off(4e-10, 6e-10, 1.0))] };
    let times = values(&shape(&link.json(), &[1e8, 1e12]), "time_scale");
    assert_close(times[0], 2.6e9, 0.02);
    assert!(times[1] > 1e12);
}

#[test]
fn bandwidth_over_a_time_follows_its_definition() {
    let mut draw = Draw::new(13);
    for case in 0..30 {
        let (link, slots) = (draw.link(case), draw.whole(1, 200) as usize);
        let question =
            json!({"kind": "effective_bandwidth", "thetas": [0, 1e-14, 0.3, 30], "time": slots});
        let total = values(&ask(&link.json(), &question, &["total"]), "total");
        let direct = |theta| {
            cumulants(&link, &laws(&link), theta, slots)[slots - 1] / (theta * slots as f64)
        };
        let mean = link.total(Source::mean);
        for (found, expected) in total.into_iter().zip([mean, mean, direct(0.3), direct(30.0)]) {
            assert_close(found, expected, 1e-9);
        }
    }
}

#[test]
fn poisson_batches_in_one_state_have_the_poisson_rate_function() {
    let source =
        json!({"kind": "markov_poisson", "transition": [[1]], "rates": [0.5], "sizes": [2]});
    let answer = shape(&system("slotted", 15.0, &[(10, source)]), &[0.0, 3.0, 40.0]);
    for (found, buffer) in values(&answer, "shape").into_iter().zip([0.0, 3.0, 40.0]) {
        let cost = |t: f64| {
            let (jobs, expected) = ((buffer + 1.5 * t) / 2.0, 0.5 * t);
            jobs * f64::ln(jobs / expected) - jobs + expected
        };
        assert_close(found, (1..500).map(f64::from).map(cost).fold(f64::INFINITY, f64::min), 1e-10);
    }
    assert_eq!(answer["facts"]["shape_offset"], 0);
}

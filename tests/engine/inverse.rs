//! Each inverse answer against a scan of every candidate.

use crate::links::{Draw, Link, Source};
use crate::support::{ask, list};
use serde_json::{Value, json};

const METHODS: [&str; 11] = [
    "exact",
    "explicit",
    "best_martingale",
    "duffield",
    "duffield_groups",
    "lnt_upper",
    "lnt_lower",
    "chang_cheng",
    "effective_bandwidth",
    "many_sources",
    "bahadur_rao",
];

fn tails(link: &Link, buffers: &[f64]) -> Value {
    ask(&link.json(), &json!({"kind": "tail", "buffers": buffers}), &METHODS)
}

/// Compares each method's answer with the first candidate that passes, and counts the comparisons.
/// A method may refuse only if it has no tail for a candidate up to the one after that.
fn compare(link: &Link, question: &Value, candidates: &[(f64, Link)], counts: &mut [usize]) {
    let buffer = question["buffer"].as_f64().or(question["buffers"][0].as_f64()).unwrap();
    let target = question["target"].as_f64().unwrap();
    let answer = ask(&link.json(), question, &METHODS);
    let scan: Vec<Value> = candidates.iter().map(|(_, link)| tails(link, &[buffer])).collect();
    for (method, count) in METHODS.into_iter().zip(counts) {
        let passes = |tail: &Value| match list(tail, method, "values") {
            None if tail["results"][method]["unavailable"].as_str()?.contains("overloaded") => {
                Some(false)
            }
            values => Some(values?[0] <= target),
        };
        let verdicts: Vec<_> = scan.iter().map(passes).collect();
        let first = verdicts.iter().position(|&verdict| verdict == Some(true));
        let context = format!(
            "{method} {question} {} {verdicts:?} {}",
            link.json(),
            answer["results"][method]
        );
        match answer["results"][method]["values"].get(0) {
            Some(found) => {
                // A bound may settle a candidate for which the method itself has no tail.
                let place =
                    candidates.iter().position(|candidate| Some(candidate.0) == found.as_f64());
                let is_earlier = place
                    .is_some_and(|i| verdicts[i].is_none() && first.is_none_or(|first| i < first));
                assert!(place == first || is_earlier, "{context}");
                *count += 1;
            }
            None => {
                assert!(verdicts[..first.unwrap_or(verdicts.len())].contains(&None), "{context}")
            }
        }
    }
}

fn target(draw: &mut Draw) -> f64 {
    draw.between(-12.0, -1.0).exp()
}

/// The link with each count of a class, from an overloading one down to 0.
fn falling_counts(link: &Link, class: usize) -> Vec<(f64, Link)> {
    let most = (link.capacity / link.classes[class].1.mean()) as u64 + 1;
    let with_count = |count: u64| {
        let mut link = link.clone();
        link.classes[class].0 = count;
        (count as f64, link)
    };
    (0..=most).rev().map(with_count).collect()
}

/// A link that few sources of `class` overload, so that a scan with `exact` is quick.
fn small_link(draw: &mut Draw, case: usize, class: usize) -> Link {
    let most = if case.is_multiple_of(3) { 20.0 } else { 5.0 };
    let mut links = std::iter::repeat_with(|| draw.link(case));
    links.find(|link| link.capacity < most * link.classes[class].1.mean()).unwrap()
}

#[test]
fn admission_equals_a_scan() {
    let (mut draw, mut counts) = (Draw::new(31), [0; METHODS.len()]);
    for case in 0..45 {
        let link = small_link(&mut draw, case, 0);
        let question = json!({"kind": "admission", "buffers": [draw.whole(0, 5).pow(2)], "target": target(&mut draw)});
        compare(&link, &question, &falling_counts(&link, 0), &mut counts);
    }
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}

#[test]
fn region_equals_a_scan() {
    let (mut draw, mut counts) = (Draw::new(32), [0; METHODS.len()]);
    for _ in 0..20 {
        let link = small_link(&mut draw, 2, 1);
        let (buffer, first) = (draw.whole(0, 5).pow(2), link.classes[0].0);
        let question = json!({"kind": "region", "buffer": buffer, "target": target(&mut draw), "counts": [first]});
        compare(&link, &question, &falling_counts(&link, 1), &mut counts);
    }
    assert!(counts[3..].iter().all(|&count| count >= 5) && counts[0] >= 5, "{counts:?}");
}

#[test]
fn capacity_equals_a_scan() {
    let (mut draw, mut counts) = (Draw::new(33), [0; METHODS.len()]);
    for case in 0..45 {
        let link = draw.link(case);
        let question = json!({"kind": "capacity", "buffers": [draw.whole(0, 5).pow(2)], "target": target(&mut draw)});
        let capacities = (0..=link.total(Source::peak) as u32).map(f64::from);
        let candidates: Vec<_> =
            capacities.map(|capacity| (capacity, Link { capacity, ..link.clone() })).collect();
        compare(&link, &question, &candidates, &mut counts);
    }
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}

#[test]
fn buffer_equals_a_scan() {
    let (mut draw, mut checked) = (Draw::new(34), 0);
    let buffers: Vec<f64> = (0..120).map(f64::from).collect();
    for case in 0..150 {
        let (link, targets) = (draw.link(case), [(); 6].map(|()| target(&mut draw)));
        let answer = ask(&link.json(), &json!({"kind": "buffer", "targets": targets}), &METHODS);
        let scan = tails(&link, &buffers);
        for method in METHODS {
            let Some(tail) = list(&scan, method, "values") else { continue };
            let found =
                list(&answer, method, "values").unwrap_or_else(|| panic!("{link:?} {answer}"));
            for (found, target) in found.into_iter().zip(targets) {
                let first = tail.iter().position(|&tail| tail <= target).unwrap_or(buffers.len());
                assert_eq!(
                    found.min(buffers.len() as f64),
                    first as f64,
                    "{method} {target} {} {:?}",
                    link.json(),
                    &tail[..first + 1]
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 4000, "{checked}");
}

#[test]
fn admission_finds_a_pass_beyond_a_failure() {
    // This bound is 1.26e-6, 9.4e-7 and 1.5e-6 at 41, 42 and 43 sources.
    let link = Link { capacity: 40.0, classes: vec![(1, Source::on_off(0.28, 0.22, 1.0))] };
    let question = json!({"kind": "admission", "buffers": [0], "target": 1e-6});
    assert_eq!(
        list(&ask(&link.json(), &question, &["lnt_upper"]), "lnt_upper", "values"),
        Some(vec![42.0])
    );
}

//! The edges of the input: at a limit a query is answered, and past it the field is named.

use crate::support::{ask, assert_close, evaluate, list, number, values};
use crate::systems::{bursts, overload_by, poisson, queue, tail_at};
use serde_json::{Value, json};

fn link(capacity: f64, classes: &[(u64, &Value)]) -> Value {
    let classes = classes.iter().map(|(count, source)| json!({"count": count, "source": source}));
    json!({"kind": "slotted", "capacity": capacity, "classes": classes.collect::<Value>()})
}

fn on_off(a: f64, d: f64) -> Value {
    json!({"kind": "on_off", "a": a, "d": d})
}

/// Works in one state of a cycle.
fn cycle(states: usize) -> Value {
    let only = |state| (0..states).map(|each| u8::from(each == state)).collect::<Value>();
    let rows: Value = (0..states).map(|state| only((state + 1) % states)).collect();
    json!({"kind": "markov", "transition": rows, "work": only(0)})
}

/// Puts each of two values at a place in a query. The first must be accepted and the second not.
#[track_caller]
fn assert_edge(system: &Value, field: &str, within: impl Into<Value>, past: impl Into<Value>) {
    let question = if system["kind"] == "bursts" { overload_by(&[]) } else { tail_at(&[1.0]) };
    let mut query = json!({"version": 1, "system": system, "question": question,
                           "methods": [], "seed": 0, "effort": 1});
    let pointer = format!("/{}", field.replace(['.', '['], "/").replace(']', ""));
    for (value, fault) in [(past.into(), json!(field)), (within.into(), Value::Null)] {
        *query.pointer_mut(&pointer).unwrap() = value;
        assert_eq!(evaluate(&query)["error"]["field"], fault);
    }
}

#[test]
fn each_limit_is_reached_and_not_passed() {
    let voice = link(40.0, &[(84, &on_off(0.03, 0.045))]);
    let copies = |item: &Value, count| vec![item.clone(); count];
    assert_edge(&voice, "system.classes[0].count", 1e9, 1e9 + 1.0);
    let class = &voice["classes"][0];
    assert_edge(&voice, "system.classes", copies(class, 64), copies(class, 65));
    assert_edge(&voice, "question.buffers", vec![1; 10_000], vec![1; 10_001]);
    assert_edge(&voice, "methods", vec!["explicit"; 200], vec!["explicit"; 201]);
    assert_edge(&voice, "effort", 1e9, 1e9 + 1.0);
    assert_edge(&voice, "seed", (1_u64 << 53) - 1, 1_u64 << 53);
    for field in ["system.capacity", "question.buffers[0]"] {
        assert_edge(&voice, field, 0, -1e-30);
        assert_edge(&voice, field, 1e-30, 5e-324);
        assert_edge(&voice, field, 1e30, 1e308);
    }
    assert_edge(&voice, "system.classes[0].source.a", 1e-30, 0);
    assert_edge(&voice, "system.classes[0].source.d", 1, 1.0 + f64::EPSILON);

    let (field, states) =
        ("system.classes[0].source.transition", |n| cycle(n)["transition"].take());
    assert_edge(&link(1.0, &[(1, &cycle(128))]), field, states(128), states(129));
    let trace = link(1.0, &[(1, &json!({"kind": "trace", "work": [1]}))]);
    assert_edge(&trace, "system.classes[0].source.work", vec![1; 2_000_000], vec![1; 2_000_001]);
    assert_edge(&queue(&[poisson(0.5)], 2), "system.service.stages", 1000, 1001);
    for field in ["system.capacity", "system.classes[0].size"] {
        assert_edge(&bursts(5, &[(1.0, 1.0, 1)]), field, 1e9, 1e9 + 1.0);
    }
}

#[test]
fn text_that_would_fill_the_memory_or_the_stack_is_refused() {
    let nest = |levels| "[".repeat(levels) + &"]".repeat(levels);
    let texts = [
        (" ".repeat((64 << 20) + 1), "64 MiB"),
        (format!("[{}0]", "0,".repeat(10_000_000)), "10000000 values"),
        (format!("[{}0]", r#"{"":0},"#.repeat(50_000)), "100000 lists"),
        (nest(128), "recursion limit"),
        (nest(127), "Must be an object"),
    ];
    for (text, words) in texts {
        let answer = tailbound::evaluate_json(&text);
        assert!(answer.contains(words), "{answer}");
    }
}

#[test]
fn without_sources_nothing_queues() {
    let continuous = json!({"kind": "continuous", "capacity": 0, "classes": []});
    let idle = link(0.0, &[(0, &on_off(0.5, 0.5))]);
    for system in [link(1.0, &[]), idle, continuous, queue(&[], 1), queue(&[poisson(0.0)], 0)] {
        let buffer = json!({"kind": "buffer", "targets": [5e-324]});
        for question in [tail_at(&[0.0]), buffer, json!({"kind": "mean"})] {
            let answer = evaluate(&json!({"version": 1, "system": system, "question": question}));
            for method in answer["results"].as_object().unwrap().keys() {
                assert_eq!(values(&answer, method), [0.0], "{system}");
            }
        }
    }
}

#[test]
fn at_load_one_the_queue_grows_without_end() {
    let half = on_off(0.1, 0.1);
    for system in [link(5.0, &[(10, &half)]), link(0.0, &[(1, &half)]), queue(&[poisson(1.0)], 1)] {
        let exact = |question: Value| values(&ask(&system, &question, &["exact"]), "exact");
        assert_eq!(exact(tail_at(&[0.0, 1e30])), [1.0, 1.0]);
        assert_eq!(exact(json!({"kind": "mean"})), [f64::INFINITY]);
        assert_eq!(exact(json!({"kind": "buffer", "targets": [0.5]})), [f64::INFINITY]);
        assert_eq!(
            list(&ask(&system, &tail_at(&[1.0]), &["duffield"]), "duffield", "values"),
            None
        );
    }
}

#[test]
fn periodic_sources_queue_only_when_their_phases_meet() {
    // Two sources share a phase with chance 1/3, and then leave a queue of 1 in one slot of three.
    let answer = ask(&link(1.0, &[(2, &cycle(3))]), &tail_at(&[0.0, 1.0]), &["exact"]);
    assert_close(values(&answer, "exact")[0], 1.0 / 9.0, 1e-8);
    assert_eq!(values(&answer, "exact")[1], 0.0);
    assert_eq!(number(&answer["facts"]["decay_rate"]), f64::INFINITY);
}

#[test]
fn a_target_next_to_one_is_not_met_by_rounding() {
    // Overload is all but certain at any capacity near the mean of 250.
    let system = bursts(1, &[(250.0, 1.0, 1)]);
    let question = json!({"kind": "capacity", "horizons": [1e21], "target": 1.0 - 1e-16});
    let answer = ask(&system, &question, &["exact"]);
    assert!(list(&answer, "exact", "values").is_none_or(|least| least[0] > 400.0), "{answer}");
}

#[test]
fn tails_beyond_the_range_of_doubles_keep_their_logarithms() {
    // M/M/1 at load 1/2 has the tail e^(−x/2) / 2.
    let system = queue(&[poisson(0.5)], 1);
    let answer = ask(&system, &tail_at(&[1e30]), &["exact"]);
    assert_close(list(&answer, "exact", "log10_values").unwrap()[0], -5e29 / 10_f64.ln(), 1e-12);
    let answer = ask(&system, &json!({"kind": "buffer", "targets": [5e-324]}), &["exact"]);
    assert_close(values(&answer, "exact")[0], 2.0 * 1073.0 * 2_f64.ln(), 1e-9);
}

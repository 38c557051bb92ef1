//! The pairs of counts of two classes that meet the target.

use super::admission::{count_limits, shade_admissible};
use super::{add, as_floats, method_line, paired, stroke, wholes};
use crate::chart::{Axis, Figure, Marker, Point, Scale, Series};
use crate::model::SystemKind;
use crate::query::methods::looks::Hue;
use crate::query::{Guarantee, Question};
use crate::view::desk::{Fetched, Task};
use crate::view::stage::Stage;

const MOST_COUNTS: u32 = 40;

pub fn figure(stage: &Stage) -> Figure {
    let (sheet, system) = (stage.sheet, stage.system());
    let (counts_now, empty) =
        (as_floats(&system.counts()), system.with_count(0, 0).with_count(1, 0));
    let most = [0, 1].map(|class| count_limits(&system.with_count(1 - class, 0), class).1.max(0.0));
    let axis = |class: usize| {
        let range = stage.held.range(["region x", "region y"][class], &|| {
            (0.0, 1.05 * (most[class] + 1.0).max(counts_now[class]))
        });
        Axis::new(format!("sources of {}", sheet.class_name(class)), Scale::Whole, range)
    };
    let mut figure = Figure::new(
        "admission",
        "Admission region",
        format!("{} against {}", sheet.class_name(1), sheet.class_name(0)),
        axis(0),
        axis(1),
    );
    let question =
        Question::Region { buffer: sheet.point, target: sheet.target, counts: Vec::new() };
    let subject = sheet.subject.varied(empty);
    for method in stage.shown().filter(|method| method.solver.answers(&question)) {
        let is_exact = method.guarantee == Guarantee::Exact && system.kind() == SystemKind::Slotted;
        let counts = wholes(
            0.0,
            most[0],
            if is_exact || system.has_trace() { MOST_COUNTS / 2 } else { MOST_COUNTS },
        );
        let boundary = |counts: &[u64]| {
            let task =
                Task::Region { counts: counts.into(), buffer: sheet.point, target: sheet.target };
            let fetched = stage.desk.numbers(&subject, Some(method), task);
            fetched.map(|numbers| paired(&as_floats(counts), &numbers, 1.0))
        };
        let line = method_line(method, &question);
        if is_exact {
            // A job for each count keeps both workers busy, and lets the page show progress.
            add_exact(&mut figure, line, counts.chunks(1).map(boundary).collect());
        } else {
            add(&mut figure, line, boundary(&counts));
        }
    }
    shade_admissible(&mut figure);
    let rates = [0, 1].map(|class| system.source_rates(class));
    let lines = [
        ("mean_rate", "mean rate", [rates[0].0, rates[1].0], &[1u8, 2]),
        ("peak_rate", "peak rate", [rates[0].1, rates[1].1], &[4, 2]),
    ];
    for (id, label, rates, dash) in
        lines.into_iter().filter(|line| line.2.iter().all(|rate| rate.is_normal()))
    {
        let ends = vec![(0.0, system.capacity() / rates[1]), (system.capacity() / rates[0], 0.0)];
        figure.series.push(
            Series::new(id, &format!("Full at {label}"), stroke(Hue::Grey, dash), ends)
                .tagged(label),
        );
    }
    figure.markers.push(Marker { at: (counts_now[0], counts_now[1]), label: "your mix".into() });
    if sheet.keep_load.is_none() {
        figure.drags = [Some("L"), Some("L2")];
    }
    figure
}

/// A line through a count that is out of reach would claim a value there, so the longest unbroken
/// run is drawn.
fn add_exact(figure: &mut Figure, line: Series, at_counts: Vec<Fetched<Vec<Point>>>) {
    if at_counts.contains(&Fetched::Pending) {
        return add(figure, line, Fetched::Pending);
    }
    let points: Vec<_> = at_counts.into_iter().map(|at_count| at_count.ready()?.pop()).collect();
    let longest = points.split(Option::is_none).max_by_key(|run| run.len()).unwrap_or_default();
    let run: Vec<Point> = longest.iter().flatten().copied().collect();
    if run.first().is_some_and(|first| first.0 > 0.0) || run.last().is_some_and(|last| last.1 > 1.0)
    {
        figure.note = "The exact boundary is drawn only where it is within reach.".into();
    }
    if !run.is_empty() {
        figure.series.push(Series { points: run, ..line });
    }
}

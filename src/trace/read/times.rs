//! The unit, order and spacing of times.

use super::{Form, Reading, Sample, TimeUnit, names};

/// How far a step may be from the typical one and still count as regular.
pub const JITTER: f64 = 0.25;

pub fn seconds_in(unit: TimeUnit) -> f64 {
    match unit {
        TimeUnit::Nanoseconds => 1e-9,
        TimeUnit::Microseconds => 1e-6,
        TimeUnit::Milliseconds => 1e-3,
        TimeUnit::Seconds => 1.0,
        TimeUnit::Minutes => 60.0,
        TimeUnit::Hours => 3600.0,
        TimeUnit::Days => 86_400.0,
    }
}

/// Such as "5 min" or "33.34 ms".
pub fn spoken(seconds: f64) -> String {
    let (unit, name) = match seconds {
        3600.0.. if seconds % 3600.0 == 0.0 => (3600.0, "h"),
        60.0.. if seconds % 60.0 == 0.0 => (60.0, "min"),
        1.0.. => (1.0, "s"),
        1e-3.. => (1e-3, "ms"),
        _ => (1e-6, "µs"),
    };
    format!("{} {name}", rounded(seconds / unit, 4))
}

pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// Turns times that are plain numbers into seconds, since the first unless they are inter-arrivals.
pub fn to_seconds(samples: &mut [Sample], chosen: Option<TimeUnit>, reading: &mut Reading) {
    let name = reading.understood.time_column.clone().unwrap_or_default();
    let form = reading.understood.form;
    let unit = chosen.or(names::time_unit(&name)).unwrap_or_else(|| {
        let (unit, words) = likely_unit(samples, &name, form);
        reading.note(format!("The times have no unit, and were taken as {words}."));
        unit
    });
    reading.understood.time_unit = Some(unit);
    let (unit, first) = (seconds_in(unit), samples[0].time);
    let origin = if form == Form::InterArrivals { 0.0 } else { first };
    // A double holds a date only to about a microsecond, and what is finer than that is noise.
    let is_date = (origin * unit).abs() > 1e8;
    for sample in samples {
        let seconds = (sample.time - origin) * unit;
        sample.time = if is_date { (seconds * 1e6).round() / 1e6 } else { seconds };
    }
}

fn likely_unit(samples: &[Sample], name: &str, form: Form) -> (TimeUnit, &'static str) {
    let are_whole = samples.iter().all(|sample| sample.time.fract() == 0.0);
    let is_round_in_days = |step: f64| {
        let near = |round: f64| (step * 86_400.0 / round - 1.0).abs() < 0.01;
        [1.0, 2.0, 5.0, 10.0, 15.0, 20.0, 30.0].into_iter().any(|n| near(n) || near(60.0 * n))
            || near(3600.0)
    };
    let are_days = || names::is_date(name) || typical_step(samples).is_some_and(is_round_in_days);
    match samples[0].time {
        1e17.. => (TimeUnit::Nanoseconds, "nanoseconds since 1970"),
        1e14.. => (TimeUnit::Microseconds, "microseconds since 1970"),
        1e11.. => (TimeUnit::Milliseconds, "milliseconds since 1970"),
        1e8.. => (TimeUnit::Seconds, "seconds since 1970"),
        25_000.0..75_000.0 if form == Form::Series && are_days() => {
            (TimeUnit::Days, "a spreadsheet's serial days")
        }
        _ if are_whole && form != Form::Series => (TimeUnit::Milliseconds, "milliseconds"),
        _ => (TimeUnit::Seconds, "seconds"),
    }
}

/// How often a sequence rises, and how often it falls.
pub fn rises_and_falls(samples: &[Sample], of: fn(&Sample) -> f64) -> (usize, usize) {
    let pairs = samples.windows(2).map(|two| (of(&two[0]), of(&two[1])));
    pairs.fold((0, 0), |(up, down), (a, b)| (up + usize::from(b > a), down + usize::from(b < a)))
}

pub fn put_oldest_first(samples: &mut [Sample], reading: &mut Reading) {
    let (rises, falls) = rises_and_falls(samples, |sample| sample.time);
    if falls > rises && samples[0].time > samples[samples.len() - 1].time {
        samples.reverse();
        reading.note("The rows run from newest to oldest, and were turned round.");
    }
}

pub fn sort(samples: &mut [Sample], reading: &mut Reading) {
    let (_, falls) = rises_and_falls(samples, |sample| sample.time);
    if falls > 0 {
        samples.sort_unstable_by(|a, b| a.time.total_cmp(&b.time).then(a.line.cmp(&b.line)));
        reading
            .note(format!("The time goes backwards at {falls} of the rows, so they were sorted."));
    }
}

pub fn steps(samples: &[Sample]) -> impl Iterator<Item = f64> + Clone {
    samples.windows(2).map(|two| (two[1].time - two[0].time).abs())
}

/// The mean of the steps near the lower quartile, which gaps do not move, rounded as far as their
/// jitter leaves open.
pub fn typical_step(samples: &[Sample]) -> Option<f64> {
    let mut positive: Vec<f64> = steps(samples).filter(|&step| step > 0.0).collect();
    let rank = positive.len().checked_sub(1)? / 4;
    let usual = *positive.select_nth_unstable_by(rank, f64::total_cmp).1;
    positive.retain(|step| (step - usual).abs() <= JITTER * usual);
    let count = positive.len() as f64;
    let mean = positive.iter().sum::<f64>() / count;
    let jitter = positive.iter().map(|step| (step - mean).abs()).fold(0.0, f64::max);
    let doubt = (jitter / count.sqrt()).max(1e-7 * mean);
    let by_clock = [86_400.0, 3600.0, 60.0].map(|unit| (mean / unit).round() * unit);
    let mut roundings = by_clock.into_iter().chain((1..9).map(|digits| rounded(mean, digits)));
    roundings.find(|round| (round - mean).abs() <= doubt).or(Some(mean))
}

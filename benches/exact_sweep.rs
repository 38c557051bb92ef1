//! How much of the sliders' range the exact tail reaches, and how fast.
//!
//! `cargo bench --bench exact_sweep -- [LINKS [MOST_SOURCES]]` solves seeded random on-off links
//! (500, of up to 500 sources) with a load of at most 0.997, self-check included. Times are the
//! thread's CPU time, which other work on the machine disturbs less than the clock's.

use cpu_time::ThreadTime;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::json;
use tailbound::{Query, evaluate};

#[derive(Clone, Copy, Debug)]
struct Link {
    a: f64,
    d: f64,
    sources: u32,
    capacity: u32,
}

impl Link {
    /// Half the links place `a` and `d` anywhere on their sliders. That mostly gives sources which
    /// are nearly always on or off, so the other half draw the activity and `a + d` instead.
    fn draw(random: &mut Xoshiro256PlusPlus, most_sources: u32, is_extreme: bool) -> Self {
        loop {
            let (sources, activity) =
                (random.random_range(2..=most_sources), random.random_range(0.05..0.95));
            let mut scale = |low: f64, high: f64| random.random_range(low.ln()..high.ln()).exp();
            let (a, d) = if is_extreme {
                (scale(1e-5, 1.0), scale(1e-5, 1.0))
            } else {
                let switching = scale(1e-3, 2.0);
                (switching * activity, switching * (1.0 - activity))
            };
            let load = 1.0 - scale(0.003, 1.0);
            let capacity = (f64::from(sources) * a / (a + d) / load).ceil() as u32;
            // An admission curve starts at links that barely queue, which such loads seldom give.
            let barely = sources.saturating_sub(random.random_range(1..=10));
            let capacity = if random.random_ratio(1, 10) { capacity.max(barely) } else { capacity };
            if a <= 1.0 && d <= 1.0 && capacity < sources {
                return Self { a, d, sources, capacity };
            }
        }
    }

    /// The time in milliseconds, and the reason if there is no result.
    fn solve(self) -> (f64, Option<String>) {
        let source = json!({"kind": "on_off", "a": self.a, "d": self.d});
        let query = json!({"version": 1, "methods": ["exact"],
            "system": {"kind": "slotted", "capacity": self.capacity,
                       "classes": [{"count": self.sources, "source": source}]},
            "question": {"kind": "tail", "buffers": [0, 400]}});
        let query = Query::try_from(&query).expect("the link is valid");
        let start = ThreadTime::now();
        let answer = evaluate(&query);
        (start.elapsed().as_secs_f64() * 1e3, answer.results["exact"].clone().err())
    }
}

fn main() {
    let mut numbers = std::env::args().filter_map(|argument| argument.parse::<u32>().ok());
    let (links, most_sources) =
        (numbers.next().unwrap_or(500).max(1), numbers.next().unwrap_or(500).max(2));

    let mut random = Xoshiro256PlusPlus::seed_from_u64(1994);
    let (mut solved, mut refused) = (Vec::new(), Vec::new());
    for index in 0..links {
        let link = Link::draw(&mut random, most_sources, index % 2 == 0);
        let (time, refusal) = link.solve();
        if time > 700.0 || refusal.is_some() {
            println!("{time:.0} ms, {link:?}. {}", refusal.as_deref().unwrap_or("Solved."));
        }
        if refusal.is_some() { &mut refused } else { &mut solved }.push(time);
    }
    solved.sort_by(f64::total_cmp);
    let within_a_second = solved.partition_point(|&time| time <= 1000.0);
    println!(
        "{} of {links} links of up to {most_sources} sources solved, {within_a_second} within 1 s",
        solved.len()
    );
    if let Some(worst) = solved.last() {
        let [median, high] = [50, 95].map(|percent| solved[solved.len() * percent / 100]);
        println!(
            "CPU time: median {median:.1} ms, 95th percentile {high:.0} ms, worst {worst:.0} ms"
        );
    }
    if let Some(worst) = refused.into_iter().reduce(f64::max) {
        println!("slowest refusal {worst:.0} ms");
    }
}

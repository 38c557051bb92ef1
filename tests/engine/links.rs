//! Small random slotted links, and the JSON for them.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

#[derive(Clone, Debug)]
pub struct Source {
    pub transition: Vec<Vec<f64>>,
    pub work: Vec<f64>,
}

impl Source {
    pub fn on_off(a: f64, d: f64, peak: f64) -> Self {
        Self { transition: vec![vec![1.0 - a, a], vec![d, 1.0 - d]], work: vec![0.0, peak] }
    }

    /// The stationary law, by iterating the chain with a delay that ends any period.
    pub fn law(&self) -> Vec<f64> {
        let states = 0..self.work.len();
        let mut law = vec![1.0 / states.len() as f64; states.len()];
        for _ in 0..30_000 {
            let into =
                |j: usize| states.clone().map(|i| law[i] * self.transition[i][j]).sum::<f64>();
            law = states.clone().map(|j| (law[j] + into(j)) / 2.0).collect();
        }
        law.iter().map(|share| share / law.iter().sum::<f64>()).collect()
    }

    pub fn mean(&self) -> f64 {
        self.law().iter().zip(&self.work).map(|(share, work)| share * work).sum()
    }

    pub fn peak(&self) -> f64 {
        self.work.iter().copied().fold(0.0, f64::max)
    }

    pub fn json(&self) -> Value {
        match self.work[..] {
            [0.0, peak] if peak > 0.0 => {
                json!({"kind": "on_off", "a": self.transition[0][1], "d": self.transition[1][0], "peak": peak})
            }
            _ => json!({"kind": "markov", "transition": self.transition, "work": self.work}),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Link {
    pub capacity: f64,
    pub classes: Vec<(u64, Source)>,
}

impl Link {
    pub fn json(&self) -> Value {
        let classes = self.classes.iter().map(|(count, source)| (*count, source.json()));
        system("slotted", self.capacity, &classes.collect::<Vec<_>>())
    }

    pub fn total(&self, each: impl Fn(&Source) -> f64) -> f64 {
        self.classes.iter().map(|(count, source)| *count as f64 * each(source)).sum()
    }
}

pub fn system(kind: &str, capacity: f64, classes: &[(u64, Value)]) -> Value {
    let classes = classes.iter().map(|(count, source)| json!({"count": count, "source": source}));
    json!({"kind": kind, "capacity": capacity, "classes": classes.collect::<Vec<_>>()})
}

pub struct Draw(pub Xoshiro256PlusPlus);

impl Draw {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    pub fn whole(&mut self, least: u64, most: u64) -> u64 {
        self.0.random_range(least..=most)
    }

    /// Evenly spread in the logarithm.
    pub fn scale(&mut self, low: f64, high: f64) -> f64 {
        self.between(low.ln(), high.ln()).exp()
    }

    pub fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.random_range(0..choices.len())]
    }

    /// Bursty, alternating, or never on twice running.
    pub fn on_off(&mut self, peak: f64) -> Source {
        let (a, d) = match self.whole(0, 9) {
            0 => (self.between(0.1, 1.0), 1.0),
            1..=3 => (self.between(0.3, 1.0), self.between(0.3, 1.0)),
            _ => (self.between(-4.5, -0.5).exp(), self.between(-4.0, -0.5).exp()),
        };
        Source::on_off(a, d, peak)
    }

    /// A cycle through the states with other moves added: sticky, nearly periodic or neither.
    pub fn chain(&mut self, most_states: u64) -> Source {
        let states = self.whole(2, most_states) as usize;
        let (stay, other) =
            [(12.0, 1.0), (1.0, 1.0), (0.05, 0.05), (0.0, 0.0)][self.whole(0, 9) as usize / 3];
        let mut row = |i: usize| {
            let mut weight = |j: usize| match (j + states - i) % states {
                0 => stay * self.between(0.1, 1.0),
                1 => self.between(0.3, 1.0),
                _ => other * self.between(-0.5, 1.0).max(0.0),
            };
            let weights: Vec<f64> = (0..states).map(&mut weight).collect();
            weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect()
        };
        let transition = (0..states).map(&mut row).collect();
        Source { transition, work: (0..states).map(|_| self.whole(0, 4) as f64).collect() }
    }

    /// One on-off class, one class of chains, or a mix, in turn. It can queue, and its capacity
    /// is whole and above its mean.
    pub fn link(&mut self, case: usize) -> Link {
        loop {
            let peak = self.whole(1, 5).saturating_sub(2).max(1) as f64;
            let classes = match case % 3 {
                0 => vec![(self.whole(2, 14), self.on_off(peak))],
                1 => vec![(self.whole(1, 3), self.chain(4))],
                _ => vec![(self.whole(1, 4), self.on_off(peak)), (self.whole(1, 2), self.chain(3))],
            };
            let mut link = Link { capacity: 0.0, classes };
            let (least, most) =
                ((1.05 * link.total(Source::mean)).ceil(), link.total(Source::peak));
            if least < most {
                link.capacity = (least + self.between(0.0, 1.0).powi(2) * (most - least)).floor();
                return link;
            }
        }
    }
}

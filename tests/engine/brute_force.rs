//! The queue's recursion run forward on the law of every source and the queue, with nothing lumped,
//! reversed or tilted.

use crate::links::{Link, Source};

pub struct BruteForce<'a> {
    sources: Vec<&'a Source>,
    /// Work less capacity in each joint state. The first source varies fastest.
    steps: Vec<i64>,
    /// For each queue length, the chance of it together with each joint state.
    law: Vec<Vec<f64>>,
}

impl<'a> BruteForce<'a> {
    pub fn states(link: &Link) -> usize {
        link.classes.iter().map(|(count, source)| source.work.len().pow(*count as u32)).product()
    }

    /// An empty queue and stationary sources. Work above `highest` is lost.
    pub fn new(link: &'a Link, highest: usize) -> Self {
        let (mut sources, mut steps, mut start) = (vec![], vec![-link.capacity as i64], vec![1.0]);
        for (count, source) in &link.classes {
            let law = source.law();
            for _ in 0..*count {
                sources.push(source);
                let with = |&work: &f64| steps.iter().map(move |step| step + work as i64);
                steps = source.work.iter().flat_map(with).collect();
                start = law.iter().flat_map(|share| start.iter().map(move |x| x * share)).collect();
            }
        }
        let mut law = vec![vec![0.0; steps.len()]; highest + 1];
        law[0] = start;
        Self { sources, steps, law }
    }

    pub fn run(&mut self, slots: u64) {
        for _ in 0..slots {
            let mut next = vec![vec![0.0; self.steps.len()]; self.law.len()];
            for (queue, chances) in self.law.iter().enumerate() {
                for (state, chance) in self.switched(chances).into_iter().enumerate() {
                    let queue = (queue as i64 + self.steps[state]).max(0) as usize;
                    next[queue.min(self.law.len() - 1)][state] += chance;
                }
            }
            self.law = next;
        }
    }

    pub fn tail(&self, buffer: f64) -> f64 {
        self.law.iter().skip(buffer as usize + 1).flatten().sum()
    }

    pub fn mean(&self) -> f64 {
        (0..self.law.len()).map(|buffer| self.tail(buffer as f64)).sum()
    }

    fn switched(&self, chances: &[f64]) -> Vec<f64> {
        let (mut chances, mut stride) = (chances.to_vec(), 1);
        for source in &self.sources {
            let mut next = vec![0.0; chances.len()];
            for (state, &chance) in chances.iter().enumerate().filter(|(_, x)| **x > 1e-200) {
                let from = state / stride % source.work.len();
                for (to, share) in source.transition[from].iter().enumerate() {
                    next[state - from * stride + to * stride] += chance * share;
                }
            }
            (chances, stride) = (next, stride * source.work.len());
        }
        chances
    }
}

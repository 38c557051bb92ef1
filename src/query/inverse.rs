//! The inverse questions, over any method's tail.

use super::{Engine, Guarantee, Method, Question, methods};
use crate::dimension::{Test, least_buffer, least_capacity, most_sources};
use crate::model::System;
use crate::numeric::{Outcome, Unavailable};

impl Engine {
    pub(super) fn invert(
        &self,
        method: &Method,
        system: &System,
        question: &Question,
    ) -> Outcome<Vec<Option<f64>>> {
        // The wait is an average over customers, so beside a bursty class more calm ones can lower it.
        let mixes_customers = matches!(system, System::Mmpp(_)) && system.counts().len() > 1;
        let method = &Method { is_monotone: method.is_monotone && !mixes_customers, ..*method };
        match question {
            Question::Buffer { targets } => {
                let tail = self.curve(method, system)?;
                let least = |target: &f64| {
                    if system.is_overloaded() {
                        return Ok(Some(f64::INFINITY));
                    }
                    least_buffer(&*tail, target.ln(), system.is_lattice()).map(Some)
                };
                targets.iter().map(least).collect()
            }
            Question::Capacity { buffers, target } => buffers
                .iter()
                .map(|&at| {
                    self.search(method, at, *target, &|test| least_capacity(system, test).map(Some))
                })
                .collect(),
            Question::Admission { buffers, target } => buffers
                .iter()
                .map(|&at| self.search(method, at, *target, &|test| most_sources(system, 0, test)))
                .collect(),
            Question::Region { buffer, target, counts } => counts
                .iter()
                .map(|&count| {
                    let system = system.with_count(0, count);
                    self.search(method, *buffer, *target, &|test| most_sources(&system, 1, test))
                })
                .collect(),
            _ => Err(Unavailable::because("This method does not answer this question.")),
        }
    }

    fn search(
        &self,
        method: &Method,
        at: f64,
        target: f64,
        find: &dyn Fn(&Test) -> Outcome<Option<f64>>,
    ) -> Outcome<Option<f64>> {
        let meets = |method: &Method, system: &System| {
            let curve = self.curve(method, system)?;
            if curve.is_vacuous_at(at) {
                return Ok(false);
            }
            let ln_tail = curve.ln_at(at)?;
            if ln_tail.is_nan() {
                return Err(Unavailable::because("The tail is beyond double precision."));
            }
            Ok(ln_tail <= target.ln())
        };
        let bound_says = |side: Guarantee, verdict: bool, system: &System| {
            methods::of_system(system.kind())
                .filter(|bound| bound.brackets_exact && bound.guarantee == side)
                .any(|bound| meets(bound, system) == Ok(verdict))
        };
        let proves_pass = |system: &System| bound_says(Guarantee::UpperBound, true, system);
        let proves_fail = |system: &System| bound_says(Guarantee::LowerBound, false, system);
        let is_exact = method.guarantee == Guarantee::Exact;
        let passes = |system: &System| {
            if is_exact && proves_fail(system) {
                return Ok(false);
            }
            match meets(method, system) {
                // No valid upper bound could pass where the true tail is proved to fail.
                Err(Unavailable::Because(_))
                    if method.guarantee == Guarantee::UpperBound && proves_fail(system) =>
                {
                    Ok(false)
                }
                verdict => verdict,
            }
        };
        find(&Test {
            passes: &passes,
            is_monotone: method.is_monotone,
            // A lower bound passes wherever the true tail does.
            proof: (is_exact || method.guarantee == Guarantee::LowerBound).then_some(&proves_pass),
        })
    }
}

//! Which times to try for a slotted link.

use super::descent::Times;
use super::lane::{Lane, Spacing};
use crate::cumulant::{is_bounded, window_lengths};
use crate::model::counts::gcd;
use crate::model::{Chain, SlottedLink, SlottedSource};
use crate::numeric::Outcome;

/// A chain that moves more often than it stays may swing at any period while it settles, so this
/// many times are tried one by one, and two more for each state.
const SETTLING_SLOTS: usize = 40;
const LONGEST_STRIDE: u64 = 256;
/// A bounded queue is at its fullest long before this.
const BOUNDED_HORIZON: f64 = 1e6;
const TRACE_HORIZON: f64 = 1e18;

/// Series of times that together hold the minimum. A first, listed one may make the rest needless.
pub fn lanes(link: &SlottedLink) -> Outcome<Vec<Lane>> {
    let (mut stride, mut early, mut longest_trace) = (1, 0, None);
    for class in link.active() {
        let rhythm = match (&class.source, class.source.as_on_off()) {
            (_, Some(source)) | (&SlottedSource::OnOff(source), _) => {
                1 + u64::from(source.a() + source.d() > 1.0)
            }
            (SlottedSource::Markov(source), _) => rhythm(source.chain(), &mut early),
            (SlottedSource::MarkovPoisson(source), _) => rhythm(source.chain(), &mut early),
            (SlottedSource::Trace(trace), _) => {
                longest_trace = longest_trace.max(Some(trace.work().len()));
                1
            }
        };
        stride = common_multiple(stride, rhythm);
    }
    if let Some(slots) = longest_trace {
        let times = window_lengths(slots).take_while(|&time| time < TRACE_HORIZON);
        return Ok(vec![Lane::new(Spacing::Listed(times.collect()))]);
    }
    let horizon = if is_bounded(link)? { BOUNDED_HORIZON } else { f64::INFINITY };
    let listed =
        (early > 0).then(|| Spacing::Listed((1..=early).map(|time| time as f64).collect()));
    let doubling = (1..=stride).map(|first| {
        let times = Times { first: first as f64, stride: stride as f64 };
        Spacing::Doubling { times, from: times.first, horizon }
    });
    Ok(listed.into_iter().chain(doubling).map(Lane::new).collect())
}

/// The period at which the chain's cost can zigzag: its own, and that of its likeliest cycle.
fn rhythm(chain: &Chain, early: &mut usize) -> u64 {
    let (moves, states) = (chain.matrix(), chain.states());
    if moves.diagonal().iter().all(|&staying| staying >= 0.5) {
        return 1;
    }
    *early = (*early).max(SETTLING_SLOTS + 2 * states);
    let likeliest = |state: &usize| {
        (0..states).max_by(|&i, &j| moves[(*state, i)].total_cmp(&moves[(*state, j)]))
    };
    let mut walk = std::iter::successors(Some(chain.law().argmax().0), likeliest).skip(states);
    let on_cycle = walk.next();
    let length = 1 + walk.take_while(|&state| Some(state) != on_cycle).count();
    common_multiple(chain.period(), length as u64)
}

/// The least common multiple, or the larger number if that would be too long.
fn common_multiple(first: u64, second: u64) -> u64 {
    Some(first / gcd(first, second) * second)
        .filter(|&multiple| multiple <= LONGEST_STRIDE)
        .unwrap_or(first.max(second))
}

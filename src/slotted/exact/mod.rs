//! The stationary tail of a slotted link, to a relative 1e-8. See `docs/numerics-exact.md`.

mod check;
mod galerkin;
mod modes;
mod table;
mod tail;
mod terms;

pub use tail::ExactTail;

use crate::cumulant;
use crate::model::{SlottedLink, counts};
use crate::numeric::{Outcome, Unavailable};
use check::Rigour;

/// For a link that can queue and is not overloaded.
pub fn solve(link: &SlottedLink) -> Outcome<ExactTail> {
    if !link.is_lattice() {
        return Err(Unavailable::because("It needs a whole capacity and whole amounts of work."));
    }
    let unsupported = || Unavailable::because("It needs one class of bursty on-off sources.");
    let (source, count) =
        link.single_on_off().filter(|_| link.peak() < 1e6).ok_or_else(unsupported)?;
    let unit = counts::gcd(source.peak() as u64, link.capacity() as u64) as f64;
    let decay_rate = cumulant::finite_decay_rate(link)?;
    let sources = modes::Sources::new(source, count, link.capacity(), unit, decay_rate)?;
    let sources = sources.filter(|sources| sources.switching() <= 20.0).ok_or_else(unsupported)?;
    Ok(check::twice(&|rigour| galerkin::solve(&sources, rigour))?.in_units_of(unit))
}

//! K_t(θ), Perron vectors and the decay rate δ for every kind of source.
//!
//! K_t(θ) is ln E e^(θA) for the work A that arrives in time t, and c(θ) is the limit of K_t(θ)/t.

mod bandwidth;
mod ceiling;
pub mod continuous;
mod decay;
mod histogram;
mod jet;
mod max_plus;
mod modulated;
mod on_off;
mod paths;
mod powers;
mod summary;
mod tilted;
mod weight;
mod workload;

pub use bandwidth::effective_bandwidths;
pub use ceiling::Ceiling;
pub use decay::{decay_rate, finite_decay_rate, is_bounded, offset};
pub use summary::window_lengths;
pub use tilted::{Tilted, ln_root, tilted};
pub use workload::{Moments, Workload};

//! K_t(θ), Perron vectors and the decay rate δ for every kind of source.
//!
//! K_t(θ) is ln E e^(θA) for the work A that arrives in time t, and c(θ) is the limit of K_t(θ)/t.

mod decay;
mod max_plus;
mod modulated;
mod on_off;
mod paths;
mod tilted;
mod weight;

pub use decay::{decay_rate, finite_decay_rate};
pub use tilted::{Tilted, tilted};

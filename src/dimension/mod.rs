//! Inverse problems, given a tail as a function. Nothing here knows which method it inverts.

mod buffer;
mod diluted;
mod resources;
mod search;

pub use buffer::least_buffer;
pub use diluted::most_customers;
pub use resources::{Test, least_capacity, most_sources};

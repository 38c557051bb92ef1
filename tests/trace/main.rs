//! The trace reader and the fits, on files generated here.
#![cfg(feature = "trace-reader")]

mod captures;
mod faults;
mod fits;
mod forms;
mod fuzz;
mod series;
mod spellings;
mod support;

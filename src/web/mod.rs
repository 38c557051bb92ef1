//! The wasm exports. `evaluate` is public; the rest serve the page's own scripts.

#[cfg(feature = "page")]
mod canvas;
#[cfg(feature = "page")]
mod charts;
#[cfg(feature = "page")]
mod evaluate;
#[cfg(feature = "page")]
mod lessons;
#[cfg(feature = "page")]
mod page;
#[cfg(feature = "trace-reader")]
mod reader;
#[cfg(feature = "page")]
mod traces;
mod values;
#[cfg(feature = "page")]
mod workers;

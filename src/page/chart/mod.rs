//! Draws a figure on any plotters backend, and reads values off it.

mod axis;
mod csv;
pub mod export_layout;
mod figure;
mod geometry;
mod labels;
pub mod numerals;
mod plot;
mod renderer;
mod theme;
mod tooltip;
mod unit;

pub use axis::{Axis, Scale, round_up, tick_step};
pub use csv::csv;
pub use figure::{Area, Figure, Freshness, Guide, Join, Layer, Marker, Point, Series, Stroke};
pub use geometry::{Rect, simplified};
pub use plot::draw;
pub use renderer::{BackendRenderer, FONT_FAMILY, Renderer, SUBPIXELS, TextStyle};
pub use theme::Theme;
pub use unit::Unit;

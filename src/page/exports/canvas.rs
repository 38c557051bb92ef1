//! A renderer on an HTML canvas, sharp at any pixel ratio.

use crate::page::chart::{
    BackendRenderer, FONT_FAMILY, Point, Renderer, SUBPIXELS, TextStyle, simplified,
};
use plotters_backend::BackendColor;
use plotters_backend::text_anchor::HPos;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

/// Pixels by which a line may move when points are left out. Each point takes time to paint.
const UNSEEN: f64 = 0.05;

/// Draws on top of what the canvas holds, in CSS pixels, of which it has `width` across.
pub fn paint<T>(
    canvas: HtmlCanvasElement,
    width: f64,
    draw: impl FnOnce(&mut dyn Renderer) -> T,
) -> Option<T> {
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
    let scale = f64::from(canvas.width()) / width / SUBPIXELS;
    context.scale(scale, scale).ok()?;
    // Round joins are slow to paint. This limit cuts off the spike at a sharp turn.
    context.set_miter_limit(1.5);
    context.set_text_baseline("middle");
    let set_dash = |pattern: &[f64]| {
        let _ = context
            .set_line_dash(&pattern.iter().copied().map(JsValue::from).collect::<js_sys::Array>());
    };
    let backend = CanvasBackend::with_canvas_object(canvas)?;
    let shapes = BackendRenderer { backend, set_dash: Some(&set_dash), font_scale: 1.0 };
    let drawn = draw(&mut CanvasRenderer { shapes, context: &context, font: None });
    context.reset_transform().ok()?;
    Some(drawn)
}

/// plotters-canvas sets the font for every label, which is slow. This sets it only when it changes.
struct CanvasRenderer<'a> {
    shapes: BackendRenderer<'a, CanvasBackend>,
    context: &'a CanvasRenderingContext2d,
    /// The size last set, and whether it was bold.
    font: Option<(f64, bool)>,
}

impl Renderer for CanvasRenderer<'_> {
    fn line(&mut self, points: &[Point], colour: BackendColor, width: f64, dash: &[u8]) {
        self.shapes.line(&simplified(points, UNSEEN), colour, width, dash);
    }

    fn fill(&mut self, outline: &[Point], colour: BackendColor) {
        self.shapes.fill(outline, colour);
    }

    fn dot(&mut self, centre: Point, radius: f64, colour: BackendColor) {
        self.shapes.dot(centre, radius, colour);
    }

    fn text(&mut self, text: &str, (x, y): Point, style: TextStyle) {
        if style.is_vertical {
            self.font = None;
            return self.shapes.text(text, (x, y), style);
        }
        if self.font.replace((style.size, style.is_bold)) != Some((style.size, style.is_bold)) {
            let weight = if style.is_bold { "bold" } else { "normal" };
            let size = (style.size * SUBPIXELS).round();
            self.context.set_font(&format!("{weight} {size}px {FONT_FAMILY}"));
        }
        let ((red, green, blue), alpha) = (style.colour.rgb, style.colour.alpha);
        self.context.set_fill_style_str(&format!("rgba({red},{green},{blue},{alpha})"));
        self.context.set_text_align(match style.align {
            HPos::Left => "left",
            HPos::Center => "center",
            HPos::Right => "right",
        });
        let _ = self.context.fill_text(text, (x * SUBPIXELS).round(), (y * SUBPIXELS).round());
    }
}

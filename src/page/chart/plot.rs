//! Lays out a figure and draws it.

use super::labels::{self, LabelPlacer};
use super::renderer::{Masked, TextStyle};
use super::{Area, Figure, Freshness, Join, Layer, Point, Rect, Renderer, Series, Theme};
use crate::query::methods::line_styles::Hue;
use plotters_backend::BackendColor;
use plotters_backend::text_anchor::HPos;

/// Stands for an infinite coordinate, in plot heights: far enough that the line looks vertical.
const FAR: f64 = 1e7;

pub const PINNED_ALPHA: f64 = 0.35;

/// Draws some layers of a figure inside `bounds`, and returns the rectangle that the axes span.
pub fn draw(
    renderer: &mut dyn Renderer,
    figure: &Figure,
    theme: &Theme,
    bounds: Rect,
    layers: &[Layer],
) -> Rect {
    if figure.message.is_some() || bounds.width() < 60.0 || bounds.height() < 40.0 {
        return bounds;
    }
    // A layer that is not drawn is still laid out, since those above it must fit round it.
    let mut renderer = Masked { renderer, is_on: layers.contains(&Layer::Axes) };
    let plot = draw_axes(&mut renderer, figure, theme, bounds);
    renderer.is_on = layers.contains(&Layer::Curves);
    let mut painter =
        Painter { renderer, figure, theme, plot, placer: LabelPlacer::new(plot.grown(2.0)) };
    figure.areas.iter().for_each(|area| painter.area(area, 0.11));
    // The first series is the most important, so it goes on top.
    let mut lines: Vec<_> =
        figure.series.iter().rev().map(|series| (series, painter.series(series))).collect();
    lines.reverse();
    if !layers.contains(&Layer::Marks) {
        return plot;
    }
    painter.renderer.is_on = true;
    let guides = painter.guides();
    painter.markers();
    for (guide, line) in figure.guides.iter().zip(&guides) {
        painter.label(
            &guide.label,
            Hue::Grey,
            &labels::along(line, &[0.005, 0.995, 0.3, 0.7]),
            3.0,
            true,
        );
    }
    let tagged = lines.iter().filter(|(series, _)| !series.tag.is_empty());
    let (grey, coloured): (Vec<_>, Vec<_>) =
        tagged.partition(|(series, _)| series.stroke.hue == Hue::Grey);
    painter.tags(&coloured);
    // A grey tag beside the grey target line would seem to name that line.
    for line in guides.iter().filter(|line| line.len() == 2 && line[0].1 == line[1].1) {
        painter.placer.take(Rect::around(
            (plot.centre().0, line[0].1),
            plot.width(),
            0.9 * theme.font,
        ));
    }
    painter.tags(&grey);
    figure.areas.iter().for_each(|area| painter.area_label(area));
    plot
}

fn draw_axes(renderer: &mut dyn Renderer, figure: &Figure, theme: &Theme, bounds: Rect) -> Rect {
    let font = theme.font;
    let text_style = |align| TextStyle {
        colour: theme.colour(Hue::Grey, 1.0),
        size: font,
        align,
        is_bold: false,
        is_vertical: false,
    };
    let width = |text: &str| text_style(HPos::Left).width(text);
    let (top, bottom) = (bounds.top + 0.7 * font, bounds.bottom - 2.9 * font);
    let y_ticks = figure.y.ticks((bottom - top) / (1.9 * font));
    let left = bounds.left
        + y_ticks.iter().map(|tick| width(&tick.1)).fold(2.0 * font, f64::max)
        + 0.7 * font;
    let widest = |ticks: &[(f64, String)]| {
        ticks.iter().map(|tick| width(&tick.1)).fold(2.5 * font, f64::max)
    };
    let x_ticks =
        figure.x.ticks((bounds.right - left) / (widest(&figure.x.ticks(5.0)) + 2.2 * font));
    let overhang = |(at, text): &(f64, String)| {
        width(text) / 2.0 - (1.0 - figure.x.fraction(*at)) * (bounds.right - left) * 0.8
    };
    let right = bounds.right - x_ticks.last().map_or(0.0, overhang).max(font);
    // Half-pixel edges keep hairlines sharp.
    let [left, top, right, bottom] = [left, top, right, bottom].map(|edge| edge.round() + 0.5);

    for (at, text) in &y_ticks {
        let y = (bottom - figure.y.fraction(*at) * (bottom - top)).floor() + 0.5;
        renderer.line(&[(left, y), (right, y)], theme.grid(), 1.0, &[]);
        renderer.text(text, (left - 0.5 * font, y), text_style(HPos::Right));
    }
    let axis_colour = theme.colour(Hue::Grey, 0.8);
    renderer.line(&[(left, bottom), (right, bottom)], axis_colour, 1.0, &[]);
    for (at, text) in &x_ticks {
        let x = (left + figure.x.fraction(*at) * (right - left)).floor() + 0.5;
        renderer.line(&[(x, bottom), (x, bottom + 0.3 * font)], axis_colour, 1.0, &[]);
        renderer.text(text, (x, bottom + 1.05 * font), text_style(HPos::Center));
    }
    let centre = ((left + right) / 2.0)
        .min(bounds.right - width(&figure.x.label) / 2.0)
        .max(bounds.centre().0);
    renderer.text(&figure.x.label, (centre, bottom + 2.2 * font), text_style(HPos::Center));
    Rect { left, top, right, bottom }
}

struct Painter<'a> {
    renderer: Masked<'a>,
    figure: &'a Figure,
    theme: &'a Theme,
    plot: Rect,
    placer: LabelPlacer,
}

impl Painter<'_> {
    fn pixel(&self, (x, y): Point) -> Point {
        let (across, up) = (
            self.figure.x.fraction(x).clamp(-FAR, FAR),
            self.figure.y.fraction(y).clamp(-FAR, FAR),
        );
        (self.plot.left + across * self.plot.width(), self.plot.bottom - up * self.plot.height())
    }

    fn pixels(&self, points: &[Point]) -> Vec<Point> {
        points.iter().map(|&point| self.pixel(point)).collect()
    }

    fn area(&mut self, area: &Area, alpha: f64) {
        let outline = self.plot.clip_polygon(&self.pixels(&area.outline));
        self.renderer.fill(&outline, self.theme.colour(area.hue, alpha));
    }

    fn area_label(&mut self, area: &Area) {
        if !area.label.is_empty() {
            let outline = self.plot.clip_polygon(&self.pixels(&area.outline));
            let places = labels::inside(&outline, &self.plot, self.label_size(area.label));
            self.write(area.label, area.hue, &places, false);
        }
    }

    fn guides(&mut self) -> Vec<Vec<Point>> {
        let Rect { left, top, right, bottom } = self.plot;
        let mut lines = Vec::new();
        for guide in &self.figure.guides {
            let (x, y) = self.pixel((guide.at, guide.at));
            let (x, y) = (x.floor() + 0.5, y.floor() + 0.5);
            let ends =
                if guide.is_vertical { [(x, top), (x, bottom)] } else { [(left, y), (right, y)] };
            let line = self.plot.grown(1.0).clip_line(&ends).pop().unwrap_or_default();
            if !line.is_empty() {
                let width = (self.theme.line / 1.75).round();
                self.renderer.line(&line, self.theme.colour(Hue::Grey, 1.0), width, &[3, 3]);
                self.placer.add_line(line.clone());
            }
            lines.push(line);
        }
        lines
    }

    /// Returns its first visible run, for its tag.
    fn series(&mut self, series: &Series) -> Vec<Point> {
        let alpha = match series.freshness {
            Freshness::Current if series.is_faint => 0.5,
            Freshness::Current => 1.0,
            Freshness::Pinned => PINNED_ALPHA,
            Freshness::Stale => 0.15,
        };
        if !series.intervals.is_empty() {
            let ends = series.points.iter().zip(&series.intervals);
            let (low, high): (Vec<Point>, Vec<Point>) =
                ends.map(|(&(x, _), &(low, high))| ((x, low), (x, high))).unzip();
            self.area(&Area::between(&high, &low, series.stroke.hue), 0.2 * alpha);
        }
        let colour = self.theme.colour(series.stroke.hue, alpha);
        let width = self.theme.line * if series.stroke.hue == Hue::Ink { 1.5 } else { 1.0 };
        let (line, inside) = (self.pixels(&series.outline()), self.plot.grown(0.01));
        if series.join == Join::Stems {
            self.stems(&line, colour);
            return line.into_iter().filter(|&top| inside.holds(top)).collect();
        }
        let runs = inside.clip_line(&line);
        for run in &runs {
            self.renderer.line(run, colour, width, series.stroke.dash);
            self.placer.add_line(run.clone());
        }
        if let ([only], true) = (&line[..], line.iter().all(|&point| inside.holds(point))) {
            self.renderer.dot(*only, 1.5 * width, colour);
        }
        runs.into_iter().next().unwrap_or_default()
    }

    fn tags(&mut self, lines: &[&(&Series, Vec<Point>)]) {
        for (series, line) in lines {
            let anchors =
                labels::along(line, &[0.3, 0.7, 0.45, 0.85, 0.15, 0.58, 0.78, 0.22, 0.93]);
            match series.freshness {
                Freshness::Current => {
                    self.label(&series.tag, series.stroke.hue, &anchors, 3.0, false)
                }
                Freshness::Pinned => self.pinned_tag(&series.tag, &anchors),
                Freshness::Stale => {}
            }
        }
    }

    /// Beside its curve if there is room. Among other curves it would seem to name them, so it then
    /// goes in a corner.
    fn pinned_tag(&mut self, tag: &str, anchors: &[Point]) {
        if let Some(place) =
            self.placer.claim(&labels::beside(anchors, self.label_size(tag), 3.0), false)
        {
            return self.renderer.text(tag, place.centre(), self.text_style(Hue::Grey));
        }
        let text = format!("faint lines are {tag}");
        let [top_left, top_right, bottom_right, bottom_left] = self.plot.corners();
        let corners = [bottom_left, top_right, bottom_right, top_left];
        self.label(&text, Hue::Grey, &corners, 3.0, true);
    }

    fn stems(&mut self, tops: &[Point], colour: BackendColor) {
        let gap = tops.windows(2).map(|pair| pair[1].0 - pair[0].0).fold(f64::INFINITY, f64::min);
        let width = (0.55 * gap).clamp(0.75, 3.0 * self.theme.line);
        for &(x, y) in tops {
            if let Some((foot, top)) = self.plot.grown(0.01).clip((x, self.plot.bottom), (x, y)) {
                self.renderer.line(&[foot, top], colour, width, &[]);
                self.placer.add_line(vec![foot, top]);
            }
        }
    }

    fn markers(&mut self) {
        for marker in &self.figure.markers {
            let (centre, radius) = (self.pixel(marker.at), 2.8 * self.theme.line);
            if self.plot.grown(0.5).holds(centre) {
                self.renderer.dot(centre, radius + 1.5, self.theme.paper(1.0));
                self.renderer.dot(centre, radius, self.theme.colour(Hue::Ink, 1.0));
                self.placer.take(Rect::around(centre, radius, radius));
                self.label(&marker.label, Hue::Ink, &[centre], radius + 2.0, true);
            }
        }
    }

    fn text_style(&self, hue: Hue) -> TextStyle {
        TextStyle {
            colour: self.theme.colour(hue, 1.0),
            size: self.theme.font,
            align: HPos::Center,
            is_bold: true,
            is_vertical: false,
        }
    }

    fn label_size(&self, text: &str) -> (f64, f64) {
        (self.text_style(Hue::Ink).width(text), 1.15 * self.theme.font)
    }

    fn label(&mut self, text: &str, hue: Hue, anchors: &[Point], gap: f64, insists: bool) {
        if !text.is_empty() {
            let size = self.label_size(text);
            let places = [
                labels::beside(anchors, size, gap),
                labels::beside(anchors, size, gap + 0.5 * self.theme.font),
                labels::beside(anchors, size, gap - 2.0),
            ];
            self.write(text, hue, &places.concat(), insists);
        }
    }

    fn write(&mut self, text: &str, hue: Hue, places: &[Rect], insists: bool) {
        let clear = self.placer.claim(places, false);
        let Some(place) = clear.or_else(|| self.placer.claim(places, insists)) else { return };
        if clear.is_none() {
            self.renderer.fill(&place.corners(), self.theme.paper(0.85));
        }
        self.renderer.text(text, place.centre(), self.text_style(hue));
    }
}

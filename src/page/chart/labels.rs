//! Finds room for labels inside a plot. A label with no room is left out rather than overlap.

use super::Point;
use super::geometry::{Rect, mix};

pub struct LabelPlacer {
    plot: Rect,
    lines: Vec<Vec<Point>>,
    taken: Vec<Rect>,
}

impl LabelPlacer {
    pub fn new(plot: Rect) -> Self {
        Self { plot, lines: Vec::new(), taken: Vec::new() }
    }

    pub fn add_line(&mut self, line: Vec<Point>) {
        self.lines.push(line);
    }

    pub fn take(&mut self, place: Rect) {
        self.taken.push(place);
    }

    fn is_open(&self, place: &Rect) -> bool {
        place.corners().iter().all(|&corner| self.plot.holds(corner))
            && !self.taken.iter().any(|taken| taken.overlaps(place))
    }

    fn is_clear(&self, place: &Rect) -> bool {
        let crosses = |pair: &[Point]| {
            (pair[0].0 >= place.left || pair[1].0 >= place.left)
                && (pair[0].0 <= place.right || pair[1].0 <= place.right)
                && place.clip(pair[0], pair[1]).is_some()
        };
        self.is_open(place) && !self.lines.iter().any(|line| line.windows(2).any(crosses))
    }

    /// Claims the first place that crosses nothing. If `insists`, a place on a line will do.
    pub fn claim(&mut self, places: &[Rect], insists: bool) -> Option<Rect> {
        let clear = places.iter().find(|place| self.is_clear(place));
        let place =
            *clear.or_else(|| places.iter().find(|place| insists && self.is_open(place)))?;
        self.take(place);
        Some(place)
    }
}

/// Places all round each anchor, `gap` away from it.
pub fn beside(anchors: &[Point], (width, height): (f64, f64), gap: f64) -> Vec<Rect> {
    const SIDES: [Point; 8] =
        [(0., -1.), (0., 1.), (1., -1.), (-1., 1.), (1., 1.), (-1., -1.), (1., 0.), (-1., 0.)];
    let place = |(x, y): Point, (right, down): Point| {
        Rect::around(
            (x + right * (width / 2.0 + gap), y + down * (height / 2.0 + gap)),
            width / 2.0,
            height / 2.0,
        )
    };
    anchors.iter().flat_map(|&anchor| SIDES.map(|side| place(anchor, side))).collect()
}

/// Points at the given fractions of a line's length.
pub fn along(line: &[Point], fractions: &[f64]) -> Vec<Point> {
    let length = |pair: &[Point]| (pair[1].0 - pair[0].0).hypot(pair[1].1 - pair[0].1);
    let total: f64 = line.windows(2).map(length).sum();
    let at = |fraction: &f64| {
        let mut left = fraction * total;
        line.windows(2).find_map(|pair| {
            left -= length(pair);
            (left < 0.0).then(|| mix(pair[1], pair[0], -left / length(pair)))
        })
    };
    fractions.iter().filter_map(at).collect()
}

/// Places on a grid that lie wholly inside a polygon, from its lower right.
pub fn inside(polygon: &[Point], plot: &Rect, (width, height): (f64, f64)) -> Vec<Rect> {
    let encloses = |(x, y): Point| {
        let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
        edges
            .filter(|(a, b)| {
                (a.1 > y) != (b.1 > y) && x < a.0 + (y - a.1) / (b.1 - a.1) * (b.0 - a.0)
            })
            .count()
            % 2
            == 1
    };
    let grid = [0.8, 0.9, 0.6]
        .into_iter()
        .flat_map(|down| [0.8, 0.6, 0.4, 0.2].map(|across| (across, down)));
    let centres = grid
        .map(|(across, down)| (plot.left + across * plot.width(), plot.top + down * plot.height()));
    let places = centres.map(|centre| Rect::around(centre, width / 2.0, height / 2.0));
    places.filter(|place| place.corners().into_iter().all(encloses)).collect()
}

//! Rectangles, and lines clipped to them or cut into dashes. plotters would clamp a point that lies
//! outside, which bends slopes.

use super::Point;
use serde::Serialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn around((x, y): Point, half_width: f64, half_height: f64) -> Self {
        Self {
            left: x - half_width,
            top: y - half_height,
            right: x + half_width,
            bottom: y + half_height,
        }
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(&self) -> Point {
        ((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self::around(self.centre(), self.width() / 2.0 + margin, self.height() / 2.0 + margin)
    }

    pub fn holds(&self, (x, y): Point) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub fn corners(&self) -> [Point; 4] {
        [
            (self.left, self.top),
            (self.right, self.top),
            (self.right, self.bottom),
            (self.left, self.bottom),
        ]
    }

    /// The part of a segment inside, by Liang and Barsky's method.
    pub fn clip(&self, from: Point, to: Point) -> Option<(Point, Point)> {
        if self.holds(from) && self.holds(to) {
            return Some((from, to));
        }
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        let sides = [
            (-dx, from.0 - self.left),
            (dx, self.right - from.0),
            (-dy, from.1 - self.top),
            (dy, self.bottom - from.1),
        ];
        for (outward, room) in sides {
            if outward < 0.0 {
                enter = enter.max(room / outward);
            } else if outward > 0.0 {
                leave = leave.min(room / outward);
            } else if !(room >= 0.0) {
                return None;
            }
        }
        let is_inside = enter <= leave && (dx + dy).is_finite();
        is_inside
            .then(|| (mix(from, to, enter), if leave == 1.0 { to } else { mix(from, to, leave) }))
    }

    /// The runs of a line that lie inside.
    pub fn clip_line(&self, line: &[Point]) -> Vec<Vec<Point>> {
        let mut runs: Vec<Vec<Point>> = Vec::new();
        for (from, to) in line.windows(2).filter_map(|pair| self.clip(pair[0], pair[1])) {
            match runs.last_mut() {
                Some(run) if run.last() == Some(&from) => run.push(to),
                _ => runs.push(vec![from, to]),
            }
        }
        runs
    }

    /// Sutherland and Hodgman's method, one side at a time.
    pub fn clip_polygon(&self, polygon: &[Point]) -> Vec<Point> {
        let depths: [&dyn Fn(Point) -> f64; 4] =
            [&|p| p.0 - self.left, &|p| self.right - p.0, &|p| p.1 - self.top, &|p| {
                self.bottom - p.1
            }];
        depths.iter().fold(polygon.to_vec(), |polygon, depth| {
            let mut kept = Vec::with_capacity(polygon.len() + 2);
            for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
                if depth(from) >= 0.0 {
                    kept.push(from);
                }
                if depth(from) * depth(to) < 0.0 {
                    kept.push(mix(from, to, depth(from) / (depth(from) - depth(to))));
                }
            }
            kept
        })
    }
}

pub fn mix(from: Point, to: Point, fraction: f64) -> Point {
    (from.0 + fraction * (to.0 - from.0), from.1 + fraction * (to.1 - from.1))
}

/// The line without the points that lie within `tolerance` of it, by Douglas and Peucker's method.
pub fn simplified(line: &[Point], tolerance: f64) -> Vec<Point> {
    let Some(&first) = line.first() else { return Vec::new() };
    // The last point kept, and the points that must be kept after it, the nearest on top.
    let (mut kept, mut from, mut ends) = (vec![first], 0, vec![line.len() - 1]);
    while let Some(&to) = ends.last().filter(|&&to| to > from) {
        let mut farthest = (tolerance * tolerance, None);
        for between in from + 1..to {
            let distance = squared_distance(line[between], line[from], line[to]);
            if distance > farthest.0 {
                farthest = (distance, Some(between));
            }
        }
        if let Some(between) = farthest.1 {
            ends.push(between);
        } else {
            kept.push(line[to]);
            from = to;
            ends.pop();
        }
    }
    kept
}

/// From a point to a segment.
fn squared_distance((x, y): Point, from: Point, to: Point) -> f64 {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let along = ((x - from.0) * dx + (y - from.1) * dy) / (dx * dx + dy * dy + f64::MIN_POSITIVE);
    let nearest = mix(from, to, along.clamp(0.0, 1.0));
    (x - nearest.0).powi(2) + (y - nearest.1).powi(2)
}

/// Cuts a line by positive lengths of ink and gap in turn.
pub fn dashes(line: &[Point], pattern: &[f64]) -> Vec<Vec<Point>> {
    let mut pieces = vec![line[..1].to_vec()];
    let (mut index, mut left) = (0, pattern[0]);
    for pair in line.windows(2) {
        let length = (pair[1].0 - pair[0].0).hypot(pair[1].1 - pair[0].1);
        let mut done = 0.0;
        while length - done > left {
            done += left;
            let cut = mix(pair[0], pair[1], done / length);
            pieces[index].push(cut);
            pieces.push(vec![cut]);
            index += 1;
            left = pattern[index % pattern.len()];
        }
        left -= length - done;
        pieces[index].push(pair[1]);
    }
    pieces.into_iter().step_by(2).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clipping_keeps_the_slope() {
        let square = Rect { left: 0.0, top: 0.0, right: 10.0, bottom: 10.0 };
        assert_eq!(square.clip_line(&[(0.0, 0.0), (8.0, 40.0)]), [[(0.0, 0.0), (2.0, 10.0)]]);
        assert!(square.clip_line(&[(0.0, f64::NAN), (8.0, 4.0)]).is_empty());
    }

    #[test]
    fn simplifying_keeps_corners_and_turns() {
        let line = [(0.0, 0.0), (1.0, 0.04), (2.0, 0.0), (2.0, 3.0), (2.0, 5.0), (2.0, 4.0)];
        assert_eq!(simplified(&line, 0.05), [(0.0, 0.0), (2.0, 0.0), (2.0, 5.0), (2.0, 4.0)]);
        assert_eq!(simplified(&line[..3], 0.03), line[..3]);
        assert_eq!(simplified(&line[..1], 0.05), line[..1]);
    }

    #[test]
    fn dashes_turn_corners() {
        let cut = dashes(&[(0.0, 0.0), (2.0, 0.0), (2.0, 4.0)], &[3.0, 1.0]);
        assert_eq!(cut, [vec![(0.0, 0.0), (2.0, 0.0), (2.0, 1.0)], vec![(2.0, 2.0), (2.0, 4.0)]]);
    }
}

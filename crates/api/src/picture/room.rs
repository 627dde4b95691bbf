//! Where the note on an edge can stand without being drawn over.

use std::ops::Range;

use super::arrow::Point;

/// Lengths are in pixels. A note stands so far from the tip of its arrow, or further to clear its bow.
const BESIDE: f64 = 12.0;
const PAST_BOW: f64 = 18.0;
/// How far its foot is above the row, and how tall it is.
const ABOVE: f64 = 5.0;
const HEIGHT: f64 = 9.0;
/// Half of the thickest shaft, and a little more.
const CLEARANCE: f64 = 3.0;

pub(super) struct Room {
    /// Where across the picture notes may be.
    across: Range<f64>,
    /// The points of all arrows.
    inked: Vec<Point>,
    /// The foot of each note so far, and where across it is.
    notes: Vec<(f64, Range<f64>)>,
}

impl Room {
    pub fn new(across: Range<f64>, inked: Vec<Point>) -> Self {
        Self { across, inked, notes: Vec::new() }
    }

    /// Where a note of this `width` starts: to the right of the `tip` of its arrow if that is free,
    /// or else to the left.
    pub fn take(&mut self, [x, y]: Point, width: f64) -> Option<Point> {
        let foot = y - ABOVE;
        let starts = [x + BESIDE, x + PAST_BOW, x - BESIDE - width];
        let places = starts.map(|start| start..start + width);
        let place = places.into_iter().find(|place| self.is_free(foot, place))?;
        self.notes.push((foot, place.clone()));
        Some([place.start, foot])
    }

    fn is_free(&self, foot: f64, place: &Range<f64>) -> bool {
        let crosses = |&[x, y]: &Point| {
            (place.start - CLEARANCE..place.end + CLEARANCE).contains(&x)
                && (foot - HEIGHT..foot).contains(&y)
        };
        let covers = |(own_foot, own): &(f64, Range<f64>)| {
            *own_foot == foot && own.start < place.end && place.start < own.end
        };
        let is_within = self.across.start <= place.start && place.end <= self.across.end;
        is_within && !self.notes.iter().any(covers) && !self.inked.iter().any(crosses)
    }
}

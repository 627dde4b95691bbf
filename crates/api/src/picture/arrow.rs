//! The outline of one edge.

pub(super) type Point = [f64; 2];

/// An edge without an end that passes other rows is bowed, so that those of one value do not hide
/// each other: by a share of its length beyond the straight one, up to a limit.
const STRAIGHT: f64 = 30.0;
const BOW: f64 = 0.5;
const MOST_BOW: f64 = 18.0;
/// How far a loop rises above its row.
const LOOP: f64 = 17.0;

/// The most pixels between two of the points that stand for a shaft.
const STEP: f64 = 1.0;

pub(super) struct Arrow {
    /// A cubic Bézier curve from the tail to the base of the head.
    shaft: [Point; 4],
    /// The tip, and the other two corners.
    head: [Point; 3],
}

impl Arrow {
    /// With a shaft of this `width`.
    pub fn new(tail: Point, tip: Point, width: f64) -> Self {
        let ([x0, y0], [x1, y1]) = (tail, tip);
        let middle = [x0.midpoint(x1), y0.midpoint(y1)];
        let bends = if y0 == y1 {
            [[x0 - LOOP, y0 - LOOP], [x1 + LOOP, y1 - LOOP]]
        } else if x0 == x1 {
            let bow = (BOW * ((y1 - y0).abs() - STRAIGHT)).clamp(0.0, MOST_BOW);
            [0.2, 0.6].map(|share| [x0 + bow.copysign(y1 - y0), y0 + share * (y1 - y0)])
        } else {
            [middle; 2]
        };
        // The head points the way in which the shaft arrives.
        let [dx, dy] = [x1 - bends[1][0], y1 - bends[1][1]];
        let (along, length) = ([dx, dy].map(|it| it / dx.hypot(dy)), 5.0 + 1.1 * width);
        let base = [x1 - length * along[0], y1 - length * along[1]];
        let corner = |side: f64| {
            let across = side * (1.8 + 0.8 * width);
            [base[0] + across * along[1], base[1] - across * along[0]]
        };
        Self { shaft: [tail, bends[0], bends[1], base], head: [tip, corner(1.0), corner(-1.0)] }
    }

    /// In the language of SVG's paths.
    pub fn shaft(&self) -> String {
        let [tail, first, second, base] = self.shaft.map(spelled);
        format!("M{tail}C{first} {second} {base}")
    }

    /// Likewise.
    pub fn head(&self) -> String {
        let [tip, left, right] = self.head.map(spelled);
        format!("M{tip}L{left} {right}Z")
    }

    /// Points that lie close together along its shaft, and the corners of its head.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        let length = |[a, b]: &[Point; 2]| (b[0] - a[0]).hypot(b[1] - a[1]);
        let steps = (self.shaft.array_windows().map(length).sum::<f64>() / STEP) as u32 + 1;
        let shares = (0..=steps).map(move |step| f64::from(step) / f64::from(steps));
        shares.map(|share| self.along_shaft(share)).chain(self.head)
    }

    fn along_shaft(&self, share: f64) -> Point {
        let rest = 1.0 - share;
        let weights =
            [rest.powi(3), 3.0 * rest * rest * share, 3.0 * rest * share * share, share.powi(3)];
        [0, 1]
            .map(|axis| self.shaft.iter().zip(weights).map(|(it, weight)| weight * it[axis]).sum())
    }
}

fn spelled([x, y]: Point) -> String {
    format!("{x:.1} {y:.1}")
}

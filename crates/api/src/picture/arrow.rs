//! The outline of one edge.

type Point = [f64; 2];

/// An edge without an end that passes other rows is bowed, so that those of one value do not hide
/// each other: by a share of its length beyond the straight one, up to a limit.
const STRAIGHT: f64 = 30.0;
const BOW: f64 = 0.5;
const MOST_BOW: f64 = 18.0;
/// How far a loop rises above its row.
const LOOP: f64 = 17.0;

/// In the language of SVG's paths.
pub(super) struct Arrow {
    pub shaft: String,
    pub head: String,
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
        let [tail, first, second, base, tip, left, right] =
            [tail, bends[0], bends[1], base, tip, corner(1.0), corner(-1.0)]
                .map(|[x, y]| format!("{x:.1} {y:.1}"));
        Self {
            shaft: format!("M{tail}C{first} {second} {base}"),
            head: format!("M{tip}L{left} {right}Z"),
        }
    }
}

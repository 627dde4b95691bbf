//! `check-claims EDGES.npy CLAIMS.npy [--ends] [FLAGS...]`
//!
//! Holds claims to the textbook method under the FLAGS of `uptrail query`, and fails at the first
//! that is wrong. Then it prints the mean seconds for one source and window.
//!
//! An edge is a source, a target, a value, a duration, an amount and a label. A claim is a source,
//! the lowest and highest value of its window, a target, and 0 for no path or else one more than its
//! measure.

use std::error::Error;
use std::fs;
use std::hint::black_box;
use std::time::Instant;

use uptrail_benches::npy_rows;
use uptrail_benches::textbook::{Edge, Question, Textbook};

fn main() -> Result<(), Box<dyn Error>> {
    let mut args: Vec<String> = std::env::args().skip(1).collect();
    let has_ends = args.extract_if(.., |arg| arg == "--ends").count() > 0;
    let [edges, claims, flags @ ..] = &args[..] else {
        return Err("usage: check-claims EDGES.npy CLAIMS.npy [--ends] [FLAGS...]".into());
    };
    let edge = |([from, to, value, duration, amount, label], row): ([u32; 6], u32)| {
        let end = if has_ends { value + duration } else { value };
        Edge { from, to, value, end, amount, label, row }
    };
    let edges = npy_rows(&fs::read(edges)?).into_iter().zip(1..).map(edge).collect();
    let textbook = Textbook::new(edges, Question::from_flags(flags)?);

    let mut claims = npy_rows::<5>(&fs::read(claims)?);
    claims.sort_unstable();
    let groups: Vec<_> = claims.chunk_by(|a, b| a[..3] == b[..3]).collect();
    let start = Instant::now();
    for group in &groups {
        let [source, min, max, ..] = group[0];
        let found = textbook.run(source, [min, max]);
        for claim @ &[.., target, claimed] in *group {
            black_box(textbook.describe(&found, target));
            let measure = textbook.measure(&found, target);
            if measure != claimed.checked_sub(1) {
                return Err(format!("{claim:?} is wrong: the textbook has {measure:?}").into());
            }
        }
    }
    println!("{}", start.elapsed().as_secs_f64() / groups.len().max(1) as f64);
    Ok(())
}

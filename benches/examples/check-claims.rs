//! `check-claims EDGES.npy RULE CLAIMS.npy`
//!
//! Holds claims to a plain scan under RULE, and fails at the first that is wrong. An edge is a
//! source, a target, a value and an amount. A claim is a source, the lowest and highest value of its
//! window, a target, and 0 for no path or else one more than what the scan should give.

use std::error::Error;
use std::fs;

use rayon::prelude::*;
use uptrail_benches::npy_rows;
use uptrail_benches::scans::{Edge, Rule, Scan};

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let [edges, rule, claims] = &args[..] else {
        return Err("usage: check-claims EDGES.npy RULE CLAIMS.npy".into());
    };
    let rule: Rule = rule.parse()?;
    let edge = |[from, to, value, amount]: [u32; 4]| Edge {
        from: from as usize,
        to: to as usize,
        value,
        amount: amount.into(),
    };
    let mut edges: Vec<_> = npy_rows(&fs::read(edges)?).into_iter().map(edge).collect();
    edges.par_sort_unstable_by_key(|edge| edge.value);
    let nodes = edges.iter().map(|edge| edge.from.max(edge.to) + 1).max().unwrap_or(0);

    let mut claims = npy_rows::<5>(&fs::read(claims)?);
    claims.sort_unstable();
    claims.par_chunk_by(|a, b| a[..3] == b[..3]).try_for_each(|claims| {
        let [source, min, max, ..] = claims[0];
        let first = edges.partition_point(|edge| edge.value < min);
        let end = edges.partition_point(|edge| edge.value <= max);
        let found = Scan { edges: &edges[first..end], nodes, source: source as usize }.run(rule);
        let is_wrong =
            |&&[.., target, claim]: &&[u32; 5]| found[target as usize] != claim.checked_sub(1);
        claims.iter().find(is_wrong).map_or(Ok(()), |claim| Err(format!("wrong: {claim:?}")))
    })?;
    Ok(())
}

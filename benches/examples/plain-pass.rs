//! `plain-pass EDGES.npy SOURCES ANSWERS.csv...`
//!
//! Times the plain pass on the first SOURCES distinct sources of the first answers file, checks
//! every row of every file that has one of them, and prints the result as JSON.

use std::collections::{HashMap, HashSet};
use std::error::Error;
use std::fs;
use std::time::{Duration, Instant};

use uptrail_benches::{PlainPass, npy_rows};

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let [edges, count, answers @ ..] = &args[..] else {
        return Err("usage: plain-pass EDGES.npy SOURCES ANSWERS.csv...".into());
    };
    let count: usize = count.parse()?;
    let (mut sampled, mut distinct) = (HashMap::<u32, Vec<(u32, bool)>>::new(), HashSet::new());
    for (index, file) in answers.iter().enumerate() {
        for line in fs::read_to_string(file)?.lines().skip(1) {
            let [source, target, answer] = line.split(',').collect::<Vec<_>>()[..] else {
                return Err(format!("{file}: not an answer: {line}").into());
            };
            let source: u32 = source.parse()?;
            distinct.extend((index == 0).then_some(source));
            if sampled.len() < count || sampled.contains_key(&source) {
                sampled.entry(source).or_default().push((target.parse()?, answer.parse()?));
            }
        }
    }

    let rows = npy_rows(&uptrail_io::machine::sys::map(&fs::File::open(edges)?)?);
    let mut pass = PlainPass::new(rows);
    let (mut time, mut checked, mut wrong) = (Duration::ZERO, 0, 0);
    for (&source, rows) in &sampled {
        let start = Instant::now();
        pass.run(source);
        time += start.elapsed();
        checked += rows.len();
        wrong += rows.iter().filter(|&&(target, answer)| pass.reached(target) != answer).count();
    }
    println!(
        r#"{{"seconds": {}, "sources": {}, "checked": {checked}, "wrong": {wrong}}}"#,
        time.as_secs_f64() / sampled.len().max(1) as f64,
        distinct.len()
    );
    Ok(())
}

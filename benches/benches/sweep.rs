//! The lane sweep as ratios in one run: to the plain pass, from one thread to two, and to the rate
//! at which this machine can update cache lines at random.

use std::hint::black_box;
use std::time::Instant;

use uptrail_benches::{PlainPass, compile, edge_count, generate, nodes_of, npy_rows};
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Silent};
use uptrail_reach::{Batch, Context, Question, Strategy};

/// Random sources, enough for sixteen passes.
const SOURCES: usize = 16 * 512;
const PLAIN_SOURCES: usize = 32;

/// The best of three, in seconds.
fn time(mut work: impl FnMut()) -> f64 {
    let once = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..3).map(once).fold(f64::MAX, f64::min)
}

/// Seconds for `lines[b] |= lines[a]` over the rows, with prefetch and nothing else.
fn bare_updates(rows: &[[u32; 2]], nodes: usize) -> f64 {
    let mut pages = Pages::<[u64; 8]>::zeroed(nodes);
    let lines = &mut *pages;
    time(|| {
        for (&[a, b], ahead) in rows.iter().zip(&rows[32..]) {
            ahead.iter().for_each(|&node| prefetch(lines, node as usize));
            let from = lines[a as usize];
            lines[b as usize].iter_mut().zip(from).for_each(|(word, from)| *word |= from);
        }
        black_box(&lines);
    })
}

fn main() -> Result<()> {
    // `cargo test --all-targets` runs this without the flag, and should not wait for it.
    if !std::env::args().any(|arg| arg == "--bench") {
        return Ok(());
    }
    println!(
        "| Shape | Sources | Plain pass, µs/source | Sweep, µs/source | Ratio | Two threads | Random updates, M/s | Sweep, M edges/s | Fraction |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    let shapes = ["skewed", "tied", "uniform", "dense", "grid"].map(|shape| (shape, SOURCES));
    // With all of its sources, each pass on a grid can take neighbours and stay sparse.
    for (shape, sources) in shapes.into_iter().chain([("grid", usize::MAX)]) {
        let [edges, pairs] = generate(shape)?;
        let mut seen = std::collections::HashSet::new();
        let distinct = |pair: &[u32; 2]| {
            !seen.contains(&(0, pair[0])) && seen.insert((1, pair[1])) && seen.insert((0, pair[0]))
        };
        let pairs: Vec<[u32; 2]> =
            npy_rows(&pairs).into_iter().filter(distinct).take(sources).collect();
        let mut plain = PlainPass::new(npy_rows(&edges));
        let sample = &pairs[..PLAIN_SOURCES];
        let plain_time =
            time(|| sample.iter().for_each(|pair| plain.run(pair[0]))) / PLAIN_SOURCES as f64;

        let (graph, question) = (compile(edges)?, Question::default());
        let nodes = nodes_of(&graph, &pairs);
        let mut context = Context::new(&graph, &question, &Silent);
        context.strategy = Strategy::Sweep;
        let mut answers = Vec::new();
        let [one, two] = [1, 2].map(|threads| {
            let pool =
                rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads");
            let batch = Batch { pairs: &nodes, windows: &[] };
            time(|| {
                answers =
                    pool.install(|| uptrail_reach::reachable(&context, batch)).expect("answers")
            })
        });
        for (&[source, target], answer) in sample.iter().zip(answers) {
            plain.run(source);
            assert_eq!(plain.reached(target), answer, "{shape}: {source} to {target}");
        }

        let mut random = fastrand::Rng::with_seed(1);
        let random: Vec<_> = (0..edge_count())
            .map(|_| [(); 2].map(|()| random.u32(..graph.nodes() as u32)))
            .collect();
        let limit = edge_count() as f64 / bare_updates(&random, graph.nodes());
        let rate = edge_count() as f64 * pairs.len().div_ceil(512) as f64 / one;
        let sweep_time = one / pairs.len() as f64;
        println!(
            "| {shape} | {} | {:.0} | {:.1} | {:.0}× | {:.2}× | {:.0} | {:.0} | {:.2} |",
            pairs.len(),
            plain_time * 1e6,
            sweep_time * 1e6,
            plain_time / sweep_time,
            one / two,
            limit / 1e6,
            rate / 1e6,
            rate / limit
        );
    }
    Ok(())
}

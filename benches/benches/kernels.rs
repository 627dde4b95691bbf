//! Each kernel on each shape, without files or text. Filter by name: `cargo bench --bench kernels
//! grid`.

use divan::Bencher;
use divan::counter::ItemsCount;
use uptrail_benches::{edge_count, generate, nodes_of, npy_rows};
use uptrail_io::Silent;
use uptrail_reach::{Batch, Context, Question, Strategy};

const SHAPES: [&str; 5] = ["skewed", "tied", "uniform", "dense", "grid"];

fn main() {
    divan::main();
}

fn answer(bencher: Bencher<'_, '_>, shape: &str, method: Strategy, count: usize) {
    let [edges, pairs] = generate(shape).expect("a graph");
    let (graph, question) =
        (uptrail_benches::compile(edges).expect("an index"), Question::default());
    let pairs = nodes_of(&graph, &npy_rows(&pairs)[..count]);
    let mut context = Context::new(&graph, &question, &Silent);
    context.strategy = method;
    let batch = Batch { pairs: &pairs, windows: &[] };
    bencher
        .counter(ItemsCount::new(count))
        .bench_local(|| uptrail_reach::reachable(&context, batch));
}

#[divan::bench(args = SHAPES, sample_count = 3, sample_size = 1)]
fn compile(bencher: Bencher<'_, '_>, shape: &str) {
    let [edges, _] = generate(shape).expect("a graph");
    let bencher = bencher.counter(ItemsCount::new(edge_count())).with_inputs(|| edges.clone());
    bencher.bench_local_values(uptrail_benches::compile);
}

#[divan::bench(args = SHAPES, sample_count = 3, sample_size = 1)]
fn sweep(bencher: Bencher<'_, '_>, shape: &str) {
    answer(bencher, shape, Strategy::Sweep, 2048);
}

#[divan::bench(args = SHAPES, sample_count = 3, sample_size = 1)]
fn search(bencher: Bencher<'_, '_>, shape: &str) {
    answer(bencher, shape, Strategy::Search, 2048);
}

#[divan::bench(args = SHAPES, sample_count = 3, sample_size = 1)]
fn planner(bencher: Bencher<'_, '_>, shape: &str) {
    answer(bencher, shape, Strategy::Auto, 1_000_000);
}

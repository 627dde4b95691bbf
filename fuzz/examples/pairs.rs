//! Any bytes as pairs, in any format or folder, against each kind of value.
#![no_main]

use std::sync::LazyLock;

use uptrail_api::{Format, Graph, Options, Resources, Session, Setup, Silent};

static RESOURCES: LazyLock<Resources> = LazyLock::new(Resources::default);
static GRAPHS: LazyLock<[Graph; 4]> = LazyLock::new(|| {
    let numbers = Graph::from_edges([(1, 2, "1.5"), (2, 3, "2")]);
    let times =
        Graph::from_edges([("a", "b", "2024-03-01T10:00Z"), ("b", "a", "2024-03-02T10:00Z")]);
    let clocks = Graph::from_edges([("a", "b", "09:15"), ("b", "c", "27:00")]);
    let big = Graph::from_edges([("a", "b", "7".into()), ("b", "c", "9".repeat(78))]);
    [numbers, times, clocks, big].map(Result::unwrap)
});

libfuzzer_sys::fuzz_target!(init: uptrail_fuzz::init(), |data: &[u8]| {
    let (read, options) = (uptrail_fuzz::options(data), Options::default());
    let scratch = tempfile::tempdir().unwrap();
    let input = uptrail_fuzz::input(data, scratch.path());
    let graph = &GRAPHS[data.len() / 2 % GRAPHS.len()];
    let setup = Setup::new(read, RESOURCES.clone(), &Silent);
    let Ok(session) = Session::new(graph, &options, &setup) else { return };
    let format = [Format::ExcelCsv, Format::Jsonl][data.len() % 2];
    let _ = session.pairs_table(input).write(std::io::sink(), "nothing", format, &Silent);
});

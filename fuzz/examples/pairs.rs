//! Any bytes as a pairs file, of any format, against graphs of numbers and of times.
#![no_main]

use std::sync::LazyLock;

use uptrail_api::{Format, Graph, Input, Options, Resources, Session, Setup, Silent};

static RESOURCES: LazyLock<Resources> = LazyLock::new(Resources::default);
static GRAPHS: LazyLock<[Graph; 2]> = LazyLock::new(|| {
    let numbers = Graph::from_edges([(1, 2, "1.5"), (2, 3, "2")]);
    let times =
        Graph::from_edges([("a", "b", "2024-03-01T10:00Z"), ("b", "a", "2024-03-02T10:00Z")]);
    [numbers.unwrap(), times.unwrap()]
});

libfuzzer_sys::fuzz_target!(init: uptrail_fuzz::init(), |data: &[u8]| {
    let ((file, read), options) = (uptrail_fuzz::case(data), Options::default());
    let graph = &GRAPHS[usize::from(read.undirected)];
    let setup = Setup::new(read, RESOURCES.clone(), &Silent);
    let session = Session::new(graph, &options, &setup).unwrap();
    let format = [Format::ExcelCsv, Format::Jsonl][data.len() % 2];
    let _ = session.pairs_table(Input::bytes("pairs", file)).write(std::io::sink(), "nothing", format, &Silent);
});

//! Any bytes as seeds and as nodes to avoid, in any format.
#![no_main]

use std::sync::LazyLock;

use uptrail_api::{Direction, Format, Graph, Input, Options, Resources, Session, Setup, Silent};

static RESOURCES: LazyLock<Resources> = LazyLock::new(Resources::default);
static GRAPHS: LazyLock<[Graph; 2]> = LazyLock::new(|| {
    let numbers = Graph::from_edges([("1", "2", "1,5"), ("2", "node", "2")]);
    let times = Graph::from_edges([("a", "b", "25/03/2024"), ("b", "c", "26/03/2024")]);
    [numbers, times].map(Result::unwrap)
});

libfuzzer_sys::fuzz_target!(init: uptrail_fuzz::init(), |data: &[u8]| {
    let (read, scratch) = (uptrail_fuzz::options(data), tempfile::tempdir().unwrap());
    let file = scratch.path().join("nodes");
    std::fs::write(&file, uptrail_fuzz::file(data)).unwrap();
    let _ = uptrail_api::read_nodes(Input::path(&file), &read, &RESOURCES);

    let (graph, mut options) = (&GRAPHS[data.len() % GRAPHS.len()], Options::default());
    let setup = Setup::new(read, RESOURCES.clone(), &Silent);
    if let Ok(session) = Session::new(graph, &options, &setup) {
        let table = session.reach_each_table(Input::path(&file), Direction::Forward);
        let _ = table.write(std::io::sink(), "nothing", Format::Csv, &Silent);
    }
    options.avoid_files.push(file);
    let _ = Session::new(graph, &options, &setup);
});

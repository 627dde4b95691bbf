//! Any bytes as edges, in any format or folder: an error, or a sound index.
#![no_main]

use uptrail_api::{Graph, Resources, Silent};

static RESOURCES: std::sync::LazyLock<Resources> = std::sync::LazyLock::new(Resources::default);

libfuzzer_sys::fuzz_target!(init: uptrail_fuzz::init(), |data: &[u8]| {
    let (options, scratch) = (uptrail_fuzz::options(data), tempfile::tempdir().unwrap());
    let input = uptrail_fuzz::input(data, scratch.path());
    if let Ok(graph) = Graph::compile(vec![input], &options, None, &RESOURCES, &Silent) {
        graph.verify(&Silent).unwrap();
        graph.info();
    }
});

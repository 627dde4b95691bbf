//! Any bytes as an edge file, of any format: an error, or a sound index.
#![no_main]

use uptrail_api::{Graph, Input, Resources, Silent};

static RESOURCES: std::sync::LazyLock<Resources> = std::sync::LazyLock::new(Resources::default);

libfuzzer_sys::fuzz_target!(init: uptrail_fuzz::init(), |data: &[u8]| {
    let (file, options) = uptrail_fuzz::case(data);
    if let Ok(graph) = Graph::compile(vec![Input::bytes("edges", file)], &options, None, &RESOURCES, &Silent) {
        graph.verify(&Silent).unwrap();
        graph.info();
    }
});

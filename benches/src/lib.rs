//! What the benchmarks share: the baseline, and generated graphs.

pub mod textbook;

use rayon::prelude::*;
use uptrail_compile::generate::Generator;
use uptrail_compile::{LeveledGraph, NodeId, Target};
use uptrail_io::write::PackedWriter;
use uptrail_io::{Input, Resources, Silent};

/// The textbook algorithm: one scan of the value-ordered edges for each source, keeping each
/// node's lowest arrival. It shares no code with uptrail, so it also checks answers.
pub struct PlainPass {
    edges: Vec<[u32; 3]>,
    arrivals: Vec<u32>,
}

impl PlainPass {
    /// Takes (source, target, value) rows. Values must be above 0.
    pub fn new(mut edges: Vec<[u32; 3]>) -> Self {
        edges.par_sort_unstable_by_key(|edge| edge[2]);
        let nodes = edges.par_iter().map(|edge| edge[0].max(edge[1]) as usize + 1).max();
        Self { edges, arrivals: vec![0; nodes.unwrap_or(0)] }
    }

    /// One pass.
    pub fn run(&mut self, source: u32) {
        let arrivals = &mut self.arrivals[..];
        arrivals.fill(u32::MAX);
        arrivals[source as usize] = 0;
        for &[from, to, value] in &self.edges {
            if arrivals[from as usize] < value && value < arrivals[to as usize] {
                arrivals[to as usize] = value;
            }
        }
    }

    /// Whether the last pass reached `target` by at least one edge.
    pub fn reached(&self, target: u32) -> bool {
        match self.arrivals[target as usize] {
            0 => self
                .edges
                .iter()
                .any(|edge| edge[1] == target && self.arrivals[edge[0] as usize] < edge[2]),
            arrival => arrival != u32::MAX,
        }
    }
}

/// The rows of a `.npy` file written by `uptrail generate`.
pub fn npy_rows<const N: usize>(file: &[u8]) -> Vec<[u32; N]> {
    file[128..].chunks_exact(4 * N).map(bytemuck::pod_read_unaligned).collect()
}

/// The number of edges to benchmark on: `UPTRAIL_BENCH_EDGES`, or 10 million.
pub fn edge_count() -> u64 {
    std::env::var("UPTRAIL_BENCH_EDGES")
        .map_or(10_000_000, |count| count.parse().expect("a number"))
}

/// The edges and a million pairs of a shape, as `.npy` files.
pub fn generate(shape: &str) -> uptrail_io::Result<[Vec<u8>; 2]> {
    let generator = Generator::new(shape.parse()?, None, edge_count(), 1, usize::MAX)?;
    let (mut edges, mut pairs) = (Vec::new(), Vec::new());
    generator.edges(&[], &mut PackedWriter::npy(&mut edges, shape, edge_count()))?;
    generator.pairs(1_000_000, &mut PackedWriter::npy(&mut pairs, shape, 1_000_000))?;
    Ok([edges, pairs])
}

/// Compiles an edge file.
pub fn compile(file: Vec<u8>) -> uptrail_io::Result<LeveledGraph> {
    let resources = Resources::default();
    let list = uptrail_io::edges::read(
        vec![Input::bytes("edges", file)],
        &Default::default(),
        &resources,
        &Silent,
    )?;
    uptrail_compile::build(list, Target::new(None, &resources)?, &resources, &Silent)
}

/// The nodes that `pairs` name.
pub fn nodes_of(graph: &LeveledGraph, pairs: &[[u32; 2]]) -> Vec<[NodeId; 2]> {
    let find = |name: u32| graph.names().find(name.to_string().as_bytes()).expect("a node");
    pairs.iter().map(|pair| pair.map(find)).collect()
}

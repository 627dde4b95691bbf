//! Manifests whose checksum is right, and in which one figure is wrong, as a faulty writer would leave it.

use std::fs;
use std::path::Path;

use tempfile::TempDir;
use twox_hash::XxHash3_64;
use uptrail_api::{
    Checks, Direction, Graph, GraphFile, Input, Options, ReadOptions, Result, Session, Setup,
    Silent, Slicing,
};

const EDGES: &str =
    "a,b,1,2,5,x\nb,c,2,6,4,x\nb,a,3,3,7,y\nc,D,6,7,3,x\na,D,8,9,1,y\nD,a,9,9,2,x\n";
const MANIFEST: &str = "manifest-000001.json";
const OPENING: &str = "\"graph\":\n";
const WRONG: [&str; 9] = [
    "0",
    "1",
    "8",
    "-1",
    "4294967295",
    "18446744073709551615",
    "170141183460469231731687303715884105727",
    "true",
    "false",
];

fn compile(mut parts: Vec<GraphFile>, edges: &str, folder: &Path) -> Result<Graph> {
    let (mut read, mut slicing) = (ReadOptions::default(), Slicing::default());
    (read.values, read.end_value) = (vec!["3".into()], vec!["4".into()]);
    (read.amount, read.label) = (Some("5".into()), vec!["6".into()]);
    slicing.slice_edges = Some(2);
    parts.push(GraphFile::Edges(Input::bytes("edges", edges.into())));
    let (retention, resources) = &Default::default();
    Graph::combine_as(parts, &read, retention, slicing, Some(folder), resources, &Silent)
}

/// Three slices, and the member `graph` of their manifest.
fn sliced() -> (TempDir, String) {
    let folder = TempDir::new().unwrap();
    compile(Vec::new(), EDGES, folder.path()).unwrap();
    let text = fs::read_to_string(folder.path().join(MANIFEST)).unwrap();
    let graph = text.split_once(OPENING).unwrap().1.trim_end().strip_suffix('}').unwrap();
    (folder, graph.to_owned())
}

/// Each text that `graph` becomes if one number or flag is replaced.
fn forgeries(graph: &str) -> Vec<String> {
    let words = graph.split(|it: char| !it.is_ascii_alphanumeric());
    let figures = words.filter(|it| it.parse::<u64>().is_ok() || it.parse::<bool>().is_ok());
    let mut all = Vec::new();
    for figure in figures {
        let start = figure.as_ptr().addr() - graph.as_ptr().addr();
        let (before, after) = (&graph[..start], &graph[start + figure.len()..]);
        all.extend(WRONG.map(|wrong| format!("{before}{wrong}{after}")));
    }
    all
}

fn sealed(graph: &str) -> String {
    let checksum = XxHash3_64::oneshot(graph.as_bytes());
    format!("{{\"version\": 1, \"checksum\": \"{checksum:016x}\", {OPENING}{graph}}}")
}

/// What some questions give, with one for each way of asking slices.
fn answers(graph: &Graph) -> Vec<String> {
    let mut all = [(); 4].map(|()| Options::default());
    all[1].max_gap = Some("2".into());
    all[2].max_span = Some("6".into());
    (all[3].min_value, all[3].min_amount) = (Some("2".into()), Some("2".into()));
    let (setup, mut answers) = (Setup::default(), Vec::new());
    for options in &all {
        let Ok(session) = Session::new(graph, options, &setup) else { continue };
        answers.push(format!("{:?}", session.rings()));
        answers.push(format!("{:?}", session.count_pairs()));
        answers.push(format!("{:?}", session.reach(&["D"][..], Direction::Backward)));
        answers.push(format!("{:?}", session.closeness(&Default::default())));
    }
    answers
}

#[test]
fn a_wrong_figure_causes_no_panic_and_passes_verify_only_if_it_changes_no_answer() {
    let (folder, graph) = sliced();
    let expected = answers(&Graph::open(&folder, Checks::Checksums).unwrap());
    let (mut verified, mut refused) = (0, 0);
    for forgery in forgeries(&graph) {
        fs::write(folder.path().join(MANIFEST), sealed(&forgery)).unwrap();
        let Ok(forged) = Graph::open(&folder, Checks::Checksums) else { continue };
        let (found, _) = (answers(&forged), forged.info());
        if forged.verify(&Silent).is_ok() {
            assert_eq!(found, expected, "{forgery}");
            verified += 1;
        } else {
            refused += 1;
        }
    }
    assert!(verified > 0 && refused > 0);
}

#[test]
fn adding_to_a_graph_with_a_wrong_figure_causes_no_panic() {
    let (folder, graph) = sliced();
    let mut added = 0;
    for forgery in forgeries(&graph) {
        let copy = TempDir::new().unwrap();
        for entry in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap()) {
            fs::copy(entry.path(), copy.path().join(entry.file_name())).unwrap();
        }
        fs::write(copy.path().join(MANIFEST), sealed(&forgery)).unwrap();
        let Ok(forged) = Graph::open(&copy, Checks::Checksums) else { continue };
        let parts = vec![GraphFile::Index(forged)];
        added += usize::from(compile(parts, "c,a,3,4,1,z\n", copy.path()).is_ok());
    }
    assert!(added > 0);
}

#[test]
fn info_has_what_the_manifest_says_even_if_a_slice_is_missing() {
    let (folder, _) = sliced();
    fs::remove_file(folder.path().join("slice-000001-00001.upt")).unwrap();
    let graph = Graph::open(&folder, Checks::Checksums).unwrap();
    let info = graph.info();
    assert_eq!((info.edges, info.slices, info.ends), (6, Some(3), true));
    assert_eq!(info.value_range, Some(["1".into(), "9".into()]));
    assert!(graph.info_within(&Default::default()).is_err());
}

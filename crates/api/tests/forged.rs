//! Indexes whose checksums are right: those of a later uptrail, and those of a faulty writer.
//!
//! They are taken apart and put together by `docs/index-format.md` alone.

use twox_hash::XxHash3_64;
use uptrail_api::{Checks, Graph, Input, Options, ReadOptions, Result, Silent};

const REQUIRED: u32 = 1;

#[derive(Clone)]
struct Section {
    id: u32,
    flags: u32,
    bytes: Vec<u8>,
}

struct Parts {
    header: Vec<u8>,
    sections: Vec<Section>,
}

fn number(bytes: &[u8]) -> usize {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte))
}

impl Parts {
    fn of_example() -> Self {
        let edges = [("a", "b", 1), ("b", "c", 2), ("b", "a", 2), ("c", "a", 5), ("a", "c", 7)];
        Self::of(&Graph::from_edges(edges).unwrap())
    }

    fn with_labels() -> Self {
        let mut options = ReadOptions::default();
        (options.values, options.label) = (vec!["3".into()], vec!["4".into()]);
        let input = Input::bytes("edges", b"a,b,1,x\nb,c,2,y\nb,a,3,x\n".into());
        Self::of(
            &Graph::compile(vec![input], &options, None, &Default::default(), &Silent).unwrap(),
        )
    }

    fn of(graph: &Graph) -> Self {
        let file = tempfile::NamedTempFile::new().unwrap();
        graph.save(&file).unwrap();
        let bytes = std::fs::read(&file).unwrap();
        let section = |entry: &[u8]| Section {
            id: number(&entry[..4]) as u32,
            flags: number(&entry[4..8]) as u32,
            bytes: bytes[number(&entry[8..16])..][..number(&entry[16..])].to_vec(),
        };
        let sections = bytes[128..].chunks(24).take(number(&bytes[12..16])).map(section).collect();
        Self { header: bytes[..128].to_vec(), sections }
    }

    fn sealed(&self) -> Vec<u8> {
        let put = |bytes: &mut Vec<u8>, at: usize, number: u64| {
            bytes[at..at + 8].copy_from_slice(&number.to_le_bytes());
        };
        let table_end = 128 + 24 * self.sections.len();
        let mut bytes = self.header.clone();
        bytes[12..16].copy_from_slice(&(self.sections.len() as u32).to_le_bytes());
        bytes.resize(table_end.next_multiple_of(64), 0);
        for (entry, section) in (128..).step_by(24).zip(&self.sections) {
            let offset = bytes.len() as u64;
            put(&mut bytes, entry, u64::from(section.id) | u64::from(section.flags) << 32);
            put(&mut bytes, entry + 8, offset);
            put(&mut bytes, entry + 16, section.bytes.len() as u64);
            bytes.extend(&section.bytes);
            bytes.resize(bytes.len().next_multiple_of(64), 0);
        }
        let sums_offset = bytes.len() as u64;
        let sum = XxHash3_64::oneshot(&bytes[table_end..]).to_le_bytes();
        bytes.extend(sum);
        put(&mut bytes, 24, sums_offset + 8);
        put(&mut bytes, 32, sums_offset);
        put(&mut bytes, 40, XxHash3_64::oneshot(&sum));
        let checksum = XxHash3_64::oneshot(&bytes[24..table_end]);
        put(&mut bytes, 16, checksum);
        bytes
    }
}

/// Opens the example, checksums and all, after `change`.
fn open(change: impl FnOnce(&mut Parts)) -> Result<Graph> {
    let mut parts = Parts::of_example();
    change(&mut parts);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, parts.sealed()).unwrap();
    Graph::open(&file, Checks::Checksums)
}

fn refusal(change: impl FnOnce(&mut Parts)) -> String {
    open(change).err().expect("a refusal").to_string()
}

fn unknown_section(flags: u32) -> Section {
    Section { id: 1000, flags, bytes: vec![7; 100] }
}

#[test]
fn an_unknown_optional_section_is_passed_over() {
    let graph = open(|parts| parts.sections.insert(3, unknown_section(0))).unwrap();
    graph.verify(&Silent).unwrap();
    let answers = graph.reachable([("a", "a"), ("c", "b")], &Options::default());
    assert_eq!(answers.unwrap(), [true, false]);
}

#[test]
fn what_could_be_misread_asks_for_a_newer_uptrail() {
    let changes: [fn(&mut Parts); 6] = [
        |parts| parts.sections.push(unknown_section(REQUIRED)),
        |parts| parts.sections[2].flags |= 2,
        |parts| parts.header[8] = 200,
        |parts| parts.header[96] = 200,
        |parts| parts.header[99] = 2,
        |parts| parts.header[127] = 1,
    ];
    for (nth, change) in changes.into_iter().enumerate() {
        assert!(refusal(change).contains("upgrade uptrail"), "change {nth}");
    }
}

#[test]
fn a_table_that_cannot_be_right_is_damage() {
    assert!(refusal(|parts| drop(parts.sections.remove(1))).contains("missing"));
    assert!(refusal(|parts| parts.sections[0].bytes.extend([0; 8])).contains("wrong size"));
    assert!(refusal(|parts| parts.sections.push(parts.sections[1].clone())).contains("twice"));
}

#[test]
fn verify_finds_what_the_checksums_cannot() {
    let verdict = |change: &dyn Fn(&mut Parts)| open(change).unwrap().verify(&Silent);
    verdict(&|_| {}).unwrap();
    // The section, the byte, its new value, and what is then wrong.
    for (section, at, byte, expected) in [
        (0, 0, 9, "an edge names no node"),
        (1, 0, 0, "an edge has no row"),
        (2, 0, 9, "the edges are out of order"),
        (3, 0, 0, "the ties disagree with the values"),
        (3, 7, 1, "a tie follows the last edge"),
        (4, 0, 1, "the offsets are out of order"),
        (5, 4, 9, "a run disagrees with the edges"),
        (7, 4, 9, "a run disagrees with the edges"),
        (8, 0, 9, "a leveled node has the wrong successors"),
        (12, 0, b'z', "a name does not lead to its node"),
        (12, 0, 0xff, "a name is not text"),
    ] {
        let error = verdict(&|parts| parts.sections[section].bytes[at] = byte).unwrap_err();
        assert!(error.to_string().contains(expected), "section {section}: {error}");
    }
    let error = verdict(&|parts| parts.header[72] += 1).unwrap_err();
    assert!(error.to_string().contains("the counts are wrong"), "{error}");
}

#[test]
fn the_sections_of_labels_are_required_and_verified() {
    let flags = |parts: Parts| -> Vec<_> {
        parts.sections.iter().filter(|it| it.id >= 24).map(|it| it.flags).collect()
    };
    assert_eq!(flags(Parts::with_labels()), [REQUIRED; 11]);
    assert!(flags(Parts::of_example()).is_empty());
    for (id, at, byte, expected) in [
        (17, 0, 2, "an edge has no label"),
        (24, 0, 1, "the labels' offsets are out of order"),
        (25, 0, b'z', "the labels are out of order"),
        (26, 0, 1, "the replicas are out of order"),
        (28, 0, 1, "an edge is at the wrong replica"),
        (30, 4, 9, "a run disagrees with the edges"),
        (34, 0, 9, "a run disagrees with the edges"),
    ] {
        let graph = open(|parts| {
            *parts = Parts::with_labels();
            parts.sections.iter_mut().find(|it| it.id == id).unwrap().bytes[at] = byte;
        });
        let error = graph.unwrap().verify(&Silent).unwrap_err();
        assert!(error.to_string().contains(expected), "section {id}: {error}");
    }
}

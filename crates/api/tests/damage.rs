//! Whatever is done to an index, it is noticed, and nothing panics.

mod exercise;

use uptrail_api::{Checks, Graph};

fn index(names: [&str; 4]) -> Vec<u8> {
    let rows =
        [(0, 1, 1), (1, 2, 1), (2, 0, 1), (1, 3, 2), (3, 3, 4), (3, 0, 5), (0, 1, 5), (2, 1, 9)];
    let file = tempfile::NamedTempFile::new().unwrap();
    Graph::from_edges(rows.map(|(a, b, value)| (names[a], names[b], value)))
        .unwrap()
        .save(&file)
        .unwrap();
    std::fs::read(&file).unwrap()
}

#[test]
fn every_changed_byte_is_caught_and_none_causes_a_panic() {
    rayon::scope(|_| {
        for whole in [index(["0", "1", "2", "3"]), index(["a", "b", "c", "d"])] {
            assert_eq!(exercise::everything(&whole), Some(true));
            for (at, change) in
                (0..whole.len()).flat_map(|at| [1, 6, 0xff].map(|change| (at, change)))
            {
                let mut bytes = whole.clone();
                bytes[at] ^= change;
                assert_ne!(exercise::everything(&bytes), Some(true), "byte {at}");
            }
        }
    });
}

#[test]
fn what_is_wrong_is_named() {
    let whole = index(["a", "b", "c", "d"]);
    let refusal = |bytes: &[u8]| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        Graph::open(&file, Checks::Checksums).err().expect("an error").to_string()
    };
    for len in 8..whole.len() {
        assert!(refusal(&whole[..len]).contains("cut off"), "{len} bytes");
    }
    assert!(refusal(b"").contains("not an uptrail index"));
    assert!(refusal(b"source,target,value\n").contains("not an uptrail index"));
    assert!(refusal(&[&whole[..], b"\n"].concat()).contains("damaged"));
    for (at, expected) in [(8, "newer"), (50, "header fails its checksum"), (600, "block at byte")]
    {
        let mut bytes = whole.clone();
        bytes[at] = bytes[at].wrapping_add(1);
        assert!(refusal(&bytes).contains(expected), "byte {at}");
    }
}

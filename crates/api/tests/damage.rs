//! Whatever is done to an index, it is noticed, and nothing panics.

mod exercise;

use uptrail_api::{Checks, Graph, Input, ReadOptions, Silent};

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

/// With values of two parts, ends and amounts, and perhaps labels.
fn laden_index(has_labels: bool) -> Vec<u8> {
    let text = "0,1,1,0,2,5\n1,2,3,0,3,4\n2,0,3,0,3,4\n1,3,3,1,9,8\n3,3,4,0,4,2\n3,0,5,0,6,2\n";
    let mut options = ReadOptions::default();
    options.values = vec!["3".into(), "4".into()];
    options.end_value = vec!["5".into()];
    options.amount = Some("6".into());
    options.label.extend(has_labels.then(|| "4".into()));
    let (file, input) =
        (tempfile::NamedTempFile::new().unwrap(), Input::bytes("edges", text.into()));
    Graph::compile(vec![input], &options, Some(file.path()), &Default::default(), &Silent).unwrap();
    std::fs::read(&file).unwrap()
}

/// Makes each of the `changes` that are given for a byte, one at a time.
fn damage(whole: &[u8], changes: impl Fn(usize) -> Vec<u8> + Send) {
    rayon::scope(move |_| {
        assert_eq!(exercise::everything(whole), Some(true));
        for at in 0..whole.len() {
            for change in changes(at) {
                let mut bytes = whole.to_vec();
                bytes[at] ^= change;
                assert_ne!(exercise::everything(&bytes), Some(true), "byte {at}");
            }
        }
    });
}

const CHANGES: [u8; 3] = [1, 6, 0xff];

#[test]
fn every_changed_byte_is_caught_and_none_causes_a_panic() {
    for names in [["0", "1", "2", "3"], ["a", "b", "c", "d"]] {
        damage(&index(names), |_| CHANGES.into());
    }
}

#[test]
fn so_it_is_with_further_values_ends_and_amounts() {
    damage(&laden_index(false), |at| vec![CHANGES[at % 3]]);
}

#[test]
fn so_it_is_with_labels() {
    damage(&laden_index(true), |at| vec![CHANGES[at % 3]]);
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

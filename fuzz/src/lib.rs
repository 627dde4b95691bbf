//! What the fuzz targets share.

use std::fs;
use std::path::Path;

use uptrail_api::{Input, ReadOptions};

/// Runs everything on the fuzzer's own thread, and lets caught panics be caught.
pub fn init() {
    uptrail_api::quiet_caught_panics();
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
}

/// The options that the last byte of a case chooses. The bytes before it are the file.
pub fn options(data: &[u8]) -> ReadOptions {
    let (&flags, file) = data.split_last().unwrap_or((&0, &[]));
    let mut options = ReadOptions::default();
    options.skip_bad_rows = flags & 0x80 != 0;
    options.undirected = flags & 0x40 != 0;
    match flags & 0x1f {
        1 => options.binary = "u32,u64,f32".parse().ok(),
        2 => options.header = Some(false),
        3 => options.header = Some(true),
        4 => options.delimiter = "space".parse().ok(),
        5 => options.encoding = Some("shift_jis".into()),
        6 => options.date_format = Some("%d/%m/%Y %H:%M".into()),
        7 => options.decimal_comma = Some(true),
        8 => options.filters = vec![("1".into(), "a".into())],
        9 => options.source = vec!["1".into(), "3".into()],
        10 => options.date_format = Some("day-first".into()),
        11 => options.value = Some("3".into()),
        12 => options.date_format = Some("unix-ms".into()),
        13 => options.date_format = Some("%F %R %Q".into()),
        14 => options.date_format = Some("%y-%m-%d %H:%M%z".into()),
        15 => options.missing = vec!["NA".into(), "1".into()],
        16 => options.ignore_case = true,
        // The first line is the pattern.
        17 => options.date_format = String::from_utf8_lossy(file).lines().next().map(String::from),
        18 => options.values = vec!["3".into(), "4".into()],
        19..=22 => {
            let fourth = Some("4".to_owned());
            options.values = vec!["3".into()];
            match flags & 0x1f {
                19 => options.end_value.extend(fourth),
                20 => options.duration = fourth,
                21 => options.amount = fourth,
                _ => (options.end_value, options.amount) = (vec!["1".into()], fourth),
            }
        }
        23 => options.direction = Some("4".into()),
        24 => (options.debit, options.credit) = (Some("4".into()), Some("5".into())),
        25 => options.filters = vec![("1!".into(), "a".into())],
        26 => (options.source, options.target) = (vec!["3".into()], vec!["4".into()]),
        _ => {}
    }
    options
}

/// The bytes of a case that are its file.
pub fn file(data: &[u8]) -> &[u8] {
    data.split_last().map_or(&[], |(_, file)| file)
}

/// The case as an input: its file, or a folder in `scratch` in which the file is a Delta table's
/// commit or checkpoint, or names a partition.
pub fn input(data: &[u8], scratch: &Path) -> Input {
    const PART: &str = "source,target\na,b\n";
    let (&flags, file) = data.split_last().unwrap_or((&0, &[]));
    let write = |name: &str, bytes: &[u8]| {
        let path = scratch.join(name);
        // A name that the system refuses leaves an empty folder, which is a case too.
        let _ = fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, bytes));
    };
    match flags & 0x1f {
        29 => write("_delta_log/00000000000000000000.json", &without_paths(file)),
        30 => write("_delta_log/00000000000000000001.checkpoint.parquet", file),
        31 => write(
            &format!("k={}/0.csv", String::from_utf8_lossy(&without_paths(file))),
            PART.as_bytes(),
        ),
        _ => return Input::bytes("case", file.to_vec()),
    }
    Input::path(scratch)
}

fn without_paths(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().map(|&byte| if byte == b'/' { b'_' } else { byte }).collect()
}

//! Files that are not read, and what to do about each.

/// By their first bytes.
const MARKED: &[(&[u8], &str)] = &[
    (
        b"\xd0\xcf\x11\xe0",
        "is an old or encrypted Excel workbook; save it as .xlsx without a password, or as CSV",
    ),
    (b"\xff\xfe\0\0", "is UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "is UTF-32; save it as UTF-8"),
    (b"SQLite format 3\0", "is an SQLite database; export the table as CSV"),
    (
        b"\x89UPT\r\n",
        "is an uptrail index, not a table; give the index by itself, not packed or in a folder",
    ),
    (b"\x89HDF\r\n", "is an HDF5 file; save the table as Parquet"),
    (b"Obj\x01", "is an Avro file; save it as Parquet"),
    (b"7z\xbc\xaf", "is a 7-Zip archive; unpack it"),
    (b"Rar!\x1a", "is a RAR archive; unpack it"),
    (b"\x04\x22\x4d\x18", "is compressed with LZ4; pipe it in through lz4cat"),
    (b"\xff\x06\0\0sNaPpY", "is compressed with Snappy; unpack it"),
    (b"\x1f\x9d", "is compressed with compress; pipe it in through zcat"),
    (b"%PDF-", "is a PDF document; get the table as CSV"),
    (
        b"version https://git-lfs",
        "is a Git LFS pointer, not the data; fetch that with git lfs pull",
    ),
    (b"<?xml", "is XML; save the edges as CSV"),
];

/// By first bytes that text could start with too, so only with control characters after them.
const BINARY: &[(&[u8], &str)] = &[
    (b"ORC", "is an ORC file; save it as Parquet"),
    (b"FEA1", "is a Feather file of version 1; save it as version 2, or as Parquet"),
    (b"PARE", "is encrypted Parquet; save it without encryption"),
    (b"MATLAB ", "is a MATLAB file; save the table as CSV"),
    (b"RDX", "is R data; save the table with write.csv"),
    (b"X\n\0", "is R data; save the table with write.csv"),
    (b"\x80", "is a Python pickle; save the table as Parquet"),
];

/// What to say after the name of a file that starts with `head`, if it is known not to be a table.
pub(super) fn identify(head: &[u8]) -> Option<&'static str> {
    let among = |kinds: &[(&[u8], &'static str)]| {
        kinds.iter().find(|kind| head.starts_with(kind.0)).map(|kind| kind.1)
    };
    let has_at = |offset: usize, mark: &[u8]| {
        head.get(offset..offset + mark.len()).is_some_and(|it| it.eq_ignore_ascii_case(mark))
    };
    let start = head.len() - head.trim_ascii_start().len();
    if has_at(start, b"<!doctype html") || has_at(start, b"<html") {
        return Some("is a web page, not the data; download the raw file");
    }
    if !head.iter().any(|&byte| byte < b'\t') {
        among(MARKED)
    } else if has_at(257, b"ustar") {
        Some("is a tar archive; unpack it, or pipe one file in through tar -xO")
    } else if has_at(8, b"DUCK") {
        Some("is a DuckDB database; copy the table to Parquet")
    } else {
        among(MARKED).or_else(|| among(BINARY))
    }
}

//! What the fuzz targets share.

use uptrail_api::ReadOptions;

/// Runs everything on the fuzzer's own thread, and lets caught panics be caught.
pub fn init() {
    uptrail_api::quiet_caught_panics();
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
}

/// Splits a case into a file, and options chosen by its last byte.
pub fn case(data: &[u8]) -> (Vec<u8>, ReadOptions) {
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
        11 => options.value = Some("3".into()),
        _ => {}
    }
    (file.to_vec(), options)
}

//! Any bytes as an index, opened without its checksums and then used in every way.
#![no_main]

#[path = "../../crates/api/tests/exercise/mod.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(init: uptrail_fuzz::init(), |data: &[u8]| {
    let mut bytes = data.to_vec();
    // Mend the header's checksum, or no change to the header would get past it.
    if let Some(&[a, b, ..]) = bytes.get(12..)
        && let Some(table) = bytes.get(24..128 + 24 * usize::from(u16::from_le_bytes([a, b])))
    {
        let checksum = twox_hash::XxHash3_64::oneshot(table);
        bytes[16..24].copy_from_slice(&checksum.to_le_bytes());
    }
    exercise::everything(&bytes);
});

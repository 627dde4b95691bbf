//! A search that is quick when what it looks for is near.

/// How many of `0..len` satisfy `holds`, which the first ones do. Quick if they are few.
#[inline]
pub fn gallop(len: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut stride) = (0, 2);
    while low + stride <= len && holds(low + stride - 1) {
        (low, stride) = (low + stride, 4 * stride);
    }
    let mut high = len.min(low + stride - 1);
    while low < high {
        let middle = (low + high) / 2;
        if holds(middle) { low = middle + 1 } else { high = middle }
    }
    low
}

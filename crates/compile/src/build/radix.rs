//! Sorts a bucket of records, each an array of words with the most significant first.

/// Bins up to this size are left to the closing insertion sort.
const SMALL: usize = 24;

/// Two words from `word` on, as one number.
#[inline(always)]
pub(super) fn leading<const W: usize>(record: &[u32; W], word: usize) -> u64 {
    u64::from(record[word]) << 32 | u64::from(record[word + 1])
}

/// Returns `records` in order.
pub(super) fn sort<const W: usize>(mut records: Vec<[u32; W]>) -> Vec<[u32; W]> {
    let mut sorted = vec![[0; W]; records.len()];
    spread(&mut records, &mut sorted, 0);
    for index in 1..sorted.len() {
        let (record, mut at) = (sorted[index], index);
        while at > 0 && is_less(&record, &sorted[at - 1]) {
            sorted[at] = sorted[at - 1];
            at -= 1;
        }
        sorted[at] = record;
    }
    sorted
}

#[inline(always)]
fn is_less<const W: usize>(a: &[u32; W], b: &[u32; W]) -> bool {
    let (x, y) = (leading(a, 0), leading(b, 0));
    if x == y { a < b } else { x < y }
}

/// Moves `from` to `to`, sorted up to small bins. The records agree before `word`.
///
/// The bins divide the range that the records really span, about one to a record, so evenly
/// spread keys need one pass and clustered ones a few.
fn spread<const W: usize>(from: &mut [[u32; W]], to: &mut [[u32; W]], word: usize) {
    if from.len() <= SMALL || word + 1 == W {
        return to.copy_from_slice(from);
    }
    let keys = from.iter().map(|record| leading(record, word));
    let (lowest, highest) =
        keys.fold((u64::MAX, 0), |(low, high), key| (low.min(key), high.max(key)));
    if lowest == highest {
        return spread(from, to, word + 1);
    }
    let bits = (from.len().ilog2() + 2).min(18);
    let shift = (64 - (highest - lowest).leading_zeros()).saturating_sub(bits);
    let bin = |record: &[u32; W]| ((leading(record, word) - lowest) >> shift) as usize;
    let mut next = vec![0_u32; ((highest - lowest) >> shift) as usize + 1];
    from.iter().for_each(|record| next[bin(record)] += 1);
    let (mut total, mut large) = (0, Vec::new());
    for slot in &mut next {
        let len = std::mem::replace(slot, total);
        if len as usize > SMALL {
            large.push(total as usize..(total + len) as usize);
        }
        total += len;
    }
    for record in &*from {
        let slot = &mut next[bin(record)];
        to[*slot as usize] = *record;
        *slot += 1;
    }
    for range in large {
        from[range.clone()].copy_from_slice(&to[range.clone()]);
        spread(&mut from[range.clone()], &mut to[range], word);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_standard_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let shifts: [u32; 5] = std::array::from_fn(|_| random.u32(0..40));
            let record =
                |random: &mut fastrand::Rng| shifts.map(|it| random.u32(..).unbounded_shr(it));
            let mut records: Vec<_> =
                (0..random.usize(0..2000)).map(|_| record(&mut random)).collect();
            let sorted = super::sort(records.clone());
            records.sort();
            assert_eq!(sorted, records);
        }
    }
}

//! Segment trees that lie in a slice. In a tree of d leaves the root is 1, and the leaves are
//! d..2d.

/// The branches that cover just these leaves.
#[inline(always)]
pub(crate) fn covering([mut start, mut end]: [usize; 2]) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if start >= end {
            return None;
        }
        let levels = (start | end).trailing_zeros();
        (start, end) = (start >> levels, end >> levels);
        let is_left = start % 2 == 1;
        let branch = if is_left { start } else { end - 1 };
        (start, end) = (start + usize::from(is_left), end - usize::from(!is_left));
        Some(branch)
    })
}

/// `leaf`, and the branches above it.
pub(crate) fn above(leaf: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(leaf), |&branch| Some(branch / 2)).take_while(|&it| it > 0)
}

//! What is asked of slices, and what is found.

use uptrail_compile::slices::Id;
use uptrail_compile::{Rank, Values};
use uptrail_io::value::Key;

/// Yes or no for some pairs. A method may leave some of them open.
pub struct SlicedPairs {
    pub(super) pairs: Vec<[Id; 2]>,
    /// The lowest and highest key of each, or none at all.
    pub(super) windows: Vec<[Key; 2]>,
    /// The places of those that are not settled.
    pub(super) open: Vec<u32>,
    pub(super) answers: Vec<bool>,
}

impl SlicedPairs {
    /// There are fewer than 2³² `pairs`, and a window for each or for none.
    pub fn new(pairs: Vec<[Id; 2]>, windows: Vec<[Key; 2]>) -> Self {
        let (open, answers) = ((0..pairs.len() as u32).collect(), vec![false; pairs.len()]);
        Self { pairs, windows, open, answers }
    }

    /// How many are not settled.
    pub fn open(&self) -> usize {
        self.open.len()
    }

    /// Those that are not settled are no.
    pub fn into_answers(self) -> Vec<bool> {
        self.answers
    }

    pub(super) fn window(&self, index: u32) -> [Key; 2] {
        self.windows.get(index as usize).copied().unwrap_or(Seed::ANY_VALUE)
    }

    /// Records a verdict for each open pair, and gives how many that settles.
    pub(super) fn settle(&mut self, verdicts: impl IntoIterator<Item = Option<bool>>) -> usize {
        let (mut verdicts, before) = (verdicts.into_iter(), self.open.len());
        self.open.retain(|&index| {
            let verdict = verdicts.next().flatten();
            self.answers[index as usize] = verdict == Some(true);
            verdict.is_none()
        });
        before - self.open.len()
    }
}

/// A node that paths start from, or are followed back from.
#[derive(Clone, Copy)]
pub struct Seed {
    /// The node.
    pub id: Id,
    /// The lowest and the highest key that its paths may use.
    pub window: [Key; 2],
}

impl Seed {
    /// The window that rules nothing out.
    pub const ANY_VALUE: [Key; 2] = [Key::MIN, Key::MAX];
}

/// A node that a path joins to a seed, with the best value at its end.
pub struct Found {
    /// The place of the seed, or 0 if all were taken together.
    pub seed: u32,
    /// The node.
    pub node: Id,
    /// The key of the value's first part.
    pub key: Key,
    /// Those of its further parts.
    pub further: Box<[Key]>,
}

impl Found {
    /// What one is reckoned to take, with the room to sort it and to give it a name.
    pub(super) const BYTES: usize = 4 * size_of::<Self>();

    pub(super) fn new(seed: u32, node: Id, values: &Values<'_>, rank: Rank) -> Self {
        let further = values.parts().skip(1).map(|part| part.key(rank)).collect();
        Self { seed, node, key: values.key(rank), further }
    }
}

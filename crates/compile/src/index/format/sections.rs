//! The table of sections. A new section needs a name in [`Section`], and a row in [`SECTIONS`].

use uptrail_io::Side;
use uptrail_io::value::{Big, ValueType};

use super::header::{Header, decode_type};

/// A part of an index. The discriminants are the ids in the file, and never change.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Section {
    Edges = 0,
    Rows = 1,
    Values = 2,
    Ties = 3,
    OutOffsets = 4,
    OutEdges = 5,
    InOffsets = 6,
    InEdges = 7,
    Successors = 8,
    NodeNumbers = 9,
    NumberNodes = 10,
    NameOffsets = 11,
    NameBytes = 12,
    NameTable = 13,
    BigValues = 14,
    /// Empty. It is there if names are folded to lower case.
    FoldedNames = 15,
}

impl Section {
    /// Where the run of each node starts, for the edges that have it at this side.
    pub fn offsets(side: Side) -> Self {
        [Self::OutOffsets, Self::InOffsets][side]
    }

    /// Those runs.
    pub fn runs(side: Side) -> Self {
        [Self::OutEdges, Self::InEdges][side]
    }
}

/// What the format says of one section.
pub(super) struct Description {
    pub section: Section,
    /// Whether an uptrail that passed over the section could give a wrong answer.
    pub required: bool,
    /// Its bytes in an index of these sizes, or `None` if such an index goes without it.
    pub len: fn(&Sizes) -> Option<usize>,
}

const fn required(section: Section, len: fn(&Sizes) -> Option<usize>) -> Description {
    Description { section, required: true, len }
}

/// Every section that this uptrail knows, by id.
pub(super) const SECTIONS: [Description; 16] = [
    required(Section::Edges, |it| Some(8 * it.edges)),
    required(Section::Rows, |it| Some(4 * it.edges)),
    required(Section::Values, |it| Some(it.value_width * it.edges)),
    required(Section::Ties, |it| Some(8 * it.edges.div_ceil(64))),
    required(Section::OutOffsets, |it| Some(4 * (it.nodes + 1))),
    required(Section::OutEdges, |it| Some(8 * it.edges)),
    required(Section::InOffsets, |it| Some(4 * (it.nodes + 1))),
    required(Section::InEdges, |it| Some(8 * it.edges)),
    required(Section::Successors, |it| Some(4 * it.edges)),
    required(Section::NodeNumbers, |it| Some(it.if_numbered(4 * it.nodes))),
    required(Section::NumberNodes, |it| Some(it.if_numbered(4 * it.names.table_len))),
    required(Section::NameOffsets, |it| Some(it.if_named(8 * (it.nodes + 1)))),
    required(Section::NameBytes, |it| Some(it.if_named(it.names.text_len))),
    required(Section::NameTable, |it| Some(it.if_named(8 * it.names.table_len))),
    required(Section::BigValues, |it| Some(size_of::<Big>() * it.big_values?)),
    required(Section::FoldedNames, |it| it.names.folded.then_some(0)),
];

/// The counts from which the length of every section follows.
pub(super) struct Sizes {
    nodes: usize,
    edges: usize,
    value_width: usize,
    names: NameSizes,
    /// How many distinct values there are, if they are big integers.
    big_values: Option<usize>,
}

/// The sizes that depend on the names.
#[derive(Clone, Copy)]
pub(crate) struct NameSizes {
    /// Whether all names are kept as numbers.
    pub numeric: bool,
    pub folded: bool,
    /// The entries of the look-up table.
    pub table_len: usize,
    /// The bytes of text.
    pub text_len: usize,
}

impl Sizes {
    pub fn new(header: &Header, names: NameSizes, big_values: usize) -> Self {
        let has_big_values = decode_type(header.value_type) == Some(ValueType::BigInteger);
        Self {
            nodes: header.nodes as usize,
            edges: header.edges as usize,
            value_width: header.value_width.into(),
            names,
            big_values: has_big_values.then_some(big_values),
        }
    }

    fn if_numbered(&self, len: usize) -> usize {
        if self.names.numeric { len } else { 0 }
    }

    fn if_named(&self, len: usize) -> usize {
        if self.names.numeric { 0 } else { len }
    }
}

//! The table of sections. A new section needs a name in [`Section`], and a row in [`SECTIONS`].

use uptrail_io::Side;
use uptrail_io::value::{Big, ValueType};

use super::columns::{CellCounts, ColumnEntry, LABELS, PART};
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
    Columns = 16,
    Cells = 17,
    /// It is there if edges have ends.
    Spans = 18,
    OutPositions = 19,
    InPositions = 20,
    OutFarRanks = 21,
    InFarRanks = 22,
    /// How the rows were read. It has no part in any answer.
    Reading = 23,
    LabelOffsets = 24,
    LabelBytes = 25,
    /// The rest is the graph split by label. It is there if edges have labels.
    FirstReplicas = 26,
    ReplicaLabels = 27,
    SplitEdges = 28,
    SplitOutOffsets = 29,
    SplitOutEdges = 30,
    SplitInOffsets = 31,
    SplitInEdges = 32,
    SplitOutPositions = 33,
    SplitInPositions = 34,
    SplitOutFarRanks = 35,
    SplitInFarRanks = 36,
}

/// Each section that the split graph has its own of, and that one.
pub(super) const SPLIT: [(Section, Section); 9] = [
    (Section::Edges, Section::SplitEdges),
    (Section::OutOffsets, Section::SplitOutOffsets),
    (Section::OutEdges, Section::SplitOutEdges),
    (Section::InOffsets, Section::SplitInOffsets),
    (Section::InEdges, Section::SplitInEdges),
    (Section::OutPositions, Section::SplitOutPositions),
    (Section::InPositions, Section::SplitInPositions),
    (Section::OutFarRanks, Section::SplitOutFarRanks),
    (Section::InFarRanks, Section::SplitInFarRanks),
];

impl Section {
    /// Where the run of each node starts, for the edges that have it at this side.
    pub fn offsets(side: Side) -> Self {
        [Self::OutOffsets, Self::InOffsets][side]
    }

    /// Those runs.
    pub fn runs(side: Side) -> Self {
        [Self::OutEdges, Self::InEdges][side]
    }

    /// Where each edge of those runs is in value order.
    pub fn positions(side: Side) -> Self {
        [Self::OutPositions, Self::InPositions][side]
    }

    /// The rank that each has at its other side.
    pub fn far_ranks(side: Side) -> Self {
        [Self::OutFarRanks, Self::InFarRanks][side]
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
pub(super) const SECTIONS: [Description; 37] = [
    required(Section::Edges, |it| Some(8 * it.edges)),
    required(Section::Rows, |it| Some(4 * it.edges)),
    required(Section::Values, |it| Some(it.value_width * it.cells.values)),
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
    required(Section::Columns, |it| {
        (it.columns > 0).then_some(size_of::<ColumnEntry>() * it.columns)
    }),
    required(Section::Cells, |it| (it.columns > 0).then_some(it.column_bytes)),
    required(Section::Spans, |it| it.has_ends.then_some(8 * it.edges)),
    required(Section::OutPositions, |it| it.has_positions.then_some(4 * it.edges)),
    required(Section::InPositions, |it| it.has_positions.then_some(4 * it.edges)),
    required(Section::OutFarRanks, |it| it.has_ends.then_some(4 * it.edges)),
    required(Section::InFarRanks, |it| it.has_ends.then_some(4 * it.edges)),
    Description {
        section: Section::Reading,
        required: false,
        len: |it| Some(it.reading).filter(|&len| len > 0),
    },
    required(Section::LabelOffsets, |it| Some(8 * (it.labels?.distinct + 1))),
    required(Section::LabelBytes, |it| Some(it.labels?.text_len)),
    required(Section::FirstReplicas, |it| it.if_labelled(4 * (it.nodes + 1))),
    required(Section::ReplicaLabels, |it| Some(4 * it.labels?.replicas)),
    required(Section::SplitEdges, |it| it.if_labelled(8 * it.edges)),
    required(Section::SplitOutOffsets, |it| Some(4 * (it.labels?.replicas + 1))),
    required(Section::SplitOutEdges, |it| it.if_labelled(8 * it.edges)),
    required(Section::SplitInOffsets, |it| Some(4 * (it.labels?.replicas + 1))),
    required(Section::SplitInEdges, |it| it.if_labelled(8 * it.edges)),
    required(Section::SplitOutPositions, |it| it.if_labelled(4 * it.edges)),
    required(Section::SplitInPositions, |it| it.if_labelled(4 * it.edges)),
    required(Section::SplitOutFarRanks, |it| it.if_labelled(4 * it.edges).filter(|_| it.has_ends)),
    required(Section::SplitInFarRanks, |it| it.if_labelled(4 * it.edges).filter(|_| it.has_ends)),
];

/// The counts from which the length of every section follows.
pub(super) struct Sizes {
    nodes: usize,
    edges: usize,
    value_width: usize,
    names: NameSizes,
    /// How many distinct values there are, if they are big integers.
    big_values: Option<usize>,
    cells: CellCounts,
    columns: usize,
    column_bytes: usize,
    has_ends: bool,
    has_positions: bool,
    reading: usize,
    labels: Option<LabelSizes>,
}

/// What an index holds that its header does not tell.
pub(crate) struct Contents<'a> {
    pub names: NameSizes,
    /// The distinct big integers of the value's first part.
    pub big_values: usize,
    pub columns: &'a [ColumnEntry],
    pub has_ends: bool,
    /// The bytes of the reading.
    pub reading: usize,
    /// They count only if one of the columns is the labels.
    pub labels: LabelSizes,
}

/// The sizes that depend on the labels.
#[derive(Clone, Copy, Default)]
pub(crate) struct LabelSizes {
    pub distinct: usize,
    /// The bytes of their texts.
    pub text_len: usize,
    /// The nodes of the split graph.
    pub replicas: usize,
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
    pub fn new(header: &Header, contents: &Contents<'_>) -> Self {
        let &Contents { names, big_values, columns, has_ends, reading, labels } = contents;
        let cells = CellCounts::new(header.edges as usize, has_ends);
        let has_big_values = decode_type(header.value_type) == Some(ValueType::BigInteger);
        Self {
            nodes: header.nodes as usize,
            edges: header.edges as usize,
            value_width: header.value_width.into(),
            names,
            big_values: has_big_values.then_some(big_values),
            cells,
            columns: columns.len(),
            column_bytes: columns.iter().fold(0, |sum, it| sum.saturating_add(it.bytes(cells))),
            has_ends,
            has_positions: has_ends || columns.iter().any(|column| column.role != PART),
            reading,
            labels: columns.iter().any(|column| column.role == LABELS).then_some(labels),
        }
    }

    fn if_labelled(&self, len: usize) -> Option<usize> {
        self.labels.map(|_| len)
    }

    fn if_numbered(&self, len: usize) -> usize {
        if self.names.numeric { len } else { 0 }
    }

    fn if_named(&self, len: usize) -> usize {
        if self.names.numeric { 0 } else { len }
    }
}

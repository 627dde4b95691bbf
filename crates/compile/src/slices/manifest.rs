//! The file that lists the slices. See `docs/index-format.md`.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use uptrail_io::edges::{Conventions, EdgeList, highest_row};
use uptrail_io::value::ValueType;
use uptrail_io::{Error, Reading, Result, Side};

use crate::index::format::{Refusal, decode_type, encode_type, hash};
use crate::index::{KeyColumn, LeveledGraph, Rank};

/// The version that is written.
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Manifest {
    /// About how many edges a slice should have.
    pub slice_edges: u64,
    pub kind: Kind,
    /// By rising value. None is empty.
    pub slices: Vec<Summary>,
}

/// What all edges of a graph have in common.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Kind {
    /// Those of the value's parts and then of the amount, as an index writes them.
    types: Vec<[u8; 2]>,
    pub ends: bool,
    pub amounts: bool,
    pub labels: bool,
    pub undirected: bool,
    pub ignore_case: bool,
    pub reading: Reading,
}

/// What is known of a slice without opening it. A value is a key for each of its parts. Keys are
/// written in decimal, and a big integer as itself.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Summary {
    pub file: String,
    pub bytes: u64,
    /// The checksum in its header, in hex.
    pub checksum: String,
    pub edges: u64,
    pub highest_row: u32,
    pub first: Vec<String>,
    pub last: Vec<String>,
    /// The highest end, or without ends, the last value.
    pub last_end: Vec<String>,
    /// The lowest and the highest.
    pub amounts: Option<[String; 2]>,
}

/// All versions of the file start with the version.
#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize)]
struct Envelope<'a> {
    checksum: &'a str,
    #[serde(borrow)]
    graph: &'a RawValue,
}

fn hex(checksum: u64) -> String {
    format!("{checksum:016x}")
}

impl Manifest {
    pub fn to_text(&self) -> Result<String> {
        let graph = serde_json::to_string(self).map_err(|error| Error::data(error.to_string()))?;
        let graph = graph.replace("{\"file\":", "\n{\"file\":");
        let checksum = hex(hash(graph.as_bytes()));
        Ok(format!(
            "{{\"version\": {VERSION}, \"checksum\": \"{checksum}\", \"graph\":\n{graph}}}\n"
        ))
    }

    pub fn parse(bytes: &[u8]) -> Result<Self, Refusal> {
        let malformed = |_| Refusal::Damaged("it is not a manifest of slices");
        match serde_json::from_slice::<Versioned>(bytes).map_err(malformed)?.version {
            VERSION => {}
            0 => return Err(Refusal::Damaged("it has no format version")),
            found => return Err(Refusal::NewerVersion { found, known: VERSION }),
        }
        let Envelope { checksum, graph } = serde_json::from_slice(bytes).map_err(malformed)?;
        if checksum != hex(hash(graph.get().as_bytes())) {
            return Err(Refusal::Damaged("it fails its checksum"));
        }
        let manifest: Self =
            serde_json::from_str(graph.get()).map_err(|_| Refusal::NewerFeature)?;
        let is_known = manifest.kind.types().len() == manifest.kind.types.len();
        is_known.then_some(manifest).ok_or(Refusal::NewerFeature)
    }
}

impl Kind {
    pub fn of(list: &EdgeList) -> Self {
        Self {
            types: list.payload.value_types().into_iter().map(encode_type).collect(),
            ends: list.payload.has_ends,
            amounts: list.payload.amount.is_some(),
            labels: list.payload.has_labels,
            undirected: list.undirected,
            ignore_case: list.folded,
            reading: list.reading.clone(),
        }
    }

    pub fn conventions(&self) -> Conventions {
        let Self { undirected, ignore_case, .. } = *self;
        Conventions { undirected, ignore_case, reading: self.reading.clone() }
    }

    /// Those of the value's parts, and then that of the amount.
    pub fn types(&self) -> Vec<ValueType> {
        self.types.iter().copied().filter_map(decode_type).collect()
    }

    /// The same with types that also hold the keys of `other`, if there are any such.
    pub fn widened(&self, other: &Self) -> Option<Self> {
        let (own, theirs) = (self.types(), other.types());
        let joined = own.iter().zip(&theirs).map(|(own, &it)| own.join(it).map(encode_type));
        let types = joined.collect::<Option<_>>().filter(|_| own.len() == theirs.len())?;
        Some(Self { types, ..self.clone() })
    }
}

impl Summary {
    /// Of a `slice` that lies in `file`, unless it is empty.
    pub fn of(slice: &LeveledGraph, file: String) -> Option<Self> {
        let (values, edges) = (slice.values(), slice.edges().len() as u32);
        let value = |rank: Rank| values.parts().map(|part| spell(part, rank)).collect();
        let last = slice.edge_at(edges.checked_sub(1)?).ranks[Side::Source];
        let extremes = |amounts: KeyColumn<'_>| {
            let key = |cell: &u32| amounts.key(*cell);
            let cells = [(0..edges).min_by_key(key)?, (0..edges).max_by_key(key)?];
            Some(cells.map(|cell| spell(amounts, cell)))
        };
        Some(Self {
            file,
            bytes: slice.bytes(),
            checksum: hex(slice.fingerprint()),
            edges: edges.into(),
            highest_row: highest_row(slice),
            first: value(0),
            last: value(last),
            last_end: value(values.count() - 1),
            amounts: slice.amounts().and_then(extremes),
        })
    }

    /// Whether it is true of `slice`, as far as that can be told without reading the edges.
    pub fn fits_header_of(&self, slice: &LeveledGraph) -> bool {
        self.checksum == hex(slice.fingerprint())
            && self.bytes == slice.bytes()
            && self.edges == slice.edges().len() as u64
    }
}

fn spell(column: KeyColumn<'_>, cell: u32) -> String {
    match column.domain.value_type {
        ValueType::BigInteger => column.domain.show(column.key(cell)),
        _ => column.key(cell).to_string(),
    }
}

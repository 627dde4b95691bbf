//! Between names and nodes.
//!
//! Dense integer names are looked up in an array, and all others in a hash table.

use uptrail_io::machine::sys::prefetch;
use uptrail_io::value::fold_case;
use uptrail_io::{Column, Name};

use super::format::{Layout, Section, hash};
use super::ids::{NO_NODE, NodeId};

/// How many look-ups are in flight at once.
const GROUP: usize = 32;

/// The names of a graph's nodes.
#[derive(Clone, Copy)]
pub struct NodeNames<'a> {
    nodes: usize,
    folded: bool,
    numbers: &'a [u32],
    by_number: &'a [NodeId],
    offsets: &'a [u64],
    text: &'a [u8],
    /// Linear probing. A slot is the low half of the hash over one more than the node.
    table: &'a [u64],
}

/// Where the search for a name with this hash starts.
pub(crate) fn home(hash: u64, table_len: usize) -> usize {
    ((u128::from(hash) * table_len as u128) >> 64) as usize
}

pub(crate) fn slot(hash: u64, node: NodeId) -> u64 {
    hash << 32 | u64::from(node + 1)
}

fn node_in(slot: u64) -> NodeId {
    (slot as NodeId).wrapping_sub(1)
}

impl<'a> NodeNames<'a> {
    pub(crate) fn new(layout: &Layout, file: &'a [u8]) -> Self {
        Self {
            nodes: layout.header.nodes as usize,
            folded: layout.has(Section::FoldedNames),
            numbers: layout.view(file, Section::NodeNumbers),
            by_number: layout.view(file, Section::NumberNodes),
            offsets: layout.view(file, Section::NameOffsets),
            text: layout.view(file, Section::NameBytes),
            table: layout.view(file, Section::NameTable),
        }
    }

    /// The name of `node`.
    #[inline]
    pub fn get(&self, node: NodeId) -> Name<'a> {
        match self.numbers.get(node as usize) {
            Some(&number) => Name::Number(number.into()),
            None => Name::new(self.text_of(node)),
        }
    }

    fn text_of(&self, node: NodeId) -> &'a [u8] {
        match self.offsets.get(node as usize..node as usize + 2) {
            Some(&[start, end]) => self.text.get(start as usize..end as usize).unwrap_or_default(),
            _ => &[],
        }
    }

    /// The names of `nodes`, as a column of a table.
    pub fn column(&self, nodes: impl Iterator<Item = NodeId>) -> Column {
        let mut column = Column::default();
        nodes.for_each(|node| column.push_name(self.get(node)));
        column
    }

    /// Whether names are in lower case, and are found in any.
    pub fn are_folded(&self) -> bool {
        self.folded
    }

    /// The node called `name`.
    pub fn find(&self, name: &[u8]) -> Option<NodeId> {
        if self.folded {
            let mut folded = Vec::new();
            fold_case(name, &mut folded);
            return Self { folded: false, ..*self }.find(&folded);
        }
        let node = match Name::new(name) {
            Name::Number(number) if self.table.is_empty() => self.numbered(number),
            _ => self.probe(name, hash(name)),
        };
        (node != NO_NODE).then_some(node)
    }

    #[inline]
    fn numbered(&self, number: u64) -> NodeId {
        let node = self.by_number.get(number as usize).copied().unwrap_or(NO_NODE);
        if (node as usize) < self.nodes { node } else { NO_NODE }
    }

    #[inline]
    fn probe(&self, name: &[u8], hash: u64) -> NodeId {
        let (wrapped, first) = self.table.split_at(home(hash, self.table.len()));
        let mut slots = first.iter().chain(wrapped).take_while(|&&slot| slot != 0);
        let is_it = |&&slot: &&u64| {
            slot >> 32 == hash & 0xffff_ffff
                && !name.is_empty()
                && self.text_of(node_in(slot)) == name
        };
        slots.find(is_it).map_or(NO_NODE, |&slot| node_in(slot))
    }

    /// The node of each name, or [`NO_NODE`]. Faster than [`Self::find`] on each.
    pub fn find_all(&self, names: &Column) -> Vec<NodeId> {
        if self.folded {
            return Self { folded: false, ..*self }.find_all(&names.folded());
        }
        let spelled;
        let texts = match names {
            Column::Integers(numbers) if self.table.is_empty() => {
                return numbers.iter().map(|&number| self.numbered(number as u64)).collect();
            }
            Column::Texts(texts) => texts,
            _ => {
                spelled = names.to_texts();
                &spelled
            }
        };
        if self.table.is_empty() {
            return texts.iter().map(|name| self.find(name).unwrap_or(NO_NODE)).collect();
        }
        // A look-up is three dependent cache misses: slot, offset, text. Overlap those of a group.
        let hashes: Vec<u64> = texts.iter().map(hash).collect();
        let mut nodes = Vec::with_capacity(hashes.len());
        let likely = |hash: u64| node_in(self.table[home(hash, self.table.len())]) as usize;
        for group in hashes.chunks(GROUP) {
            group.iter().for_each(|&hash| prefetch(self.table, home(hash, self.table.len())));
            group.iter().for_each(|&hash| prefetch(self.offsets, likely(hash)));
            for &hash in group {
                prefetch(self.text, *self.offsets.get(likely(hash)).unwrap_or(&0) as usize);
            }
            group.iter().for_each(|&hash| nodes.push(self.probe(texts.get(nodes.len()), hash)));
        }
        nodes
    }
}

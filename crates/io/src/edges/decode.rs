//! Makes blocks of a chunk, on any thread.

use super::block::Block;
use super::dictionary::Dictionary;
use super::list::require_room;
use super::lists;
use super::schema::{EdgeColumns, EdgeSchema};
use crate::formats::{Chunk, Rows};
use crate::machine::spool::Spool;
use crate::options::ReadOptions;
use crate::report::{Faults, Progress, Result};
use crate::value::{Column, Survey};

/// The most edges in a block of rows that have lists.
const BLOCK_EDGES: usize = 1 << 16;

/// What one chunk gave.
pub(super) struct Decoded {
    pub blocks: Vec<Block>,
    pub surveys: Vec<Survey>,
    pub faults: Faults,
    pub data_rows: u32,
}

/// For the chunks of one file.
pub(super) struct Decoder<'a> {
    pub schema: &'a EdgeSchema,
    pub options: &'a ReadOptions,
    pub dictionary: &'a Dictionary,
    pub labels: &'a Dictionary,
    pub spool: &'a Spool,
    pub progress: &'a dyn Progress,
}

impl Decoder<'_> {
    pub fn decode(&self, chunk: Chunk) -> Result<Decoded> {
        let mut rows = chunk()?;
        let (mut columns, surveys) = self.schema.take_edges(&mut rows, self.options);
        if let Some(labels) = columns.labels.take() {
            let numbers = self.labels.intern(&labels)?.into_iter().map(i64::from);
            columns.carried.push(Column::Integers(numbers.collect()));
        }
        let [sources, targets] =
            columns.ends.each_ref().map(|end| self.dictionary.intern(lists::all_members(end)));
        let nodes = [sources?, targets?];
        let (faults, data_rows) = (std::mem::take(&mut rows.faults), rows.rows_seen);
        self.progress.step(rows.weight)?;
        let has_overflowed = self.dictionary.overflowed() || self.labels.overflowed();
        let blocks = if has_overflowed || rows.len() == 0 {
            Vec::new()
        } else if lists::has_lists(columns.ends.each_ref()) {
            self.blocks_of_lists(&rows, &columns, &nodes)?
        } else {
            vec![self.block(rows, columns, nodes)?]
        };
        Ok(Decoded { blocks, surveys, faults, data_rows })
    }

    fn block(
        &self,
        rows: Rows,
        columns: EdgeColumns,
        [sources, targets]: [Vec<u32>; 2],
    ) -> Result<Block> {
        let mut ends: Vec<[u32; 2]> = sources.into_iter().zip(targets).map(Into::into).collect();
        ends.iter_mut().zip(columns.reversed).filter(|it| it.1).for_each(|it| it.0.reverse());
        Block::new(rows, ends, columns.carried, self.schema.undirected, self.spool)
    }

    /// A few rows can give millions of edges, so they are put away a block at a time.
    fn blocks_of_lists(
        &self,
        rows: &Rows,
        columns: &EdgeColumns,
        nodes: &[Vec<u32>; 2],
    ) -> Result<Vec<Block>> {
        let ends = columns.ends.each_ref();
        require_room((0..rows.len()).map(|row| lists::edges_of(ends, row) as u64).sum())?;
        let (mut edges, mut blocks) = (lists::edges(ends, rows.len()).peekable(), Vec::new());
        while edges.peek().is_some() {
            self.progress.step(0)?;
            let (of_rows, members): (Vec<_>, Vec<_>) = edges.by_ref().take(BLOCK_EDGES).unzip();
            let nodes = [0, 1].map(|side| members.iter().map(|it| nodes[side][it[side]]).collect());
            let repeated = EdgeColumns {
                ends: Default::default(),
                reversed: of_rows
                    .iter()
                    .filter_map(|&row| columns.reversed.get(row))
                    .copied()
                    .collect(),
                carried: columns
                    .carried
                    .iter()
                    .map(|it| it.gather(of_rows.iter().copied()))
                    .collect(),
                labels: None,
            };
            blocks.push(self.block(rows.places_of(&of_rows), repeated, nodes)?);
        }
        Ok(blocks)
    }
}

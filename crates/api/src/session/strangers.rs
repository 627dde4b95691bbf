//! The pairs that name a node not in the graph.

use rayon::prelude::*;
use uptrail_compile::{LeveledGraph, NO_NODE};
use uptrail_io::pairs::PairRows;
use uptrail_io::{Error, Progress, Result, Side, counted, quoted};

use crate::catalog::Catalog;
use crate::words::Unknown;

/// How many unknown nodes a warning names.
const SHOWN: usize = 5;

/// For each side, the rows of a chunk whose node has not been found so far.
pub(super) type Suspects = [Vec<u32>; 2];

#[derive(Default)]
pub(super) struct Strangers {
    pairs: u64,
    first: Vec<String>,
}

impl Strangers {
    /// Takes the `suspects` of each of `chunks` that no slice of the `catalog` has.
    pub fn add(
        &mut self,
        chunks: &[PairRows],
        mut suspects: Vec<Suspects>,
        catalog: &Catalog<'_>,
        unknown: Unknown,
    ) -> Result<()> {
        let mut slices = catalog.slices();
        while suspects.iter().flatten().any(|rows| !rows.is_empty())
            && let Some(slice) = slices.next()
        {
            chunks.par_iter().zip(&mut suspects).for_each(|(chunk, own)| clear(chunk, own, &slice));
        }
        for (chunk, own) in chunks.iter().zip(suspects) {
            let of_side = |side: Side| own[side].iter().map(move |&row| (row as usize, side));
            let mut rows: Vec<_> = Side::BOTH.into_iter().flat_map(of_side).collect();
            rows.sort_by_key(|&(row, _)| row);
            rows.dedup_by_key(|&mut (row, _)| row);
            self.add_rows(chunk, &rows, catalog, unknown)?;
        }
        Ok(())
    }

    /// Takes the `rows` of `chunk` that have an unknown node, with the side that it is at.
    fn add_rows(
        &mut self,
        chunk: &PairRows,
        rows: &[(usize, Side)],
        catalog: &Catalog<'_>,
        unknown: Unknown,
    ) -> Result<()> {
        self.pairs += rows.len() as u64;
        for &(row, side) in rows {
            if self.first.len() == SHOWN {
                break;
            }
            let id =
                String::from_utf8_lossy(chunk.ends[side].text(row, &mut Vec::new())).into_owned();
            let name = quoted(&id);

            if unknown == Unknown::Error {
                catalog.require_all()?;
                return Err(Error::data(format!(
                    "{}: {name} is not a node of the graph; correct it, or pass --unknown false{}",
                    chunk.place(row),
                    catalog.did_you_mean(&id)
                )));
            }
            if !self.first.contains(&name) {
                self.first.push(name);
            }
        }
        Ok(())
    }

    pub fn report(&self, progress: &dyn Progress) {
        if self.pairs > 0 {
            progress.warn(&format!(
                "{} with a node not in the graph, answered false; the first are {} (see --unknown)",
                counted(self.pairs, "pair"),
                self.first.join(", ")
            ));
        }
    }
}

/// Clears the `suspects` that are nodes of `slice`.
fn clear(chunk: &PairRows, suspects: &mut Suspects, slice: &LeveledGraph) {
    for (rows, names) in suspects.iter_mut().zip(&chunk.ends) {
        let names = names.gather(rows.iter().map(|&row| row as usize));
        let mut nodes = slice.names().find_all(&names).into_iter();
        rows.retain(|_| nodes.next() == Some(NO_NODE));
    }
}

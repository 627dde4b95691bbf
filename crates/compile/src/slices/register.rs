//! One number for each name, whichever slice it is met in.
//!
//! It holds only the names that it is given, and moves to scratch files when they outgrow its
//! allowance of memory.

use std::hash::BuildHasher;
use std::path::Path;

use foldhash::quality::RandomState;
use rayon::prelude::*;
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::spill::Spill;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Column, Error, Name, Result};

use crate::index::{LeveledGraph, NO_NODE, NodeId};

/// The number of a name in a [`Register`]. They count from 0.
pub type Id = u32;

/// Set in the word of a name that is text. The rest is where that starts.
const TEXT: u64 = 1 << 63;
/// The names that one thread looks up together, and how far ahead it prefetches.
const CHUNK: usize = 1 << 12;
const AHEAD: usize = 8;

/// Names, and their numbers.
pub struct Register<'a> {
    /// Linear probing. A slot is the high half of the hash over one more than the id.
    table: Pages<u64>,
    /// For each id, the name as a number, or its place in `texts`.
    words: Spill<'a, u64>,
    /// Each text, after four bytes of its length.
    texts: Spill<'a, u8>,
    hasher: RandomState,
    allowance: usize,
    dir: &'a Path,
}

impl<'a> Register<'a> {
    /// An empty one, which may take so many bytes of memory, and else lies in `dir`.
    pub fn new(allowance: usize, dir: &'a Path) -> Self {
        Self {
            table: Pages::zeroed(64),
            words: Spill::new(allowance / 4, dir),
            texts: Spill::new(allowance / 4, dir),
            hasher: RandomState::default(),
            allowance,
            dir,
        }
    }

    /// How many names it has.
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The name of `id`.
    #[inline]
    pub fn name(&self, id: Id) -> Name<'_> {
        let word = self.words[id as usize];
        if word & TEXT == 0 {
            return Name::Number(word);
        }
        let (len, text) = self.texts[(word & !TEXT) as usize..].split_at(4);
        Name::Text(&text[..bytemuck::pod_read_unaligned::<u32>(len) as usize])
    }

    /// The names of `ids`, as a column of a table.
    pub fn column(&self, ids: impl Iterator<Item = Id>) -> Column {
        let mut column = Column::default();
        ids.for_each(|id| column.push_name(self.name(id)));
        column
    }

    /// The node that each of `ids` is in `slice`, or [`NO_NODE`].
    pub fn nodes_in(&self, slice: &LeveledGraph, ids: &[Id]) -> Vec<NodeId> {
        let find = |ids: &[Id]| slice.names().find_all(&self.column(ids.iter().copied()));
        ids.par_chunks(CHUNK).flat_map_iter(find).collect()
    }

    /// The id of `name`, which is added if it is new.
    pub fn enter(&mut self, name: Name<'_>) -> Result<Id> {
        if 4 * self.len() >= 3 * self.table.len() {
            self.grow()?;
        }
        let hash = self.hash(name);
        let at = match self.probe(name, hash) {
            Ok(id) => return Ok(id),
            Err(at) => at,
        };
        let id = Id::try_from(self.len()).ok().filter(|&id| id < NO_NODE - 1);
        let id =
            id.ok_or_else(|| Error::data("the slices have too many nodes; narrow the window"))?;
        match name {
            Name::Number(number) => self.words.push(number)?,
            Name::Text(text) => {
                self.words.push(TEXT | self.texts.len() as u64)?;
                let len = (text.len() as u32).to_le_bytes();
                len.iter().chain(text).try_for_each(|&byte| self.texts.push(byte))?;
            }
        }
        self.table[at] = hash >> 32 << 32 | u64::from(id + 1);
        Ok(id)
    }

    /// The same for so many names. Those that it has already are found on all threads.
    pub fn enter_all<'n>(
        &mut self,
        len: usize,
        name: impl Fn(usize) -> Name<'n> + Sync,
    ) -> Result<Vec<Id>> {
        let mut ids = vec![NO_NODE; len];
        ids.par_chunks_mut(CHUNK).enumerate().for_each(|(chunk, ids)| {
            let name = |nth: usize| name(chunk * CHUNK + nth);
            let hashes: Vec<_> = (0..ids.len()).map(|nth| self.hash(name(nth))).collect();
            for (nth, id) in ids.iter_mut().enumerate() {
                self.look_ahead(&hashes[nth..]);
                *id = self.probe(name(nth), hashes[nth]).unwrap_or(NO_NODE);
            }
        });
        let new: Vec<_> = (0..len).filter(|&nth| ids[nth] == NO_NODE).collect();
        for (at, &nth) in new.iter().enumerate() {
            if let Some(&later) = new.get(at + 2 * AHEAD) {
                prefetch(&self.table, self.home(self.hash(name(later))));
            }
            ids[nth] = self.enter(name(nth))?;
        }
        Ok(ids)
    }

    /// The id of each node of `slice`.
    pub fn enter_nodes(&mut self, slice: &LeveledGraph) -> Result<Vec<Id>> {
        let names = slice.names();
        self.enter_all(slice.nodes(), |node| names.get(node as NodeId))
    }

    #[inline]
    fn hash(&self, name: Name<'_>) -> u64 {
        match name {
            Name::Number(number) => self.hasher.hash_one(number),
            Name::Text(text) => self.hasher.hash_one(text),
        }
    }

    /// It depends on the high half alone, so a slot knows its own.
    #[inline]
    fn home(&self, hash: u64) -> usize {
        (hash >> 32 << 32 >> (64 - self.table.len().ilog2())) as usize
    }

    /// Starts loading the slot of a later one of `hashes`, and the word of a nearer one.
    #[inline]
    fn look_ahead(&self, hashes: &[u64]) {
        if let Some(&later) = hashes.get(2 * AHEAD) {
            prefetch(&self.table, self.home(later));
            prefetch(
                &self.words,
                (self.table[self.home(hashes[AHEAD])] as Id).wrapping_sub(1) as usize,
            );
        }
    }

    /// The id of `name`, or else the free slot where it belongs.
    #[inline]
    fn probe(&self, name: Name<'_>, hash: u64) -> Result<Id, usize> {
        let (table, mut at) = (&*self.table, self.home(hash));
        while table[at] != 0 {
            let id = table[at] as Id - 1;
            if table[at] >> 32 == hash >> 32 && self.name(id) == name {
                return Ok(id);
            }
            at = (at + 1) & (table.len() - 1);
        }
        Err(at)
    }

    fn grow(&mut self) -> Result<()> {
        let grown = Pages::within(2 * self.table.len(), self.allowance / 2, self.dir)?;
        let old = std::mem::replace(&mut self.table, grown);
        for &slot in old.iter().filter(|&&slot| slot != 0) {
            let mut at = self.home(slot);
            while self.table[at] != 0 {
                at = (at + 1) & (self.table.len() - 1);
            }
            self.table[at] = slot;
        }
        Ok(())
    }
}

#[test]
fn names_keep_their_ids_while_it_grows_into_files() {
    let dir = tempfile::tempdir().unwrap();
    let texts: Vec<_> =
        (0..20_000).map(|it| format!("{}{}", ["", "0"][it % 2], it % 7000)).collect();
    let mut register = Register::new(0, dir.path());
    let ids = register.enter_all(texts.len(), |nth| Name::new(texts[nth].as_bytes())).unwrap();
    assert_eq!(register.len(), 7000);
    assert!(ids.iter().zip(&texts).all(|(&id, text)| register.name(id).to_string() == *text));
}

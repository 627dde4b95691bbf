//! Gives each distinct name, of a node or of a label, a provisional number, on all threads at once.
//!
//! A small integer id is its own number and costs nothing. Other names go into hash tables,
//! sharded so that a thread locks one shard for a whole chunk's worth of look-ups. The numbers
//! depend on timing; the compiler replaces them by ones that do not.

use rayon::prelude::*;
use std::hash::BuildHasher;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Mutex, PoisonError};

use crate::machine::lock;
use crate::machine::memory::too_little;
use crate::machine::sys::prefetch;
use crate::report::{Error, Result};
use crate::value::{Column, Name};

const SHARDS: usize = 64;
/// How many look-ups ahead each of their cache misses is started.
const AHEAD: usize = 8;
/// Set in the number of a name that is in a table.
const HASHED: u32 = 1 << 31;
/// The most nodes that a graph may have.
pub const MAX_NODES: usize = 2_000_000_000;
/// What the compiler needs for each provisional number, besides the name itself.
const BYTES_PER_SLOT: usize = 32;
const BYTES_PER_ALIAS: usize = 20;

/// What a dictionary holds, and its share of the memory.
#[derive(Clone, Copy)]
pub(super) struct Allotment {
    /// What messages call the things that are named.
    pub noun: &'static str,
    /// The whole budget, and how many eighths of it the dictionary may use.
    pub memory: usize,
    pub eighths: usize,
}

pub(super) struct Dictionary {
    allotment: Allotment,
    shards: Vec<Mutex<Shard>>,
    hasher: foldhash::quality::RandomState,
    /// Integers below this are their own numbers; with enough memory, those below `useful_limit`.
    direct_limit: u64,
    useful_limit: u64,
    /// One past the highest integer seen below each limit.
    direct_len: AtomicU64,
    useful_len: AtomicU64,
    budget: usize,
    table_bytes: AtomicUsize,
    /// Past the budget only the first shard is kept up, to estimate how much is needed.
    overflowed: AtomicBool,
    /// The number that each alias stands for.
    aliases: Vec<u32>,
}

#[derive(Default)]
struct Shard {
    /// Open addressing. A slot is 24 bits of hash over one more than an offset into `arena`.
    slots: Vec<u64>,
    /// Entries: the name's index in this shard (4 bytes), its length (4 bytes) and the name.
    arena: Vec<u8>,
    len: u32,
}

const OFFSET_BITS: u32 = 40;
/// The bytes before each name in an arena: its number and its length.
const ENTRY_HEAD: usize = 8;

#[inline]
fn entry(arena: &[u8], offset: usize) -> (u32, &[u8]) {
    let [index, len]: [u32; 2] = bytemuck::pod_read_unaligned(&arena[offset..offset + ENTRY_HEAD]);
    (index, &arena[offset + ENTRY_HEAD..][..len as usize])
}

fn offset_in(slot: u64) -> usize {
    ((slot & ((1 << OFFSET_BITS) - 1)) as usize).wrapping_sub(1)
}

impl Shard {
    fn bytes(&self) -> usize {
        8 * self.slots.len() + self.arena.capacity() + (BYTES_PER_SLOT + 24) * self.len as usize
    }

    fn home(&self, hash: u64) -> usize {
        (hash as usize / SHARDS) & self.slots.len().wrapping_sub(1)
    }

    fn offsets(&self) -> impl Iterator<Item = usize> {
        let first = (!self.arena.is_empty()).then_some(0);
        std::iter::successors(first, |&offset| {
            Some(offset + 8 + entry(&self.arena, offset).1.len())
                .filter(|&it| it < self.arena.len())
        })
    }

    fn grow(&mut self, hasher: &impl BuildHasher) {
        let mut grown = Self { slots: vec![0; (2 * self.slots.len()).max(64)], ..Self::default() };
        for offset in self.offsets() {
            let hash = hasher.hash_one(entry(&self.arena, offset).1);
            let mut at = grown.home(hash);
            while grown.slots[at] != 0 {
                at = (at + 1) & (grown.slots.len() - 1);
            }
            grown.slots[at] = hash >> OFFSET_BITS << OFFSET_BITS | (offset as u64 + 1);
        }
        self.slots = grown.slots;
    }

    #[inline]
    fn prefetch_name(&self, hash: u64) {
        let Some(&[first, second]) =
            self.slots.get(self.home(hash)..).and_then(<[u64]>::first_chunk)
        else {
            return;
        };
        let offset = offset_in(std::hint::select_unpredictable(
            (first ^ hash) >> OFFSET_BITS == 0,
            first,
            second,
        ));
        prefetch(&self.arena, offset);
        prefetch(&self.arena, offset.wrapping_add(48));
    }

    #[inline]
    fn intern(&mut self, name: &[u8], hash: u64, hasher: &impl BuildHasher) -> u32 {
        if 2 * self.len as usize >= self.slots.len() {
            self.grow(hasher);
        }
        let mut at = self.home(hash);
        while self.slots[at] != 0 {
            if (self.slots[at] ^ hash) >> OFFSET_BITS == 0 {
                let (index, known) = entry(&self.arena, offset_in(self.slots[at]));
                if known == name {
                    return index;
                }
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.slots[at] = hash >> OFFSET_BITS << OFFSET_BITS | (self.arena.len() as u64 + 1);
        if self.arena.capacity() - self.arena.len() < ENTRY_HEAD + name.len() {
            self.arena.reserve_exact(self.arena.len() / 4 + ENTRY_HEAD + name.len());
        }
        self.arena.extend_from_slice(bytemuck::bytes_of(&[self.len, name.len() as u32]));
        self.arena.extend_from_slice(name);
        self.len += 1;
        self.len - 1
    }
}

impl Dictionary {
    /// `input_bytes` bounds how dense integer ids can be.
    pub fn new(allotment: Allotment, input_bytes: Option<u64>) -> Self {
        let budget = allotment.memory / 8 * allotment.eighths;
        let useful_limit = input_bytes.map_or(1 << 22, |bytes| bytes / 4).clamp(1 << 10, 1 << 30);
        Self {
            allotment,
            shards: (0..SHARDS).map(|_| Mutex::default()).collect(),
            hasher: Default::default(),
            direct_limit: useful_limit.min((budget / 4 * 3 / BYTES_PER_SLOT) as u64),
            useful_limit,
            direct_len: 0.into(),
            useful_len: 0.into(),
            budget,
            table_bytes: 0.into(),
            overflowed: false.into(),
            aliases: Vec::new(),
        }
    }

    pub fn overflowed(&self) -> bool {
        self.overflowed.load(Relaxed)
    }

    /// The number of each id.
    pub fn intern(&self, ids: &Column) -> Result<Vec<u32>> {
        if let Column::Integers(ids) = ids {
            let highest = ids.iter().map(|&id| id as u64).max().unwrap_or(0);
            if highest < self.direct_limit {
                self.saw_direct(highest + 1, highest + 1);
                return Ok(ids.iter().map(|&id| id as u32).collect());
            }
        }
        let spelled;
        let names = match ids {
            Column::Texts(names) => names,
            _ => {
                spelled = ids.to_texts();
                &spelled
            }
        };
        let mut numbers = vec![0; ids.len()];
        let mut by_shard = [(); SHARDS].map(|()| Vec::with_capacity(ids.len() / SHARDS * 3 / 2));
        let (mut direct_len, mut useful_len) = (0, 0);
        for (row, name) in names.iter().enumerate() {
            if let Name::Number(number) = Name::new(name)
                && number < self.useful_limit
            {
                useful_len = useful_len.max(number + 1);
                if number < self.direct_limit {
                    (numbers[row], direct_len) = (number as u32, direct_len.max(number + 1));
                    continue;
                }
            }
            let hash = self.hasher.hash_one(name);
            by_shard[hash as usize % SHARDS].push((hash, row));
        }
        let kept = if self.overflowed() { 1 } else { SHARDS };
        // Threads start at different shards so as not to queue behind each other.
        let first = rayon::current_thread_index().unwrap_or(0) * 37;
        for index in (first..first + kept).map(|index| index % kept) {
            let (mut shard, rows) = (lock(&self.shards[index]), &by_shard[index]);
            let before = shard.bytes();
            // A look-up is two dependent cache misses, the slot and then the name.
            for at in 0..rows.len() + 2 * AHEAD {
                if let Some(&(hash, _)) = rows.get(at) {
                    prefetch(&shard.slots, shard.home(hash));
                }
                if let Some(&(hash, row)) = rows.get(at.wrapping_sub(AHEAD)) {
                    shard.prefetch_name(hash);
                    prefetch(names.get(row), 0);
                }
                let Some(&(hash, row)) = rows.get(at.wrapping_sub(2 * AHEAD)) else { continue };
                let local = shard.intern(names.get(row), hash, &self.hasher);
                numbers[row] = HASHED | local.wrapping_mul(SHARDS as u32) | index as u32;
            }
            if shard.len as usize > HASHED as usize / SHARDS {
                return Err(self.allotment.too_many());
            }
            self.table_bytes.fetch_add(shard.bytes() - before, Relaxed);
        }
        self.saw_direct(direct_len, useful_len);
        Ok(numbers)
    }

    /// Gives each of `numbers` an alias, in a row, and returns the first.
    pub fn add_aliases(&mut self, numbers: &[u32]) -> Result<u32> {
        let first = self.aliases.len();
        if first + numbers.len() > MAX_NODES {
            return Err(self.allotment.too_many());
        }
        self.aliases.extend(numbers);
        self.table_bytes.fetch_add(BYTES_PER_ALIAS * numbers.len(), Relaxed);
        self.saw_direct(0, 0);
        Ok(first as u32)
    }

    fn saw_direct(&self, direct_len: u64, useful_len: u64) {
        self.useful_len.fetch_max(useful_len, Relaxed);
        let direct_len = self.direct_len.fetch_max(direct_len, Relaxed).max(direct_len);
        if direct_len as usize * BYTES_PER_SLOT + self.table_bytes.load(Relaxed) > self.budget {
            self.overflowed.store(true, Relaxed);
        }
    }

    pub fn finish(self) -> Result<Names> {
        if self.overflowed() {
            let sampled = lock(&self.shards[0]);
            let stays_hashed = |&offset: &usize| !matches!(Name::new(entry(&sampled.arena, offset).1), Name::Number(it) if it < self.useful_limit);
            let share =
                sampled.offsets().filter(stays_hashed).count() as f64 / sampled.len.max(1) as f64;
            let tables =
                (sampled.bytes() * SHARDS).max(self.table_bytes.load(Relaxed)) as f64 * share;
            let needed = tables as usize
                + BYTES_PER_ALIAS * self.aliases.len()
                + self.useful_len.load(Relaxed) as usize * BYTES_PER_SLOT;
            // With two fifths more, for the error of the estimate.
            let own = needed.max(self.budget) / 5 * 7;
            let Allotment { noun, memory, eighths } = self.allotment;
            return Err(too_little(&format!("the {noun} names"), own / eighths * 8, memory));
        }
        let direct_len = self.direct_len.into_inner() as usize;
        let mut names = Names {
            direct_len,
            aliases: self.aliases,
            bases: [0; SHARDS],
            entries: Vec::new(),
            arenas: Vec::new(),
        };
        for (index, shard) in self.shards.into_iter().enumerate() {
            let shard = shard.into_inner().unwrap_or_else(PoisonError::into_inner);
            names.bases[index] = names.slots() as u32;
            names.entries.extend(shard.offsets().map(|offset| offset * SHARDS + index));
            names.arenas.push(shard.arena);
        }
        if names.slots() > MAX_NODES { Err(self.allotment.too_many()) } else { Ok(names) }
    }
}

impl Allotment {
    fn too_many(self) -> Error {
        Error::data(format!("the graph is past the limit of {MAX_NODES} {}s; split it", self.noun))
    }
}

/// The names that were read, each in a *slot*. Slots are dense, but some may be in no edge.
///
/// After them come *aliases*, one for each node of an index that was read. Its edges can so keep
/// their ends, and a table by slot needs to be translated only once.
pub struct Names {
    direct_len: usize,
    aliases: Vec<u32>,
    bases: [u32; SHARDS],
    entries: Vec<usize>,
    arenas: Vec<Vec<u8>>,
}

impl Names {
    /// The number of slots.
    pub fn slots(&self) -> usize {
        self.direct_len + self.entries.len()
    }

    /// The number of slots and aliases.
    pub fn slots_and_aliases(&self) -> usize {
        self.slots() + self.aliases.len()
    }

    /// Each alias, and the slot that it stands for.
    pub fn aliases(&self) -> impl Iterator<Item = (usize, usize)> {
        (self.slots()..).zip(self.aliases.iter().map(|&number| self.slot(number) as usize))
    }

    /// The first slots hold the numbers 0, 1, 2 and so on. This is how many; later slots hold
    /// greater names, in no particular order.
    pub fn sorted_slots(&self) -> usize {
        self.direct_len
    }

    /// The name in `slot`.
    #[inline]
    pub fn get(&self, slot: u32) -> Name<'_> {
        match (slot as usize).checked_sub(self.direct_len).map(|index| self.entries[index]) {
            None => Name::Number(slot.into()),
            Some(place) => Name::new(entry(&self.arenas[place % SHARDS], place / SHARDS).1),
        }
    }

    /// The names that are not small numbers, in the order in which they lie in memory.
    pub(super) fn spelled(&self) -> impl ParallelIterator<Item = &[u8]> {
        self.arenas.par_iter().flat_map_iter(|arena| {
            let mut offset = 0;
            std::iter::from_fn(move || {
                let (_, name) = (offset < arena.len()).then(|| entry(arena, offset))?;
                offset += ENTRY_HEAD + name.len();
                Some(name)
            })
        })
    }

    /// The slot of a provisional number.
    #[inline]
    pub(super) fn slot(&self, number: u32) -> u32 {
        if number & HASHED == 0 {
            return number;
        }
        self.bases[number as usize % SHARDS] + (number & !HASHED) / SHARDS as u32
    }
}

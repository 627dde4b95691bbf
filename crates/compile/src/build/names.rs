//! Writes the nodes' names and the table that finds them, and the texts of the labels.

use rayon::prelude::*;
use uptrail_io::edges::Names;
use uptrail_io::machine::memory::Pages;
use uptrail_io::{Name, Result, Texts};

use super::output::Output;
use crate::index::NO_NODE;
use crate::index::format::{LabelSizes, NameSizes, Section, hash};
use crate::index::names::{home, slot};

const CHUNK: usize = 1 << 14;

/// Names are kept as numbers if all are numbers and an array indexed by them is not too sparse.
pub(super) fn sizes(names: &Names, slots: &[u32], folded: bool) -> NameSizes {
    let measure = |&slot: &u32| match names.get(slot) {
        Name::Number(number) => (number + 1, number.checked_ilog10().unwrap_or(0) as usize + 1),
        Name::Text(text) => (u64::MAX, text.len()),
    };
    let measures = slots.par_iter().with_min_len(CHUNK).map(measure);
    let (limit, text_len) = measures.reduce(|| (0, 0), |a, b| (a.0.max(b.0), a.1 + b.1));
    let numeric = limit <= (16 * slots.len() as u64).min(u32::MAX.into());
    let table_len = if numeric { limit as usize } else { 2 * slots.len() };
    NameSizes { numeric, folded, table_len, text_len }
}

pub(super) fn write(names: &Names, slots: &[u32], output: &Output<'_>) -> Result<()> {
    if output.layout.range(Section::NameOffsets).is_empty() {
        write_numbers(names, slots, output)
    } else {
        write_texts(names, slots, output)
    }
}

fn write_numbers(names: &Names, slots: &[u32], output: &Output<'_>) -> Result<()> {
    let number = |&slot: &u32| match names.get(slot) {
        Name::Number(number) => number as u32,
        Name::Text(_) => unreachable!("`sizes` found only numbers"),
    };
    let numbers: Vec<u32> = slots.iter().map(number).collect();
    output.write(Section::NodeNumbers, 0, &numbers)?;
    // A sparse table is built in parts, to stay within the nodes' share of the budget.
    let (len, part_len) =
        (output.layout.range(Section::NumberNodes).len() / 4, 2 * slots.len().max(1));
    for start in (0..len).step_by(part_len) {
        let mut part = vec![NO_NODE; part_len.min(len - start)];
        for (node, &number) in (0..).zip(&numbers) {
            if let Some(entry) = part.get_mut((number as usize).wrapping_sub(start)) {
                *entry = node;
            }
        }
        output.write(Section::NumberNodes, start, &part)?;
    }
    Ok(())
}

fn write_texts(names: &Names, slots: &[u32], output: &Output<'_>) -> Result<()> {
    let mut pages = Pages::<u64>::zeroed(2 * slots.len());
    let table = &mut *pages;
    let (mut written, mut text, mut ends, mut hashes) = (0, Vec::new(), Vec::new(), Vec::new());
    for (first, chunk) in (0..).step_by(CHUNK).zip(slots.chunks(CHUNK)) {
        for &name in chunk {
            let start = text.len();
            names.get(name).write(&mut text);
            hashes.push(hash(&text[start..]));
            ends.push((written + text.len()) as u64);
        }
        for (node, hash) in (first as u32..).zip(hashes.drain(..)) {
            let mut at = home(hash, table.len());
            while table[at] != 0 {
                at = (at + 1) % table.len();
            }
            table[at] = slot(hash, node);
        }
        output.write(Section::NameBytes, written, &text)?;
        output.write(Section::NameOffsets, first + 1, &ends)?;
        written += text.len();
        text.clear();
        ends.clear();
    }
    output.write(Section::NameTable, 0, table)
}

/// As yet without replicas.
pub(super) fn label_sizes(labels: &Texts) -> LabelSizes {
    LabelSizes { distinct: labels.iter().len(), text_len: labels.joined().len(), replicas: 0 }
}

pub(super) fn write_labels(labels: &Texts, output: &Output<'_>) -> Result<()> {
    output.write(Section::LabelOffsets, 1, labels.ends())?;
    output.write(Section::LabelBytes, 0, labels.joined())
}

//! What may be wrong with the roles of a file's columns, as warnings.

use super::block::Block;
use super::dictionary::Names;
use crate::formats::Outline;
use crate::options::{ReadOptions, Role};
use crate::report::{Result, quoted};
use crate::roles::{GuessedEnds, Purpose, Roles};

pub(super) struct Doubts {
    pub rival_ends: Option<String>,
    /// The others that the first rows give rise to.
    others: Vec<String>,
    /// What to say if no source is ever a target, among so many edges or more.
    one_hop: Option<(u64, String)>,
    /// Why durations that are numbers may not be seconds.
    pub not_seconds: Option<String>,
}

impl Doubts {
    pub fn new(outline: &Outline, roles: &Roles, options: &ReadOptions) -> Self {
        let ends = GuessedEnds::new(
            outline,
            (&Purpose::Edges, options),
            &roles.ends,
            roles.spare(outline),
        );
        let rival_ends = ends.as_ref().and_then(GuessedEnds::rival);
        let is_directed = !options.undirected && !outline.undirected;
        let rival_value = options.first_value().is_none().then(|| outline.rival_value(roles));
        let others = [
            rival_value.flatten(),
            outline.spell_warning(options),
            float_id(outline, roles),
            list_as_text(outline, roles),
        ];
        let duration = roles.columns(Role::Duration).next();
        Self {
            one_hop: ends
                .filter(|_| is_directed && rival_ends.is_none())
                .and_then(|it| it.if_one_hop()),
            rival_ends,
            others: others.into_iter().flatten().collect(),
            not_seconds: duration.and_then(|column| outline.doubt_about_seconds(column, options)),
        }
    }

    /// Those that hold whatever the other rows are.
    pub fn at_first_sight(&self) -> impl Iterator<Item = &String> {
        self.rival_ends.iter().chain(&self.others)
    }

    /// The one that takes all `blocks` to confirm.
    pub fn in_hindsight(&self, blocks: &[Block], names: &Names) -> Result<Option<&String>> {
        let Some((least_edges, warning)) = &self.one_hop else { return Ok(None) };
        let edges: usize = blocks.iter().map(Block::len).sum();
        Ok((edges as u64 >= *least_edges && !any_is_both_ends(blocks, names)?).then_some(warning))
    }
}

/// In most graphs, the first block shows one.
fn any_is_both_ends(blocks: &[Block], names: &Names) -> Result<bool> {
    const BOTH: u8 = 0b11;
    let (mut sides, mut found) = (vec![0_u8; names.slots()], false);
    for block in blocks {
        block.for_each(names, &mut sides, |sides, ends, _| {
            for (side, slot) in ends.into_iter().enumerate() {
                sides[slot as usize] |= 1 << side;
                found |= sides[slot as usize] == BOTH;
            }
        })?;
        if found {
            break;
        }
    }
    Ok(found)
}

/// The ids in the first rows.
fn sampled_ids<'a>(outline: &'a Outline, roles: &'a Roles) -> impl Iterator<Item = &'a String> {
    outline.sample.iter().flat_map(|row| roles.ends.iter().flatten().filter_map(|&it| row.get(it)))
}

/// Only typed formats have lists, and only an end of one column may be one.
fn list_as_text(outline: &Outline, roles: &Roles) -> Option<String> {
    let is_list =
        |id: &&String| id.starts_with('[') && id.ends_with(']') && id.contains([',', '"', '\'']);
    let is_text = outline.is_delimited || roles.ends.iter().all(|end| end.len() > 1);
    let list = sampled_ids(outline, roles).find(is_list).filter(|_| is_text)?;
    Some(format!(
        "{} is read as one node; if it is a list of them, save the table as JSON or Parquet, and \
         name one column for each end",
        quoted(list)
    ))
}

/// A data frame turns a column of integers into floats as soon as one is missing.
fn float_id(outline: &Outline, roles: &Roles) -> Option<String> {
    let mut wholes = sampled_ids(outline, roles).filter_map(|id| id.strip_suffix(".0"));
    // In a binary file, a whole float is its integer.
    let is_text = outline.is_delimited || outline.delimiter.is_some();
    let whole = wholes.find(|it| it.parse::<u64>().is_ok()).filter(|_| is_text)?;
    Some(format!(
        "ids are text, so \"{whole}.0\" is not \"{whole}\"; if they are one node, save ids as integers"
    ))
}

//! Reads the files in turn, and the chunks of each on all threads.

use super::block::Block;
use super::dictionary::Dictionary;
use super::gathered::Gathered;
use super::list::EdgeList;
use super::part::Part;
use crate::formats::Table;
use crate::listing::{Input, list_parts};
use crate::machine::in_order;
use crate::machine::memory::Resources;
use crate::machine::spool::Spool;
use crate::options::ReadOptions;
use crate::report::{Progress, Result, counted};
use crate::roles::Purpose;
use crate::value::ValueType;

/// Reads `inputs` as one list of edges, and tells `progress` what was chosen.
pub fn read(
    inputs: Vec<Input>,
    options: &ReadOptions,
    resources: &Resources,
    progress: &dyn Progress,
) -> Result<EdgeList> {
    let files = list_parts(inputs)?;
    let input_bytes: Option<u64> = files.iter().map(Input::size).sum();
    progress.phase("read", input_bytes);
    let hints = options.hints()?;
    let spool = Spool::new(resources.memory / 3, &resources.temp_dir);
    let dictionary = Dictionary::new(resources.memory, input_bytes);
    let mut gathered = Gathered::default();
    let mut first: Option<Part> = None;
    let (file_count, mut remarks) = (files.len(), Vec::new());

    for file in files {
        let table = Table::open(file, &Purpose::Edges, options, resources)?;
        let outline = table.outline.clone();
        if outline.columns.is_empty() {
            continue;
        }
        let part = Part::new(&outline, options)?;
        if let Some(first) = &first {
            first.require_same_value(&part)?;
        }
        in_order(
            table.chunks(&part.wanted)?,
            |chunk| {
                let mut decoded = chunk()?;
                let survey = part.clean(&mut decoded, &hints);
                let [sources, targets] = [0, 1].map(|end| dictionary.intern(&decoded.columns[end]));
                let ends = sources?.into_iter().zip(targets?).map(Into::into).collect();
                let (faults, rows) = (std::mem::take(&mut decoded.faults), decoded.rows_seen);
                progress.step(decoded.weight)?;
                let block = (!dictionary.overflowed() && decoded.len() > 0)
                    .then(|| Block::new(decoded, ends, options.undirected, &spool));
                Ok((block.transpose()?, survey, faults, rows))
            },
            |(block, survey, faults, rows)| {
                gathered.faults.absorb(faults, options.skip_bad_rows)?;
                gathered.survey.merge(survey);
                gathered.add(block, rows)
            },
        )?;
        remarks.extend(outline.remarks.list());
        if let Some(id) = part.float_id.as_ref().filter(|_| first.is_none()) {
            let (file, whole) = (&part.file, id.trim_end_matches(".0"));
            progress.warn(&format!(
                "{file}: ids are text, so \"{id}\" is not \"{whole}\"; if they are one node, save ids as integers"
            ));
        }
        first.get_or_insert(part);
    }

    let names = dictionary.finish()?;
    let mut value_type = ValueType::Integer;
    if let Some(part) = &first {
        let remark;
        (value_type, remark) = gathered.settle(part, options, &spool, progress)?;
        remarks.sort();
        remarks.dedup();
        let others =
            if file_count > 1 { format!(" and {} more", file_count - 1) } else { String::new() };
        progress.note(&format!(
            "{}{others}: source {}, target {}, value {} ({value_type}{}), {}{}",
            part.file,
            part.ends[0].join(" + "),
            part.ends[1].join(" + "),
            part.value,
            remark.map(|remark| format!(", {remark}")).unwrap_or_default(),
            counted(gathered.rows, "row"),
            remarks.iter().map(|remark| format!("; {remark}")).collect::<String>(),
        ));
    }
    gathered.faults.report(progress);
    let list = EdgeList {
        blocks: gathered.blocks,
        names,
        value_type,
        undirected: options.undirected,
        spool,
    };
    if list.is_empty() {
        let hint = if options.filters.is_empty() { "" } else { "; check --where" };
        progress.warn(&format!("the graph has no edges{hint}"));
    }
    Ok(list)
}

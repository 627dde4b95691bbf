//! Reads the files in turn, and the chunks of each on all threads.

use super::block::Block;
use super::dictionary::Dictionary;
use super::gathered::SoFar;
use super::list::EdgeList;
use super::part::Plan;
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
    let mut so_far = SoFar::default();
    let mut first: Option<Plan> = None;
    let (file_count, mut remarks) = (files.len(), Vec::new());

    for file in files {
        let table = Table::open(file, &Purpose::Edges, options, resources)?;
        let shape = table.shape.clone();
        if shape.columns.is_empty() {
            continue;
        }
        let plan = Plan::new(&shape, options)?;
        if let Some(first) = &first {
            first.require_same_value(&plan)?;
        }
        in_order(
            table.jobs(&plan.wanted)?,
            |job| {
                let mut batch = job()?;
                let survey = plan.clean(&mut batch, &hints);
                let [sources, targets] = [0, 1].map(|end| dictionary.intern(&batch.columns[end]));
                let ends = sources?.into_iter().zip(targets?).map(Into::into).collect();
                let (faults, rows) = (std::mem::take(&mut batch.faults), batch.rows_seen);
                progress.step(batch.weight)?;
                let block = (!dictionary.overflowed() && batch.len() > 0)
                    .then(|| Block::new(batch, ends, options.undirected, &spool));
                Ok((block.transpose()?, survey, faults, rows))
            },
            |(block, survey, faults, rows)| {
                so_far.faults.absorb(faults, options.skip_bad_rows)?;
                so_far.survey.merge(survey);
                so_far.add(block, rows)
            },
        )?;
        remarks.extend(shape.remarks.list());
        if let Some(id) = plan.float_id.as_ref().filter(|_| first.is_none()) {
            let (file, whole) = (&plan.file, id.trim_end_matches(".0"));
            progress.warn(&format!(
                "{file}: ids are text, so \"{id}\" is not \"{whole}\"; if they are one node, save ids as integers"
            ));
        }
        first.get_or_insert(plan);
    }

    let names = dictionary.finish()?;
    let mut value_type = ValueType::Integer;
    if let Some(plan) = &first {
        let remark;
        (value_type, remark) = so_far.settle(plan, options, &spool, progress)?;
        remarks.sort();
        remarks.dedup();
        let others =
            if file_count > 1 { format!(" and {} more", file_count - 1) } else { String::new() };
        progress.note(&format!(
            "{}{others}: source {}, target {}, value {} ({value_type}{}), {}{}",
            plan.file,
            plan.ends[0].join(" + "),
            plan.ends[1].join(" + "),
            plan.value,
            remark.map(|remark| format!(", {remark}")).unwrap_or_default(),
            counted(so_far.rows, "row"),
            remarks.iter().map(|remark| format!("; {remark}")).collect::<String>(),
        ));
    }
    so_far.faults.report(progress);
    let list = EdgeList {
        blocks: so_far.blocks,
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

//! The phases of a compilation, in order.

use bytemuck::Zeroable;
use uptrail_io::edges::{EdgeList, MAX_EDGES};
use uptrail_io::{Error, Progress, Resources, Result, Side};

use super::by_value::ByValue;
use super::census::Census;
use super::columns::{self, ColumnWriter};
use super::output::Output;
use super::record::Packing;
use super::split::Split;
use super::target::Target;
use super::workshop::Workshop;
use super::{by_node, levels, moments, names, regroup};
use crate::index::format::{Contents, Header, Layout, Section, encode_type};
use crate::index::{Checks, LeveledGraph};

/// Compiles `edges` into `target`.
pub fn build(
    edges: EdgeList,
    target: Target,
    resources: &Resources,
    progress: &dyn Progress,
) -> Result<LeveledGraph> {
    write(edges, &target, Finish::Index, resources, progress)?;
    let graph = LeveledGraph::from_file(&target.file, target.name, Checks::Header)?;
    if let Some(lasting) = target.lasting {
        progress.phase("sync", None);
        progress.step(0)?;
        lasting.commit_durably()?;
    }
    Ok(graph)
}

/// Only sorts `edges`, into a scratch file. The *draft* has what it takes to be compiled again, and
/// nothing by node but the names.
pub(crate) fn draft(
    edges: EdgeList,
    resources: &Resources,
    progress: &dyn Progress,
) -> Result<LeveledGraph> {
    let target = Target::new(None, resources)?;
    let layout = write(edges, &target, Finish::Draft, resources, progress)?;
    LeveledGraph::of_draft(&target.file, target.name, layout)
}

/// How far a compilation goes.
#[derive(Clone, Copy, PartialEq)]
enum Finish {
    Draft,
    Index,
}

/// Gives the layout of the edges and the names.
fn write(
    mut list: EdgeList,
    target: &Target,
    finish: Finish,
    resources: &Resources,
    progress: &dyn Progress,
) -> Result<Layout> {
    let edges = list.len();
    if list.payload.has_ends && edges as u64 > MAX_EDGES / 2 {
        return Err(Error::data(format!(
            "the input is past the limit of {} edges with ends; split it",
            MAX_EDGES / 2
        )));
    }
    let labels = list.number_labels()?;
    let mut census = Census::take(&list, resources.memory, progress)?;
    let packing = Packing::new(&list.payload, &census.extents)?;
    let value = &list.payload.parts[0];
    let header = Header {
        nodes: census.slots.len() as u64,
        edges: edges as u64,
        lowest_key: census.extents[0].lowest.to_le_bytes(),
        value_type: encode_type(value.value_type),
        value_width: census.extents[0].width() as u8,
        undirected: list.undirected.into(),
        ..Header::zeroed()
    };
    let entries = columns::entries(&list.payload, &census.extents);
    let reading = list.reading.to_bytes();
    let mut contents = Contents {
        names: names::sizes(&list.names, &census.slots, list.folded),
        big_values: value.big_values.len(),
        columns: &entries,
        has_ends: list.payload.has_ends,
        reading: reading.len(),
        labels: labels.as_ref().map(names::label_sizes).unwrap_or_default(),
    };
    let layout = Layout::plan(header, &contents);
    let output = match finish {
        Finish::Draft => Output::sparse(&target.file, &target.name, layout)?,
        Finish::Index => Output::create(&target.file, &target.name, layout)?,
    };
    // A sixth of the budget is left when the nodes have had their half and the spool its third.
    let thread_memory = resources.memory / 6 / rayon::current_num_threads();
    let shop =
        Workshop { output: &output, spool: list.spool.clone(), edges, thread_memory, progress };

    output.flushing_if(target.lasting.is_some(), || {
        let offsets = std::mem::take(&mut census.offsets);
        for side in Side::BOTH {
            output.write(Section::offsets(side), 0, &offsets[side])?;
        }
        drop(offsets);
        output.write(Section::Reading, 0, &reading)?;
        labels.map_or(Ok(()), |labels| names::write_labels(&labels, &output))?;
        let columns = &ColumnWriter::begin(&output, &list.payload, &entries)?;
        let by_value = ByValue {
            names: &list.names,
            payload: &list.payload,
            columns,
            census: &census,
            packing: &packing,
            shop: &shop,
        };
        if list.payload.has_ends {
            moments::sort(&by_value, &list.blocks)?;
        }
        let (named, sorted) = rayon::join(
            || names::write(&list.names, &census.slots, &output),
            || by_value.sort(list.blocks),
        );
        named.and(sorted)?;
        drop((list.names, census));
        if finish == Finish::Draft {
            return Ok(());
        }
        for side in Side::BOTH {
            match output.layout.has(Section::positions(side)) {
                true => by_node::sort(side, &shop)?,
                false => regroup::by(side, &shop)?,
            }
        }
        let counts = levels::link(&shop)?;
        let Some(labels) = output.labels() else { return output.seal(counts) };
        let split = Split::count(labels, &shop)?;
        contents.labels.replicas = split.replicas();
        let grown = output.laid_out_as(Layout::plan(header, &contents))?;
        split.write(&grown, &shop)?;
        grown.seal(counts)
    })?;
    if shop.spool.spilled() > 0 {
        let spilled = bytesize::ByteSize(shop.spool.spilled());
        progress.note(&format!("{spilled} passed through {}", resources.temp_dir.display()));
    }
    Ok(output.layout.clone())
}

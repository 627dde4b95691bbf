//! Edge files to an [`EdgeList`]: names become slots and values become keys.

mod block;
mod dictionary;

use rayon::prelude::*;

pub use block::Block;
pub use dictionary::{MAX_NODES, Names};

use crate::faults::Faults;
use crate::roles::Purpose;
use crate::spool::Spool;
use crate::table::{Batch, Shape, Table};
use crate::value::{Hints, MISSING, Survey, ValueType};
use crate::{Column, Error, Input, Progress, ReadOptions, Resources, Result, counted, in_order};
use dictionary::Dictionary;

/// The most edges that a graph may have, and the most data rows that its input may.
pub const MAX_EDGES: u64 = 4_000_000_000;

/// All edges of the input, unsorted.
pub struct EdgeList {
    /// The edges, in input order.
    pub blocks: Vec<Block>,
    /// The names of their ends.
    pub names: Names,
    /// What their keys stand for.
    pub value_type: ValueType,
    /// Whether each row gave an edge both ways.
    pub undirected: bool,
    /// Where the blocks are kept. It has a third of the memory budget.
    pub spool: Spool,
}

impl EdgeList {
    /// The number of edges.
    pub fn len(&self) -> usize {
        self.blocks.iter().map(Block::len).sum()
    }

    /// Whether there are no edges.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// Reads `inputs` as one list of edges, and tells `progress` what was chosen.
pub fn read(
    inputs: Vec<Input>,
    options: &ReadOptions,
    resources: &Resources,
    progress: &dyn Progress,
) -> Result<EdgeList> {
    let files = Input::files(inputs)?;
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

/// What is read from one file, and how messages name its columns.
struct Plan {
    file: String,
    /// The source's columns, the target's, the value's, then one for each filter.
    wanted: Vec<usize>,
    ends: [Vec<String>; 2],
    value: String,
    /// Whether the value's column was picked by its header name, unasked.
    value_detected: bool,
    filters: Vec<Vec<String>>,
    delimiter: Option<u8>,
    /// An id such as `7.0`, if the first rows have one.
    float_id: Option<String>,
}

impl Plan {
    fn new(shape: &Shape, options: &ReadOptions) -> Result<Self> {
        let ends = shape.ends(&Purpose::Edges, options)?;
        let mut filters = std::collections::BTreeMap::<usize, Vec<String>>::new();
        for (column, text) in &options.filters {
            filters.entry(shape.find("--where", column)?).or_default().push(text.trim().to_owned());
        }
        let mut wanted = ends.concat();
        // A data frame turns a column of integers into floats as soon as one is missing.
        let is_float =
            |cell: &String| cell.strip_suffix(".0").is_some_and(|it| it.parse::<u64>().is_ok());
        let mut ids =
            shape.sample.iter().flat_map(|row| wanted.iter().filter_map(|&it| row.get(it)));
        let float_id = ids.find(|cell| is_float(cell)).cloned();
        let value = shape.value(&wanted, options)?;
        wanted.push(value);
        wanted.extend(filters.keys());
        Ok(Self {
            file: shape.origin.name.clone(),
            wanted,
            ends: ends.map(|columns| shape.labels(&columns)),
            value: shape.label(value),
            value_detected: shape.has_header && options.value.is_none(),
            filters: filters.into_values().collect(),
            delimiter: shape.delimiter,
            float_id,
        })
    }

    /// Times in one file and amounts in the next would be compared with each other.
    fn require_same_value(&self, other: &Self) -> Result<()> {
        if self.value_detected
            && other.value_detected
            && !self.value.eq_ignore_ascii_case(&other.value)
        {
            return Err(Error::data(format!(
                "{}: the value is column {}, but {} in {}; if they mean the same, give --value a \
                 position",
                other.file, other.value, self.value, self.file
            )));
        }
        Ok(())
    }

    /// Leaves three columns (source, target, value) and the rows that are wanted and good.
    fn clean(&self, batch: &mut Batch, hints: &Hints) -> Survey {
        let mut scratch = Vec::new();
        for allowed in self.filters.iter().rev() {
            let column = batch.columns.pop().unwrap_or_default();
            let is_allowed = |row| {
                let text = column.text(row, &mut scratch);
                allowed.iter().any(|allowed| allowed.as_bytes() == text)
            };
            batch.retain(&(0..column.len()).map(is_allowed).collect::<Vec<_>>());
        }
        batch.make_ids(0, &self.ends[0]);
        batch.make_ids(1, &self.ends[1]);

        let mut survey = Survey::default();
        match &batch.columns[2] {
            Column::Integers(_) if !hints.has_pattern() => {}
            Column::Values(value_type, _)
                if *value_type != ValueType::Integer || !hints.has_pattern() =>
            {
                batch.reject(2, &self.value, |batch, row| match &batch.columns[2] {
                    Column::Values(_, keys) if keys[row] == MISSING => Err("is missing"),
                    _ => Ok(()),
                })
            }
            column => {
                if !matches!(column, Column::Texts(_)) {
                    batch.columns[2] = Column::Texts(column.to_texts());
                }
                batch.reject(2, &self.value, |batch, row| {
                    survey.add(batch.columns[2].text(row, &mut scratch), hints, || batch.place(row))
                });
            }
        }
        survey
    }
}

/// What the chunks have given, in input order.
#[derive(Default)]
struct SoFar {
    blocks: Vec<Block>,
    survey: Survey,
    faults: Faults,
    rows: u64,
    edges: u64,
}

impl SoFar {
    fn add(&mut self, block: Option<Block>, rows: u32) -> Result<()> {
        if let Some(mut block) = block {
            block.first_row = self.rows;
            self.edges += block.len() as u64;
            self.blocks.push(block);
        }
        self.rows += u64::from(rows);
        if self.rows.max(self.edges) > MAX_EDGES {
            return Err(Error::data(format!(
                "the input is past the limit of {MAX_EDGES} edges; split it"
            )));
        }
        Ok(())
    }

    /// Gives all blocks one value type. Unless they came with one, that goes by way of text.
    fn settle(
        &mut self,
        plan: &Plan,
        options: &ReadOptions,
        spool: &Spool,
        progress: &dyn Progress,
    ) -> Result<(ValueType, Option<&'static str>)> {
        let first = self.blocks.first().map_or(Some(ValueType::Integer), Block::value_type);
        if let Some(value_type) = first
            && self.blocks.iter().all(|block| block.value_type() == first)
        {
            return Ok((value_type, None));
        }
        progress.phase("read values", Some(self.edges));
        let hints = options.hints()?;
        let typed = self.blocks.par_iter().filter(|block| block.value_type().is_some());
        for survey in typed.map(|block| block.survey(&hints)).collect::<Vec<_>>() {
            self.survey.merge(survey?);
        }
        let spelling = self.survey.settle(&hints, &plan.value, plan.delimiter)?;
        let has_point = |block: &Block| {
            !matches!(
                block.value_type(),
                None | Some(ValueType::Integer | ValueType::Decimal { scale: 0 })
            )
        };
        if spelling.has_decimal_comma() && self.blocks.iter().any(has_point) {
            return Err(Error::data(format!(
                "{}: text with decimal commas cannot be joined with binary files of fractions; \
                 convert one to the other's format",
                plan.file
            )));
        }
        let respell = |block: &mut Block| {
            progress.step(block.len() as u64)?;
            block.respell(&spelling, &plan.value, spool)
        };
        for faults in self.blocks.par_iter_mut().map(respell).collect::<Result<Vec<_>>>()? {
            self.faults.absorb(faults, options.skip_bad_rows)?;
        }
        Ok((spelling.value_type, spelling.remark()))
    }
}

//! Random graphs and pairs, for tests and benchmarks.

use std::io::Write;

use uptrail_compile::generate::{Extra, Shape};
use uptrail_io::write::PackedWriter;
use uptrail_io::{Resources, Result};

use crate::table::Table;

/// Makes the edges of one graph, and then pairs to ask of it. A seed gives the same rows on any
/// machine and any number of threads.
pub struct Generator {
    inner: uptrail_compile::generate::Generator,
    edges: u64,
    extras: Vec<Extra>,
}

/// Rows of integers that a [`Generator`] is ready to make.
#[must_use = "nothing is made until the rows are written"]
pub struct Generated<'a> {
    table: Table<'a>,
    rows: u64,
}

impl Generator {
    /// Without `nodes` there is one for 10 edges (`dense`: 20, `grid`: 100).
    pub fn new(
        shape: Shape,
        nodes: Option<u64>,
        edges: u64,
        seed: u64,
        resources: &Resources,
    ) -> Result<Self> {
        Ok(Self {
            inner: uptrail_compile::generate::Generator::new(
                shape,
                nodes,
                edges,
                seed,
                resources.memory,
            )?,
            edges,
            extras: Vec::new(),
        })
    }

    /// Adds the columns `duration` and `amount` as asked, each log-uniform from 1 to 10⁶. The
    /// other columns stay the same.
    pub fn with_extras(self, durations: bool, amounts: bool) -> Self {
        let extras = [durations.then_some(Extra::Duration), amounts.then_some(Extra::Amount)];
        Self { extras: extras.into_iter().flatten().collect(), ..self }
    }

    /// `source,target,value`, and any extras.
    pub fn edges(&self) -> Generated<'_> {
        Generated {
            table: Table::new(|sink| self.inner.edges(&self.extras, sink)),
            rows: self.edges,
        }
    }

    /// `source,target`, uniform over the senders and receivers of the edges, which must have been
    /// written first.
    pub fn pairs(&self, count: u64) -> Generated<'_> {
        Generated { table: Table::new(move |sink| self.inner.pairs(count, sink)), rows: count }
    }
}

impl<'a> Generated<'a> {
    /// The rows, for any format of tables.
    pub fn into_table(self) -> Table<'a> {
        self.table
    }

    /// Writes a NumPy array of `u32` to `out`, which messages call `name`.
    pub fn write_npy(self, out: impl Write + Send, name: &str) -> Result<()> {
        self.table.fill(&mut PackedWriter::npy(out, name, self.rows))
    }

    /// Writes headerless records: `u32,u32,i64` for edges with an `i64` for each extra,
    /// and `u32,u32` for pairs.
    pub fn write_records(self, out: impl Write + Send, name: &str) -> Result<()> {
        self.table.fill(&mut PackedWriter::records(out, name))
    }
}

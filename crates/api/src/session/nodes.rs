//! Questions about all nodes.

use uptrail_compile::slices::Id;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::write::{Field, FieldType};
use uptrail_io::{Column, Error, ErrorKind, Result, Side};
use uptrail_reach::PathCount;
use uptrail_reach::slices::Found;

use super::indexed::{Indexed, Nodes};
use super::rows::NodeRows;
use super::sliced;
use super::state::Session;
use crate::direction::Direction;
use crate::seeds::Seeds;
use crate::table::{Table, count_cell, flag_cell, one_row, text_cell};
use crate::value::Value;

impl Session<'_> {
    /// Every `node` of the graph, ordered by name.
    pub fn nodes_table(&self) -> Table<'_> {
        Table::new(|sink| {
            let nodes = match &self.window {
                Some(window) => sliced::all_nodes(window.graph, self.means())?,
                None => NodeRows::of_nodes(self.outline, 0..self.outline.nodes() as NodeId),
            };
            nodes.write_names(self.setup.progress, sink)
        })
    }

    /// Each node reached from any of `seeds` with its best last value, or going backward, each
    /// node that reaches any of them with its best first value. Ordered by name.
    pub fn reach(
        &self,
        seeds: impl Into<Seeds>,
        direction: Direction,
    ) -> Result<Vec<(String, Value)>> {
        if let Some(sliced) = self.sliced() {
            let reached = sliced.reach(seeds.into(), direction.origin())?.into_named();
            let valued = |(node, found)| (node, sliced::value(&found, self.outline));
            return Ok(reached.map(valued).collect());
        }
        let this = self.indexed(Nodes::OfWindow)?;
        let reached = this.reached_nodes(seeds.into(), direction)?.into_named();
        Ok(reached.map(|(node, rank)| (node, Value::of_rank(this.graph, rank))).collect())
    }

    /// [`Self::reach`] as `node,value`.
    pub fn reach_table(&self, seeds: impl Into<Seeds>, direction: Direction) -> Table<'_> {
        let (seeds, outline, progress) = (seeds.into(), self.outline, self.setup.progress);
        let fields = vec![Field::new("value", outline.values().field_type())];
        Table::new(move |sink| {
            if let Some(sliced) = self.sliced() {
                let column = |rows: &[(Id, Found)]| {
                    vec![sliced::value_column(rows.iter().map(|row| &row.1), outline)]
                };
                let reached = sliced.reach(seeds, direction.origin())?;
                return reached.write(fields, column, progress, sink);
            }
            let this = self.indexed(Nodes::OfWindow)?;
            let values = this.graph.values();
            let column =
                |rows: &[(NodeId, Rank)]| vec![values.column(rows.iter().map(|row| Some(row.1)))];
            this.reached_nodes(seeds, direction)?.write(fields, column, progress, sink)
        })
    }

    /// How many (s, t), s ≠ t, have a path.
    pub fn count_pairs(&self) -> Result<u64> {
        let counts = match self.sliced_for_counts() {
            Some(sliced) => sliced.count_all()?,
            None => self.indexed(Nodes::OfWindow)?.counts(Side::Source)?,
        };
        Ok(counts.into_iter().map(u64::from).sum())
    }

    /// For every node, how many others it reaches (forward) or is reached by. Ordered by name.
    pub fn count_pairs_by(&self, direction: Direction) -> Result<Vec<(String, u32)>> {
        Ok(self.counts_by(direction)?.into_named().collect())
    }

    fn counts_by(&self, direction: Direction) -> Result<NodeRows<'_, u32>> {
        if let Some(sliced) = self.sliced_for_counts() {
            return sliced.count_by(direction.origin());
        }
        let this = self.indexed(Nodes::All)?;
        Ok(NodeRows::of_index(this.graph, (0..).zip(this.counts(direction.origin())?).collect()))
    }

    /// [`Self::count_pairs`] as `pairs`, or if counted `by` a direction, `node,pairs`.
    pub fn count_pairs_table(&self, by: Option<Direction>) -> Table<'_> {
        Table::new(move |sink| {
            let Some(by) = by else {
                return one_row(vec![count_cell("pairs", self.count_pairs()?)], sink);
            };
            let fields = vec![Field::integer("pairs")];
            let column = |rows: &[(u32, u32)]| {
                vec![Column::Integers(rows.iter().map(|row| row.1.into()).collect())]
            };
            self.counts_by(by)?.write(fields, column, self.setup.progress, sink)
        })
    }

    /// How many paths there are.
    pub fn count_paths(&self) -> Result<PathCount> {
        self.options.check_countable()?;
        let counted = self.indexed(Nodes::OfWindow)?.with_context(uptrail_reach::count_paths);
        counted.map_err(|error| match error.kind() {
            ErrorKind::Usage => Error::usage(format!("{error} (see --max-hops)")),
            _ => error,
        })
    }

    /// [`Self::count_paths`] as `paths,exact`.
    pub fn count_paths_table(&self) -> Table<'_> {
        Table::new(|sink| {
            let paths = self.count_paths()?;
            let exact = matches!(paths, PathCount::Exact(_));
            let (mut field, cell) = text_cell("paths", &paths.to_string());
            // In JSON an exact count is a number; an approximate one would overflow a reader's
            // float. In Parquet, which has no number that large, both are text.
            if exact {
                field = Field::new("paths", FieldType::Json);
            }
            one_row(vec![(field, cell), flag_cell("exact", exact)], sink)
        })
    }
}

impl<'a> Indexed<'a> {
    fn reached_nodes(&self, seeds: Seeds, direction: Direction) -> Result<NodeRows<'a, Rank>> {
        let side = direction.origin();
        let seeds = self.seed_nodes(seeds, side)?.into_iter().collect();
        let reached = self.with_context(|context| uptrail_reach::reach(context, &seeds, side))?;
        Ok(NodeRows::of_index(self.graph, reached))
    }

    fn counts(&self, side: Side) -> Result<Vec<u32>> {
        self.with_context(|context| uptrail_reach::count_pairs(context, side))
    }
}

//! Questions about all nodes.

use uptrail_compile::{NodeId, Rank};
use uptrail_io::write::{Field, FieldType};
use uptrail_io::{Column, Error, ErrorKind, Result, Side};
use uptrail_reach::PathCount;

use super::indexed::{Indexed, Nodes};
use super::sliced::{self, write_all_names};
use super::state::Session;
use crate::direction::Direction;
use crate::seeds::Seeds;
use crate::table::{Table, count_cell, flag_cell, one_row, text_cell};
use crate::value::Value;

impl Session<'_> {
    /// Every `node` of the graph, ordered by name.
    pub fn nodes_table(&self) -> Table<'_> {
        Table::new(|sink| {
            if let Some(window) = &self.window {
                return write_all_names(window.graph, self.means(), sink);
            }
            let this = self.indexed(Nodes::All)?;
            this.write_names(this.sorted_by_name(0..this.graph.nodes() as NodeId), sink)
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
            let reached = sliced.reach(seeds.into(), direction.origin())?;
            return Ok(reached
                .named()
                .zip(reached.rows.iter().map(|row| sliced::value(&row.1, self.outline)))
                .collect());
        }
        let this = self.indexed(Nodes::OfWindow)?;
        let named = |(node, rank)| (this.name_of(node), Value::of_rank(this.graph, rank));
        Ok(this.reached_nodes(seeds.into(), direction)?.into_iter().map(named).collect())
    }

    /// [`Self::reach`] as `node,value`.
    pub fn reach_table(&self, seeds: impl Into<Seeds>, direction: Direction) -> Table<'_> {
        let (seeds, fields) =
            (seeds.into(), vec![Field::new("value", self.outline.values().field_type())]);
        Table::new(move |sink| {
            if let Some(sliced) = self.sliced() {
                let reached = sliced.reach(seeds, direction.origin())?;
                let outline = self.outline;
                return reached.write(
                    fields,
                    |rows| vec![sliced::value_column(rows.iter().map(|it| &it.1), outline)],
                    sink,
                );
            }
            let this = self.indexed(Nodes::OfWindow)?;
            let (values, rows) = (this.graph.values(), this.reached_nodes(seeds, direction)?);
            let column =
                |rows: &[(NodeId, Rank)]| vec![values.column(rows.iter().map(|row| Some(row.1)))];
            this.write_nodes(&rows, fields, column, sink)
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
        if let Some(sliced) = self.sliced_for_counts() {
            let counts = sliced.count_by(direction.origin())?;
            return Ok(counts.named().zip(counts.rows.iter().map(|row| row.1)).collect());
        }
        let this = self.indexed(Nodes::All)?;
        let named = |(node, count)| (this.name_of(node), count);
        Ok(this.counts_by_name(direction)?.into_iter().map(named).collect())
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
            if let Some(sliced) = self.sliced_for_counts() {
                return sliced.count_by(by.origin())?.write(fields, column, sink);
            }
            let this = self.indexed(Nodes::All)?;
            this.write_nodes(&this.counts_by_name(by)?, fields, column, sink)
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

impl Indexed<'_> {
    fn reached_nodes(&self, seeds: Seeds, direction: Direction) -> Result<Vec<(NodeId, Rank)>> {
        let side = direction.origin();
        let seeds = self.seed_nodes(seeds, side)?.into_iter().collect();
        let reached = self.with_context(|context| uptrail_reach::reach(context, &seeds, side))?;
        Ok(self.by_name(reached))
    }

    fn counts(&self, side: Side) -> Result<Vec<u32>> {
        self.with_context(|context| uptrail_reach::count_pairs(context, side))
    }

    fn counts_by_name(&self, direction: Direction) -> Result<Vec<(NodeId, u32)>> {
        Ok(self.by_name((0..).zip(self.counts(direction.origin())?).collect()))
    }
}

//! Closeness and betweenness.

use rayon::prelude::*;
use uptrail_compile::NodeId;
use uptrail_io::value::{Bound, Hints, ValueType, float_key};
use uptrail_io::write::{Field, FieldType, TableSink};
use uptrail_io::{Column, Error, Result, Side, counted, quoted};
use uptrail_reach::{Closeness, Estimate, Sample};

use super::indexed::{Indexed, Nodes};
use super::rows::NodeRows;
use super::state::Session;
use crate::direction::Direction;
use crate::forecast::Forecast;
use crate::measures::{BetweennessOptions, Centrality, ClosenessOptions};
use crate::seeds::Between;
use crate::table::Table;
use crate::words::ClosenessMeasure;

type Rows<'a> = NodeRows<'a, Estimate>;

impl Session<'_> {
    /// For every node, the sum of 1/d over the others that it reaches, or that reach it. Ordered by
    /// name, unless only the highest are wanted.
    pub fn closeness(&self, closeness: &ClosenessOptions) -> Result<Vec<Centrality>> {
        self.indexed(Nodes::All)?.closeness_rows(closeness).map(named)
    }

    /// [`Self::closeness`] as `node,closeness`.
    pub fn closeness_table(&self, closeness: &ClosenessOptions) -> Table<'_> {
        let closeness = closeness.clone();
        Table::new(move |sink| {
            let this = self.indexed(Nodes::All)?;
            this.write_rows(&this.closeness_rows(&closeness)?, &["closeness"], sink)
        })
    }

    /// For every node, over the pairs of two other nodes `between` two sets, the sum of the shares of
    /// their paths of fewest hops that pass it. Ordered likewise.
    pub fn betweenness(
        &self,
        between: Between,
        how: BetweennessOptions,
    ) -> Result<Vec<Centrality>> {
        self.indexed(Nodes::All)?.betweenness_rows(between, how).map(named)
    }

    /// [`Self::betweenness`] as `node,betweenness`, and `standard_error` if that is wanted.
    pub fn betweenness_table(&self, between: Between, how: BetweennessOptions) -> Table<'_> {
        let names = &["betweenness", "standard_error"][..1 + usize::from(how.standard_errors)];
        Table::new(move |sink| {
            let this = self.indexed(Nodes::All)?;
            this.write_rows(&this.betweenness_rows(between, how)?, names, sink)
        })
    }
}

impl<'a> Indexed<'a> {
    fn closeness_rows(&self, closeness: &ClosenessOptions) -> Result<Rows<'a>> {
        closeness.check(self.options)?;
        let (kind, side) =
            (self.kind_of(closeness)?, closeness.by.unwrap_or(Direction::Forward).origin());
        let forecast = Forecast::new(self.setup.progress, "a narrower window would shorten that");
        let sums = self.with_context_under(&forecast, |context| {
            uptrail_reach::closeness(context, side, kind)
        })?;
        Ok(self.ranked(
            sums.into_iter().map(|value| Estimate { value, standard_error: 0.0 }),
            closeness.top,
        ))
    }

    /// The options in the engine's terms.
    fn kind_of(&self, closeness: &ClosenessOptions) -> Result<Closeness> {
        let (domain, hints) =
            (self.graph.values().domain(), &self.session.reading.hints(&self.setup.read)?);
        let read_unit = |text: &String| {
            let unit = domain.read_length(text.trim(), hints);
            let unit = unit.and_then(|it| {
                it.is_normal().then_some(it).ok_or("is no length; give one above zero")
            });
            unit.map_err(|why| Error::usage(format!("--unit {} {why}", quoted(text))))
        };
        let typed = closeness.unit.as_ref().filter(|_| self.graph.nodes() > 0);
        let unit = typed.map_or(Ok(domain.unit_length()), read_unit)?;
        Ok(match closeness.measure {
            ClosenessMeasure::Hops => Closeness::Hops,
            ClosenessMeasure::Span => Closeness::Span { unit },
            ClosenessMeasure::Arrival => Closeness::Arrival { unit, lead: self.lead(hints)? },
        })
    }

    /// The length from the bound at which the window starts to its first value, or 0 without one.
    fn lead(&self, hints: &Hints) -> Result<f64> {
        let values = self.graph.values();
        let mut ranks = self.question.window.start..self.question.window.end.min(values.count());
        let (bound, end, first) = match self.options.order.falls() {
            true => (&self.options.max_value, Bound::Max, ranks.next_back()),
            false => (&self.options.min_value, Bound::Min, ranks.next()),
        };
        let Some((text, first)) = bound.as_ref().zip(first) else { return Ok(0.0) };
        let lead = values.domain().length_from(text.trim(), end, values.key(first), hints);
        lead.map_err(|why| Error::usage(format!("the bound {} {why}", quoted(text))))
    }

    fn betweenness_rows(&self, between: Between, how: BetweennessOptions) -> Result<Rows<'a>> {
        how.check(self.options)?;
        let ends = self.nodes_between(between)?;
        let sample =
            how.sample.map(|size| Sample { sources: size as usize, seed: how.seed.unwrap_or(0) });
        let cure = match sample {
            Some(_) => "a smaller --sample would shorten that",
            None => "--sample 1000 would estimate it from that many sources",
        };
        let estimates =
            self.with_context_under(&Forecast::new(self.setup.progress, cure), |context| {
                uptrail_reach::betweenness(
                    context,
                    Side::BOTH.map(|side| ends[side].as_deref()),
                    sample,
                )
            })?;
        if let Some(sample) = sample {
            self.report_errors(&estimates, sample);
        }
        Ok(self.ranked(estimates.into_iter(), how.top))
    }

    fn report_errors(&self, estimates: &[Estimate], sample: Sample) {
        let highest = estimates.iter().max_by(|a, b| a.value.total_cmp(&b.value));
        let Some(&Estimate { value, standard_error }) = highest else { return };
        let largest = estimates.iter().map(|it| it.standard_error).fold(0.0, f64::max);
        let sources = counted(sample.sources as u64, "source");
        self.setup.progress.note(&match standard_error.is_nan() {
            true => format!("estimated from {sources}, which is too few for a standard error"),
            false => format!(
                "estimated from up to {sources}: the highest value, {value:.1}, has a standard error \
                 of {standard_error:.1}, and none has more than {largest:.1}; --standard-errors gives \
                 that of each node"
            ),
        });
    }

    /// The `top` ones of all nodes, or else all by name.
    fn ranked(&self, by_node: impl Iterator<Item = Estimate>, top: Option<u64>) -> Rows<'a> {
        let mut ranked = NodeRows::of_index(self.graph, (0..).zip(by_node).collect());
        if let Some(top) = top {
            ranked.rows.par_sort_by(|a, b| b.1.value.total_cmp(&a.1.value));
            ranked.rows.truncate(top as usize);
        }
        ranked
    }

    /// Under these `names`: the value, and then perhaps its error.
    fn write_rows(&self, rows: &Rows<'_>, names: &[&str], sink: &mut dyn TableSink) -> Result<()> {
        let fields =
            names.iter().map(|name| Field::new(name, FieldType::Value(ValueType::Float64)));
        let columns = |rows: &[(NodeId, Estimate)]| {
            let cells = |nth: usize| {
                rows.iter().map(move |(_, it)| float_key([it.value, it.standard_error][nth]))
            };
            (0..names.len())
                .map(|nth| Column::Values(ValueType::Float64, cells(nth).collect()))
                .collect()
        };
        rows.write(fields.collect(), columns, self.setup.progress, sink)
    }
}

fn named(rows: Rows<'_>) -> Vec<Centrality> {
    let of_row =
        |(node, Estimate { value, standard_error })| Centrality { node, value, standard_error };
    rows.into_named().map(of_row).collect()
}

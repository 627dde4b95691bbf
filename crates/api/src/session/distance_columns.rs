//! Distances as the columns of a table, and as typed values.

use uptrail_compile::{LeveledGraph, Values};
use uptrail_io::Column;
use uptrail_io::value::{Gap, Key, MISSING, ValueType};
use uptrail_io::write::{Field, FieldType};

use crate::measures::Distance;
use crate::value::Value;
use crate::words::Measure;

/// Some measures on one graph.
pub(super) struct DistanceColumns<'a> {
    graph: &'a LeveledGraph,
    values: Values<'a>,
    measures: Vec<Measure>,
    /// Absent if spans can be too long for any, and are text.
    span_type: Option<ValueType>,
}

impl<'a> DistanceColumns<'a> {
    pub fn new(graph: &'a LeveledGraph, measures: Vec<Measure>) -> Self {
        let (values, domain) = (graph.values(), graph.values().domain());
        let widest = values.extremes().map_or(Gap::ZERO, |[low, high]| domain.distance(low, high));
        Self { graph, values, measures, span_type: domain.distance_type(widest) }
    }

    pub fn for_engine(&self) -> Vec<uptrail_reach::Measure> {
        self.measures.iter().map(|measure| measure.for_engine()).collect()
    }

    pub fn fields(&self) -> Vec<Field> {
        let field = |measure: &Measure| match measure {
            Measure::Hops => Field::integer("hops"),
            Measure::Earliest => Field::new("earliest", self.values.field_type()),
            Measure::LatestStart => Field::new("latest_start", self.values.field_type()),
            Measure::Span => {
                Field::new("span", self.span_type.map_or(FieldType::Text, FieldType::Value))
            }
        };
        self.measures.iter().map(field).collect()
    }

    pub fn columns(&self, distances: &[uptrail_reach::Distance]) -> impl Iterator<Item = Column> {
        let rows = || distances.iter();
        self.measures.iter().map(move |measure| match measure {
            Measure::Hops => {
                let keys = rows().map(|row| row.hops.map_or(MISSING, Key::from));
                Column::Values(ValueType::Integer, keys.collect())
            }
            Measure::Earliest => self.values.column(rows().map(|row| row.earliest)),
            Measure::LatestStart => self.values.column(rows().map(|row| row.latest_start)),
            Measure::Span => {
                self.values.domain().distance_column(self.span_type, rows().map(|row| row.span))
            }
        })
    }

    /// `None` if there is no path.
    pub fn typed(&self, distance: uptrail_reach::Distance) -> Option<Distance> {
        let uptrail_reach::Distance { hops, earliest, latest_start, span } = distance;
        let value = |rank| Value::of_rank(self.graph, rank);
        let length = |gap: Gap| match self.span_type {
            Some(of_type) => Value::of_key(of_type.into(), gap.key()),
            None if !self.values.value_type.is_number() => Value::Duration { nanos: gap.key() },
            None => Value::BigInteger(self.values.domain().show_distance(gap)),
        };
        let (earliest, latest_start) = (earliest.map(value), latest_start.map(value));
        Some(Distance { hops, earliest, latest_start, span: span.map(length) })
            .filter(|it| *it != Distance::default())
    }
}

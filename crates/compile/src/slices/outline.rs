//! The manifest as a tiny graph, with two loops for each slice: one that has its lowest keys, and one
//! that has its highest.
//!
//! It has the types, the extremes and the reading of the whole graph. So options and added files are
//! read against it as they would be against one index, and no slice need be opened for that.

use std::ops::Range;

use uptrail_io::Column;
use uptrail_io::edges::{Compiled, Conventions, MAX_EDGES, Payload};
use uptrail_io::value::{Big, Key, Scale, ValueType};

use super::manifest::{Kind, Manifest, Summary};

pub(super) struct Outline {
    name: String,
    kind: Kind,
    payload: Payload,
    /// The keys of each of the payload's columns.
    columns: Vec<Vec<Key>>,
    rows: Vec<u32>,
}

/// The scale of a measure, and the keys of some columns in it.
fn read_keys<const N: usize>(
    value_type: ValueType,
    columns: [Vec<&String>; N],
) -> Option<(Scale, [Vec<Key>; N])> {
    let mut scale = Scale::from(value_type);
    if value_type == ValueType::BigInteger {
        let all = columns.iter().flatten().map(|text| Big::parse(text));
        scale.big_values = all.collect::<Option<_>>()?;
        scale.big_values.sort_unstable();
        scale.big_values.dedup();
    }
    let key = |text: &&String| match value_type {
        ValueType::BigInteger => {
            Some(scale.big_values.binary_search(&Big::parse(text)?).ok()? as Key)
        }
        _ => text.parse().ok(),
    };
    let keys = columns.iter().map(|texts| texts.iter().map(key).collect());
    let keys = keys.collect::<Option<Vec<Vec<Key>>>>()?.try_into().ok()?;
    Some((scale, keys))
}

/// One column: what each slice has for its `two` loops.
fn texts<'a>(
    slices: &'a [Summary],
    two: impl Fn(&'a Summary) -> [Option<&'a String>; 2],
) -> Option<Vec<&'a String>> {
    slices.iter().flat_map(two).collect()
}

impl Outline {
    /// Unless the `manifest` contradicts itself. Messages call the graph `name`.
    pub fn new(Manifest { kind, slices, .. }: &Manifest, name: String) -> Option<Self> {
        let mut types = kind.types();
        let amount_type = if kind.amounts { Some(types.pop()?) } else { None };
        let (mut parts, mut columns, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        for (part, value_type) in types.into_iter().enumerate() {
            let of_values = texts(slices, |it| [it.first.get(part), it.last.get(part)])?;
            let of_ends = texts(slices, |it| [it.first.get(part), it.last_end.get(part)])?;
            let (scale, [value_keys, end_keys]) = read_keys(value_type, [of_values, of_ends])?;
            parts.push(scale);
            columns.push(value_keys);
            ends.extend(kind.ends.then_some(end_keys));
        }
        columns.extend(ends);
        let mut amount = None;
        if let Some(value_type) = amount_type {
            let extremes = texts(slices, |it| [0, 1].map(|nth| Some(&it.amounts.as_ref()?[nth])))?;
            let (scale, [keys]) = read_keys(value_type, [extremes])?;
            amount = Some(scale);
            columns.push(keys);
        }
        columns.extend(kind.labels.then(|| vec![0; 2 * slices.len()]));

        let is_empty = parts.is_empty();
        let payload = Payload { parts, has_ends: kind.ends, amount, has_labels: kind.labels };
        let rows = slices.iter().flat_map(|it| [it.highest_row; 2]).collect();
        let outline = Self { name, kind: kind.clone(), payload, columns, rows };
        let are_plausible = slices.iter().all(|it| it.edges <= MAX_EDGES && it.bytes < 1 << 40);
        (!is_empty && are_plausible && outline.is_in_order()).then_some(outline)
    }

    /// For each slice, the keys of its first value and of its last, in their first part.
    pub fn ranges(&self) -> &[[Key; 2]] {
        self.columns[0].as_chunks().0
    }

    fn is_in_order(&self) -> bool {
        let ranges = self.ranges();
        let ends_follow = self.payload.end_columns().is_empty()
            || (0..self.rows.len()).all(|edge| {
                let keys = |columns: Range<usize>| columns.map(move |it| self.columns[it][edge]);
                keys(self.payload.value_columns()).le(keys(self.payload.end_columns()))
            });
        ends_follow
            && ranges.iter().all(|[first, last]| first <= last)
            && ranges.is_sorted_by(|[_, last], [next, _]| last < next)
    }
}

impl Compiled for Outline {
    fn name(&self) -> &str {
        &self.name
    }

    fn bytes(&self) -> u64 {
        0
    }

    fn conventions(&self) -> Conventions {
        self.kind.conventions()
    }

    fn nodes(&self) -> usize {
        1
    }

    fn names(&self, nodes: Range<usize>) -> Column {
        Column::Integers(vec![0; nodes.len()])
    }

    fn labels(&self) -> usize {
        self.kind.labels.into()
    }

    fn label_texts(&self, places: Range<usize>) -> Column {
        self.names(places)
    }

    fn edges(&self) -> usize {
        self.rows.len()
    }

    fn ends(&self, edges: Range<usize>) -> Vec<[u32; 2]> {
        vec![[0; 2]; edges.len()]
    }

    fn rows(&self, edges: Range<usize>) -> Vec<u32> {
        self.rows[edges].to_vec()
    }

    fn payload(&self) -> Payload {
        self.payload.clone()
    }

    fn keys(&self, column: usize, edges: Range<usize>) -> Vec<Key> {
        self.columns[column][edges].to_vec()
    }
}

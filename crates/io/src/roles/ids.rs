//! The columns that name a node, and how their cells become ids.

use crate::formats::{Outline, Picked, Rows, Selection, Use};
use crate::value::{Column, MISSING, Texts, ValueType, key_float};

/// The columns of one end. Several are joined by `:`.
pub(crate) struct IdColumns(Vec<Picked>);

impl IdColumns {
    /// Picks these `columns` of the table, of which there is at least one.
    pub fn pick(columns: &[usize], outline: &Outline, selection: &mut Selection) -> Self {
        Self(
            columns
                .iter()
                .map(|&column| selection.pick(column, outline.label(column), Use::Id))
                .collect(),
        )
    }

    /// Picks the source's columns and the target's.
    pub fn pick_ends(
        ends: &[Vec<usize>; 2],
        outline: &Outline,
        selection: &mut Selection,
    ) -> [Self; 2] {
        let [source, target] = ends.each_ref().map(|end| Self::pick(end, outline, selection));
        source.0.iter().zip(&target.0).for_each(|(a, b)| selection.pair(a, b));
        [source, target]
    }

    /// How a message names them.
    pub fn label(&self) -> String {
        self.0.iter().map(|part| part.label.as_str()).collect::<Vec<_>>().join(" + ")
    }

    /// Drops, without blame, the rows whose id is empty or marked as `missing`.
    pub fn drop_missing(&self, rows: &mut Rows, missing: &[String]) {
        let mut scratch = Vec::new();
        for part in &self.0 {
            rows[part].blank(missing);
            let keep: Vec<bool> =
                (0..rows.len()).map(|row| !rows[part].text(row, &mut scratch).is_empty()).collect();
            rows.retain(&keep);
        }
    }

    /// Drops, as bad, the rows whose id is empty or marked as `missing`.
    pub fn check(&self, rows: &mut Rows, missing: &[String]) {
        for part in &self.0 {
            rows[part].blank(missing);
            match rows[part] {
                Column::Integers(_) => {}
                Column::Values(ValueType::Float32, _) => {
                    make_integers(rows, part, f32::MANTISSA_DIGITS)
                }
                Column::Values(ValueType::Float64, _) => {
                    make_integers(rows, part, f64::MANTISSA_DIGITS)
                }
                Column::Values(ValueType::Decimal { scale: 1.. }, _) => {
                    drop_zero_fractions(&mut rows[part]);
                    reject_empty(rows, part);
                }
                _ => reject_empty(rows, part),
            }
        }
    }

    /// Moves the ids out of rows that have been checked.
    pub fn take(&self, rows: &mut Rows) -> Column {
        if let [only] = &self.0[..] {
            return rows.take(only);
        }
        let mut joined = Texts::default();
        for row in 0..rows.len() {
            joined.push_with(|out| {
                for part in &self.0 {
                    rows[part].write(row, out);
                    out.push(b':');
                }
                out.pop();
            });
        }
        Column::Texts(joined)
    }
}

/// Databases export an integer key as a decimal: `7.000000000` is the id `7`.
fn drop_zero_fractions(column: &mut Column) {
    let whole = |text: &'_ [u8]| {
        let point = text.iter().position(|&byte| byte == b'.');
        point
            .filter(|&point| text[point + 1..].iter().all(|&byte| byte == b'0'))
            .unwrap_or(text.len())
    };
    *column = Column::Texts(column.to_texts().iter().map(|text| &text[..whole(text)]).collect());
}

fn reject_empty(rows: &mut Rows, column: &Picked) {
    let mut scratch = Vec::new();
    rows.reject(column, |rows, row| match rows[column].text(row, &mut scratch) {
        [] => Err("is empty"),
        _ => Ok(()),
    });
}

/// A float is an id only if it is surely the integer that was meant: whole, and within its `bits`.
fn make_integers(rows: &mut Rows, column: &Picked, bits: u32) {
    let exact_below = (1_u64 << bits) as f64;
    let float = |rows: &Rows, row: usize| match &rows[column] {
        Column::Values(_, keys) if keys[row] != MISSING => key_float(keys[row]),
        _ => f64::NAN,
    };
    rows.reject(column, |rows, row| match float(rows, row) {
        id if id.fract() == 0.0 && id.abs() < exact_below => Ok(()),
        _ => Err("is a float that names no exact integer, so it cannot be an id"),
    });
    let ids = (0..rows.len()).map(|row| float(rows, row) as i64).collect();
    rows[column] = Column::Integers(ids);
}

//! The columns that name a node or a label, and how their cells become ids.

use crate::formats::{Outline, Picked, Rows, Selection, Use};
use crate::value::{Column, MISSING, Texts, ValueType, key_float};

/// The columns of one end, or of the label. Several are joined by `:`.
pub(crate) struct IdColumns(Vec<Picked>);

impl IdColumns {
    /// Picks these `columns` of the table, of which there is at least one.
    pub fn pick(columns: &[usize], outline: &Outline, selection: &mut Selection) -> Self {
        Self::pick_for(Use::Id, columns, outline, selection)
    }

    /// Picks the source's columns and the target's. An end of one column is `used_as` that.
    pub fn pick_ends(
        ends: &[Vec<usize>; 2],
        used_as: Use,
        outline: &Outline,
        selection: &mut Selection,
    ) -> [Self; 2] {
        let [source, target] = ends.each_ref().map(|end| {
            Self::pick_for(if end.len() == 1 { used_as } else { Use::Id }, end, outline, selection)
        });
        source.0.iter().zip(&target.0).for_each(|(a, b)| selection.pair(a, b));
        [source, target]
    }

    fn pick_for(
        used_as: Use,
        columns: &[usize],
        outline: &Outline,
        selection: &mut Selection,
    ) -> Self {
        Self(columns.iter().map(|&it| selection.pick(it, outline.label(it), used_as)).collect())
    }

    /// Its first column.
    pub fn first(&self) -> &Picked {
        &self.0[0]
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
            if let Column::Lists(_) = rows[part] {
                check_members(rows, part, missing);
                continue;
            }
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

    /// Moves the cells out of `rows` as labels. They are spelled as ids are, but none is bad, and a
    /// `missing` one is empty.
    pub fn take_as_labels(&self, rows: &mut Rows, missing: &[String]) -> Column {
        for part in &self.0 {
            rows[part].blank(missing);
            if matches!(rows[part], Column::Values(value_type, _) if value_type.is_number()) {
                drop_zero_fractions(&mut rows[part]);
            }
        }
        self.take(rows)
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

/// Drops, as bad, the rows whose list has a member that is no id.
fn check_members(rows: &mut Rows, part: &Picked, missing: &[String]) {
    let Column::Lists(lists) = &rows[part] else { return };
    let only = IdColumns(vec![Picked::only(&part.label)]);
    let checked = |items: Column, start| {
        let len = items.len();
        let mut members = Rows::of(vec![items], len, start);
        only.check(&mut members, missing);
        members
    };
    let mut is_good = vec![false; lists.items.len()];
    let good = checked(lists.items.clone(), rows.start.clone());
    (0..good.len()).for_each(|member| is_good[good.rows.get(member) as usize] = true);
    rows.reject(part, |rows, row| match &rows[part] {
        Column::Lists(lists) if is_good[lists.range(row)].contains(&false) => {
            Err("is no list of ids: a member is missing, or is neither text nor a whole number")
        }
        _ => Ok(()),
    });
    let start = rows.start.clone();
    if let Column::Lists(lists) = &mut rows[part] {
        lists.items = only.take(&mut checked(std::mem::take(&mut lists.items), start));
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

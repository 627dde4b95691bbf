//! A bank statement, whose rows say which way the money went.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::formats::{Outline, Picked, Remarks, Rows, Selection, Use};
use crate::value::{Column, sign_of};

/// With the codes of ISO 20022, and those of German and Dutch banks.
#[rustfmt::skip]
const DEBITS: &[&str] = &[
    "debit", "dr", "d", "db", "dbit", "out", "outgoing", "outflow", "outbound", "withdrawal",
    "sent", "-", "s", "soll", "af",
];
#[rustfmt::skip]
const CREDITS: &[&str] = &[
    "credit", "cr", "c", "crdt", "in", "incoming", "inflow", "inbound", "deposit", "received", "+",
    "h", "haben", "bij",
];

/// The columns that say whether a row is a credit: an edge from its target to its source.
pub(super) enum Statement {
    Direction(Picked),
    /// The column of debits gets the amounts of both.
    Split {
        debit: Picked,
        credit: Picked,
        remarks: Arc<Remarks>,
    },
}

impl Statement {
    /// Of one of the outline's `columns`, or two.
    pub fn pick(columns: &[usize], outline: &Outline, selection: &mut Selection) -> Option<Self> {
        match *columns {
            [column] => {
                Some(Self::Direction(selection.pick(column, outline.label(column), Use::Text)))
            }
            [debit, credit] => {
                let label = format!("{} or {}", outline.label(debit), outline.label(credit));
                let [debit, credit] =
                    [debit, credit].map(|it| selection.pick(it, label.clone(), Use::Value));
                Some(Self::Split { debit, credit, remarks: outline.remarks.clone() })
            }
            _ => None,
        }
    }

    /// The column that holds the amounts once the rows have been checked, if it makes one.
    pub fn amounts(&self) -> Option<&Picked> {
        match self {
            Self::Direction(_) => None,
            Self::Split { debit, .. } => Some(debit),
        }
    }

    /// Drops, as bad, the rows that go neither way or both.
    pub fn check(&self, rows: &mut Rows, missing: &[String]) {
        let mut scratch = Vec::new();
        match self {
            Self::Direction(column) => rows.reject(column, |rows, row| {
                let why = "says no direction, as a number other than zero or a word such as debit, \
                           DR, out, credit, CR or in does";
                is_credit(rows[column].text(row, &mut scratch)).map(drop).ok_or(why)
            }),
            Self::Split { debit, credit, remarks } => {
                [debit, credit].into_iter().for_each(|column| rows[column].blank(missing));
                rows.reject(debit, |rows, row| {
                    match [debit, credit].map(|it| is_filled(rows[it].text(row, &mut scratch))) {
                        [true, true] => Err("is a debit in a row that also has a credit"),
                        [false, false] => Err("is no debit, and the row has no credit either"),
                        _ => Ok(()),
                    }
                });
                let is_negative =
                    |row| sign_of(rows[credit].text(row, &mut scratch)) == Some(Ordering::Less);
                if (0..rows.len()).any(is_negative) {
                    remarks.warn("some credits are negative, and count as paid in; if they are reversals, make debits of them");
                }
                rows[debit] = rows[debit].with_cells_of(&rows[credit], &self.credits(rows));
            }
        }
    }

    /// Which of the checked `rows` are credits.
    pub fn credits(&self, rows: &Rows) -> Vec<bool> {
        let (column, test): (&Column, fn(&[u8]) -> bool) = match self {
            Self::Direction(column) => (&rows[column], |cell| is_credit(cell) == Some(true)),
            Self::Split { credit, .. } => (&rows[credit], is_filled),
        };
        let mut scratch = Vec::new();
        (0..rows.len()).map(|row| test(column.text(row, &mut scratch))).collect()
    }
}

fn is_credit(cell: &[u8]) -> Option<bool> {
    let word = cell.strip_suffix(b".").unwrap_or(cell);
    let is_among = |words: &[&str]| words.iter().any(|it| word.eq_ignore_ascii_case(it.as_bytes()));
    match sign_of(cell) {
        Some(sign) => sign.is_ne().then_some(sign.is_gt()),
        None if is_among(CREDITS) => Some(true),
        None => is_among(DEBITS).then_some(false),
    }
}

/// Banks leave the other column empty, or put a zero or a dash there.
fn is_filled(cell: &[u8]) -> bool {
    !matches!(cell, b"" | b"-") && sign_of(cell) != Some(Ordering::Equal)
}

//! The cells of a workbook, spelled so that their types leave no doubt.

use std::borrow::Cow;

use calamine::{DataRef, ExcelDateTime};

use crate::formats::selection::Use;
use crate::value::{DAY, Key, ValueType, without_point};

/// Excel keeps fifteen digits of a number, and makes zeros of the others.
const EXACT_BELOW: f64 = 1e15;
const MILLISECOND: Key = 1_000_000;

/// The text of a cell, or why it has none that is fit for its use.
pub(super) fn spell<'a>(cell: &'a DataRef<'_>, used_as: Use) -> Result<Cow<'a, str>, &'static str> {
    Ok(match cell {
        DataRef::Empty => "".into(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.into()
        }
        DataRef::Bool(flag) => flag.to_string().into(),
        DataRef::Int(number) => number.to_string().into(),
        DataRef::Float(number) => spell_number(*number, used_as)?.into(),
        DataRef::DateTime(time) => spell_time(time).into(),
        DataRef::Error(error) if used_as == Use::Text => error.to_string().into(),
        DataRef::Error(_) => return Err("is a formula's error"),
    })
}

fn spell_number(number: f64, used_as: Use) -> Result<String, &'static str> {
    let is_moderate = number == 0.0 || (1e-9..1e21).contains(&number.abs());
    let text = if is_moderate { (number + 0.0).to_string() } else { format!("{number:e}") };
    match used_as {
        Use::Value => Ok(without_point(&text).unwrap_or(text)),
        Use::Id | Use::Ids if number.abs() >= EXACT_BELOW => Err(
            "is a number of more than 15 digits, which a workbook rounds, so it cannot be an id",
        ),
        _ => Ok(text),
    }
}

/// A workbook counts days, to the millisecond. Before its first day, they are a time of day.
fn spell_time(time: &ExcelDateTime) -> String {
    let nanos = (time.as_f64() * 86_400_000.0).round() as i64 as Key * MILLISECOND;
    if time.is_duration() || nanos < DAY {
        return ValueType::Duration.show(nanos);
    }
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    match (hour, minute, second, milli) {
        (0, 0, 0, 0) => date,
        (.., 0) => format!("{date}T{hour:02}:{minute:02}:{second:02}"),
        _ => format!("{date}T{hour:02}:{minute:02}:{second:02}.{milli:03}"),
    }
}

//! Arrow's calendar intervals: months, days and a time.

use arrow_array::Array;
use arrow_array::cast::AsArray;
use arrow_array::types::{IntervalDayTimeType, IntervalMonthDayNanoType, IntervalYearMonthType};
use arrow_schema::{DataType, IntervalUnit};

use super::column::Column;
use super::key::{DAY, Key, MISSING, ValueType};

struct Interval {
    months: i32,
    days: i32,
    nanos: i64,
}

fn intervals(array: &dyn Array) -> Option<Vec<Option<Interval>>> {
    let DataType::Interval(unit) = array.data_type() else { return None };
    let cell = |row: usize| match unit {
        IntervalUnit::YearMonth => {
            let months = array.as_primitive::<IntervalYearMonthType>().value(row);
            Interval { months, days: 0, nanos: 0 }
        }
        IntervalUnit::DayTime => {
            let cell = array.as_primitive::<IntervalDayTimeType>().value(row);
            Interval { months: 0, days: cell.days, nanos: i64::from(cell.milliseconds) * 1_000_000 }
        }
        IntervalUnit::MonthDayNano => {
            let cell = array.as_primitive::<IntervalMonthDayNanoType>().value(row);
            Interval { months: cell.months, days: cell.days, nanos: cell.nanoseconds }
        }
    };
    Some((0..array.len()).map(|row| array.is_valid(row).then(|| cell(row))).collect())
}

/// The cells in ISO 8601. `None` for any other array.
pub(super) fn spelled(array: &dyn Array) -> Option<Column> {
    let spell = |Interval { months, days, nanos }| {
        format!("P{months}M{days}DT{}S", ValueType::Decimal { scale: 9 }.show(nanos.into()))
    };
    let cells = intervals(array)?.into_iter().map(|cell| cell.map(spell).unwrap_or_default());
    Some(Column::Texts(cells.collect()))
}

/// The cells as durations. A month has no fixed length, so beside one they stay text, and its row
/// will be found bad.
pub(crate) fn interval_lengths(array: &dyn Array) -> Option<Column> {
    let cells = intervals(array)?;
    if cells.iter().flatten().any(|cell| cell.months != 0) {
        return spelled(array);
    }
    let nanos = |cell: Interval| Key::from(cell.days) * DAY + Key::from(cell.nanos);
    let keys = cells.into_iter().map(|cell| cell.map_or(MISSING, nanos));
    Some(Column::Values(ValueType::Duration, keys.collect()))
}

//! Dates, times of day and durations in columns of their own.

use crate::{Folder, field};

/// The value and the end of the edge from a to b, whose further cells are `cells`.
fn span_of(cells: &str, flags: &str) -> String {
    let folder = Folder::new();
    folder.write("e.csv", format!("a,b,{cells}\n"));
    let ran = folder.run(&format!(
        "uptrail list e.csv --source 1 --target 2 --no-header {flags} --format jsonl --quiet"
    ));
    assert!(ran.status == Some(0) && ran.err.is_empty(), "{ran:?}");
    let list = |name: &str| Some(ran.out.split_once(name)?.1.split_once(']')?.0.replace('"', ""));
    [list("\"values\":["), list("\"ends\":[")].into_iter().flatten().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_timestamp_at_midnight_is_a_date_in_any_zone() {
    assert!(!field().reaches("zoned-date.csv --value day --value clock --max-gap 1h", ["a", "c"]));
    let flags = "--value 3 --value 4";
    assert_eq!(span_of("2024-03-01T00:00:00Z,09:30", flags), "2024-03-01T09:30:00Z");
    assert_eq!(span_of("2024-03-01T00:00:00+01:00,09:30", flags), "2024-03-01T08:30:00Z");
    let folder = Folder::new();
    folder.write("e.csv", "from,to,day,clock\na,b,2024-02-29T23:00:00Z,09:30\n");
    folder.warns("uptrail info e.csv --value day --value clock", &["\"clock\"", "ties"]);
}

#[test]
fn a_duration_orders_ties_unless_it_is_a_time_of_day() {
    assert!(field().reaches("duration-ties.csv --value day --value wait", ["a", "c"]));
    for (cell, expected) in [
        ("1h", "2024-03-01:01:00:00"),
        ("3 days 00:00:00", "2024-03-01:72:00:00"),
        ("0 days 09:30:00", "2024-03-01T09:30:00"),
        ("25:30:00", "2024-03-02T01:30:00"),
    ] {
        assert_eq!(span_of(&format!("2024-03-01,{cell}"), "--value 3 --value 4"), expected);
    }
    let folder = Folder::new();
    folder.write("e.csv", "from,to,day,departs\na,b,2024-03-01,1 days 01:30:00\n");
    folder.warns("uptrail info e.csv --value day --value departs", &["\"departs\"", "ties"]);
}

#[test]
fn an_end_takes_the_date_or_the_clock_that_it_lacks() {
    let folder = field();
    let lasting = "end-date.csv --value day --value departs --end-value lastday";
    assert!(!folder.reaches(lasting, ["a", "c"]));
    assert!(folder.reaches("end-clock.csv --value departs --end-value arrives", ["a", "b"]));
    for (cells, flags, end) in [
        ("2024-03-01 09:00,10:30", "--value 3 --end-value 4", "2024-03-01T10:30:00"),
        ("2024-03-01,09:00,10:30", "--value 3 --value 4 --end-value 5", "2024-03-01T10:30:00"),
        ("2024-03-01,09:00,2024-03-02", "--value 3 --value 4 --end-value 5", "2024-03-02T09:00:00"),
        (
            "2024-03-01,09:00,2024-03-02,08:00",
            "--value 3 --value 4 --end-value 5 --end-value 6",
            "2024-03-02T08:00:00",
        ),
    ] {
        assert_eq!(span_of(cells, flags), format!("2024-03-01T09:00:00 {end}"));
    }
    folder.write("e.csv", "from,to,departs,arrives\na,b,2024-03-01 09:00+02:00,10:30\n");
    folder.fails(
        "uptrail info e.csv --value departs --end-value arrives",
        1,
        &["write both alike"],
    );
}

#[test]
fn an_end_past_the_largest_value_is_a_bad_row() {
    let folder = field();
    folder.write("wide.csv", format!("source,target,time,d\na,b,1,{}\n", "9".repeat(38)));
    for file in ["huge-duration.csv", "wide.csv"] {
        let info = format!("uptrail info {file} --value time --duration d");
        folder.fails(&info, 1, &["line 2", "too large"]);
        folder.ok(&format!("echo b,c,2,3 >> {file}"));
        assert!(
            folder.warns(&format!("{info} --skip-bad-rows"), &["1 bad row"]).contains("edges: 1")
        );
    }
}

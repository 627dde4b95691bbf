//! No part of a value is dropped, and every usual kind can be one.

use crate::{Folder, field};

/// How two values, written in rising order, come back.
fn read_back(values: [&str; 2], flags: &str) -> String {
    let folder = Folder::new();
    folder.write("e.tsv", format!("from\tto\tvalue\na\tb\t{}\nb\tc\t{}\n", values[0], values[1]));
    let reached = folder.ok(&format!("uptrail reach e.tsv --from a {flags}"));
    reached.lines().skip(1).map(|line| &line[2..]).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_values_of_the_field_are_read_whole() {
    let folder = field();
    for graph in [
        "clock.csv",
        "uint256.csv",
        "mixed-parts",
        "digit-dates.csv --date-format day-first",
        "two-digit-years.csv --date-format day-first",
        "two-digit-years.csv --date-format %d/%m/%y",
        "epoch-fractions.csv --date-format %s.%f",
        "zone-names.csv --date-format '%F %R %Q'",
        "offsets.csv --date-format '%y-%m-%d %H:%M%z'",
        "unix-times.csv --date-format %s --max-gap 36h",
    ] {
        assert!(folder.reaches(graph, ["a", "c"]), "{graph}");
    }
    folder.fails("uptrail info two-digit-years.csv --date-format %d/%m/%Y", 1, &["line 2", "%y"]);
    folder.fails(
        "uptrail count pairs unix-times.csv --max-gap 36h",
        2,
        &["--date-format %s", "unix-ms"],
    );
    folder.warns("uptrail info unix-times.csv --date-format day-first", &["--date-format"]);
    folder.warns("uptrail info clock.csv --decimal-comma", &["--decimal-comma"]);
}

#[test]
fn patterns_do_what_strptime_does() {
    for (format, values, expected) in [
        ("unix-ms", ["1500", "1500.25"], "1970-01-01T00:00:01.5Z 1970-01-01T00:00:01.50025Z"),
        ("unix-us", ["-1", "1"], "1969-12-31T23:59:59.999999Z 1970-01-01T00:00:00.000001Z"),
        ("unix-ns", ["1", "2"], "1970-01-01T00:00:00.000000001Z 1970-01-01T00:00:00.000000002Z"),
        ("@%s.%f", ["@1.25", "@1.5"], "1970-01-01T00:00:01.25Z 1970-01-01T00:00:01.5Z"),
        ("%Y-%m", ["2024-03", "2024-04"], "2024-03-01 2024-04-01"),
        ("%Y %j", ["2024 060", "2024 061"], "2024-02-29 2024-03-01"),
        ("%F %H", ["2024-03-01 09", "2024-03-01 10"], "2024-03-01T09:00:00 2024-03-01T10:00:00"),
        (
            "%F %R%z",
            ["2024-03-01 10:00+0200", "2024-03-01 09:00Z"],
            "2024-03-01T08:00:00Z 2024-03-01T09:00:00Z",
        ),
        (
            "%F %I%p",
            ["2024-03-01 12AM", "2024-03-01 01PM"],
            "2024-03-01T00:00:00 2024-03-01T13:00:00",
        ),
        ("%H%M", ["0915", "2300"], "09:15:00 23:00:00"),
        ("month-first", ["1312024", "12012024"], "2024-01-31 2024-12-01"),
    ] {
        assert_eq!(read_back(values, &format!("--date-format '{format}'")), expected);
    }
    let folder = Folder::new();
    for (format, value, reason) in [
        ("%F %R %Q", "2024-10-27 02:30 Europe/Paris", "ambiguous"),
        ("%F %R %Q", "2024-10-27 02:30 Europe/Nowhere", "Europe/Nowhere"),
        ("%F", "2024-02-30", "day"),
        ("%s", "1700000000000", "unix-ms"),
    ] {
        folder.write("e.csv", format!("from,to,value\na,b,{value}\n"));
        let ran = folder.run(&format!("uptrail info e.csv --date-format '{format}'"));
        assert!(ran.err.split_once("--date-format (").unwrap().1.contains(reason), "{ran:?}");
    }
}

#[test]
fn times_of_day_and_durations_are_values() {
    for (values, flags, expected) in [
        (["9:15", "27:40:30.5"], "", "09:15:00 27:40:30.5"),
        (["12:05 AM", "1:00 PM"], "--max-gap 12h55m --min-value 00:05", "00:05:00 13:00:00"),
        (["12:05 AM", "1:00 PM"], "--max-gap 12:54", "00:05:00"),
        (["-1h30m", "PT2M"], "", "-01:30:00 00:02:00"),
        (["-1 days +23:00:00", "2 days, 0:00:01"], "--max-value 3d", "-01:00:00 48:00:01"),
    ] {
        assert_eq!(read_back(values, flags), expected);
    }
}

#[test]
fn integers_of_78_digits_compare_exactly() {
    let [low, high] = ["8", "9"].map(|last| "9".repeat(77) + last);
    let both = format!("{low} {high}");
    for (flags, expected) in [
        (String::new(), &both),
        ("--max-gap 1 --min-value 9.5e77 --max-value 1e99".into(), &both),
        (format!("--min-value {low} --max-value {high}"), &both),
        (format!("--max-value {low}"), &low),
        ("--max-gap 0.9".into(), &low),
        (format!("--min-value {high}"), &String::new()),
    ] {
        assert_eq!(&read_back([&low, &high], &flags), expected, "{flags}");
    }
    let negative = format!("-{low}");
    assert_eq!(read_back([&negative, "1"], &format!("--max-gap {high}")), format!("{negative} 1"));
    assert_eq!(read_back([&negative, "2"], &format!("--max-gap {high}")), negative);

    let folder = Folder::new();
    folder.write("e.csv", format!("a,b,5\nb,c,{high}\n"));
    folder.write("p.csv", format!("source,target,max_value\na,c,{low}\na,c,{high}\n"));
    folder.ok(
        "uptrail compile e.csv -o g.upt && uptrail verify g.upt && uptrail export g.upt -o out",
    );
    let answers = folder.ok("uptrail query g.upt p.csv --path --format jsonl");
    assert!(
        answers.contains("false") && answers.contains(&format!("\"values\":[5,{high}]")),
        "{answers}"
    );
    assert!(
        folder.ok("cat out/edges.csv").contains(&high)
            && folder.ok("uptrail info g.upt").contains(&high)
    );
    folder.write("e.csv", format!("a,b,0.5\nb,c,{high}\n")).fails(
        "uptrail info e.csv",
        1,
        &["line 2", "38 digits"],
    );
    folder.write("e.csv", format!("a,b,9{high}\n")).fails(
        "uptrail info e.csv",
        1,
        &["line 1", "78"],
    );
}

#[test]
fn money_is_read_as_it_is_written_in_many_places() {
    for (values, expected) in [
        (["1200.50", "1500.-"], "1200.50 1500.00"),
        (["-1.500,-", "2,--"], "-1500 2"),
        (["Fr. 5.–", "Fr. 1'500.-"], "5 1500"),
        (["7-", "5-"], "-7 -5"),
        (["US$5", "US$ 6"], "5 6"),
        (["R$ 5,00", "R$ 1.006,00"], "5.00 1006.00"),
        (["5 CAD", "CAD6.50"], "5.00 6.50"),
        (["500 kr", "600kr"], "500 600"),
        (["$ -", "$ 3"], "0 3"),
        (["$ (2)", "- $"], "-2 0"),
        (["5.00 DR", "4.00 CR"], "-5.00 4.00"),
    ] {
        assert_eq!(read_back(values, ""), expected);
    }
    let folder = field();
    assert!(
        folder
            .reaches("whole-francs.csv --value time --amount amount --min-amount 1200", ["a", "c"])
    );
    for (cells, words) in
        [(["5 CAD", "6 AUD"], "CAD and AUD"), (["5", "-"], "line 3"), (["5", "PEN7"], "line 3")]
    {
        folder.write("e.csv", format!("from,to,value\na,b,{}\nb,c,{}\n", cells[0], cells[1]));
        folder.fails("uptrail info e.csv", 1, &[words]);
    }
}

#[test]
fn durations_are_read_as_data_frames_and_people_write_them() {
    for (values, expected) in [
        (["P0DT1H30M0S", "P1DT0H0M1.500S"], "01:30:00 24:00:01.5"),
        (["P-1DT23H0M0S", "P1W"], "-01:00:00 168:00:00"),
        (["-PT5400S", "PT90000.25S"], "-01:30:00 25:00:00.25"),
        (["45 mins", "2 hrs"], "00:45:00 02:00:00"),
        (["1H30M", "2 Days"], "01:30:00 48:00:00"),
    ] {
        assert_eq!(read_back(values, ""), expected);
    }
    let folder = field();
    assert!(folder.reaches("iso-durations.jsonl --value time --duration dur", ["a", "d"]));
    assert!(
        !folder.reaches("iso-durations.jsonl --value time --duration dur --min-gap 1s", ["a", "d"])
    );
    for unfixed in ["P1M", "P1Y2D", "5M"] {
        folder.write("e.csv", format!("from,to,time,d\na,b,2024-03-01,{unfixed}\n"));
        folder.fails("uptrail info e.csv --value time --duration d", 1, &["not a duration"]);
    }
}

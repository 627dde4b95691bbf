//! `distances`, `closeness` and `betweenness`.

use crate::{Folder, public_data};

/// From a to d, each measure has a best path of its own.
const EDGES: &str = "source,target,value
a,d,9
a,b,1
b,c,2
c,d,3
a,e,10
e,d,14
d,a,15
";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("edges.csv", EDGES).ok("uptrail compile edges.csv -o g.upt");
    folder
}

/// The second column of a table, as numbers.
fn numbers(table: &str) -> Vec<f64> {
    table.lines().skip(1).map(|line| line.split(',').nth(1).unwrap().parse().unwrap()).collect()
}

#[track_caller]
fn assert_close(got: &[f64], expected: &[f64]) {
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * b;
    assert!(got.len() == expected.len() && got.iter().zip(expected).all(is_close), "{got:?}");
}

#[test]
fn pairs_keep_their_columns_and_their_rows() {
    let folder = folder();
    folder.write("pairs.csv", "source,target,span,max_value\na,d,x,\nd,b,y,\na,d,z,8\nq,a,w,\n");
    assert_eq!(
        folder.warns("uptrail distances g.upt pairs.csv", &["\"q\""]),
        "source,target,span_input,max_value,hops,earliest,latest_start,span\n\
         a,d,x,,1,3,10,0\nd,b,y,,,,,\na,d,z,8,3,3,1,2\nq,a,w,,,,,\n"
    );
    let some = "uptrail distances g.upt pairs.csv --measure span --measure hops | head -n 1";
    assert_eq!(folder.ok(some), "source,target,span_input,max_value,hops,span\n");
    folder.fails("uptrail distances g.upt pairs.csv --unknown error -o x.csv", 1, &["line 5"]);
    folder.fails("uptrail distances g.upt pairs.csv --from a", 2, &["cannot be used with"]);
}

#[test]
fn all_pairs_come_by_source_and_then_by_target_from_either_side() {
    let folder = folder();
    let all = folder.ok("uptrail distances g.upt");
    assert!(all.starts_with(
        "source,target,hops,earliest,latest_start,span\na,a,2,15,10,5\na,b,1,1,1,0\n"
    ));
    for (flags, column, node) in [("--to d", 1, "d"), ("--from b", 0, "b")] {
        let own = all.lines().filter(|line| line.split(',').nth(column) == Some(node));
        let narrowed = folder.ok(&format!("uptrail distances g.upt {flags}"));
        assert_eq!(narrowed.lines().skip(1).collect::<Vec<_>>(), own.collect::<Vec<_>>());
    }
    let zigzag = "uptrail distances g.upt --from a --to a --order down-up";
    assert_eq!(folder.ok(zigzag), "source,target,hops\n");
}

#[test]
fn a_span_has_the_type_of_a_difference() {
    let (nines, folder) = ("9".repeat(37), Folder::new());
    for (first, last, span) in [
        ("2024-03-01 09:00", "2024-03-02 10:30", "\"25:30:00\""),
        ("1500-01-01", "2000-01-01", "\"4382904:00:00\""),
        ("0.25", "1.50", "1.25"),
        ("-9000000000000000000", "9000000000000000000", "18000000000000000000"),
        (&format!("-{nines}.5"), &format!("{nines}.5"), &format!("\"1{nines}.0\"")),
        ("1", &format!("1{}", "0".repeat(74)), &format!("\"{nines}{nines}\"")),
    ] {
        folder.write("e.csv", format!("source,target,value\na,b,{first}\nb,c,{last}\n"));
        let ask = "uptrail distances e.csv --from a --to c --measure span";
        let row = folder.ok(&format!("{ask} -o s.parquet && {ask} --format jsonl"));
        assert_eq!(row, format!("{{\"source\":\"a\",\"target\":\"c\",\"span\":{span}}}\n"));
    }
}

#[test]
fn closeness_counts_from_the_start_of_the_window_in_its_unit() {
    let folder = Folder::new();
    folder.write("e.csv", "source,target,value\na,b,10\nb,c,14\nx,y,2\n");
    for (flags, of_a) in [
        ("", 1.0 + 0.5),
        ("--measure span", 1.0 + 1.0 / 5.0),
        ("--measure span --unit 0.5", 1.0 + 1.0 / 9.0),
        ("--measure arrival", 1.0 / 9.0 + 1.0 / 13.0),
        ("--measure arrival --min-value 8.5 --unit 2", 1.0 / 1.75 + 1.0 / 3.75),
        ("--measure arrival --order decreasing", 1.0 / 5.0),
        ("--measure arrival --order decreasing --max-value 11", 1.0 / 2.0),
        ("--by target", 0.0),
    ] {
        assert_close(
            &numbers(&folder.ok(&format!("uptrail closeness e.csv {flags}")))[..1],
            &[of_a],
        );
    }
    folder.write("t.csv", "source,target,time\na,b,2024-03-01 09:00\nb,c,2024-03-01 12:00\n");
    for (unit, of_a) in [("", 1.0 + 1.0 / 10_801.0), ("--unit 1h", 1.25)] {
        let table = folder.ok(&format!("uptrail closeness t.csv --measure span {unit}"));
        assert_close(&numbers(&table), &[of_a, 1.0, 0.0]);
    }
}

#[test]
fn the_top_comes_highest_first_and_ties_by_name() {
    let folder = folder();
    assert_eq!(folder.ok("uptrail betweenness g.upt --top 3 | cut -d, -f1"), "node\nd\nc\nb\n");
    assert_close(&numbers(&folder.ok("uptrail betweenness g.upt")), &[0.0, 1.0, 2.0, 3.0, 0.0]);
    let narrowed = folder.ok("uptrail betweenness g.upt --from b --to a");
    assert_close(&numbers(&narrowed), &[0.0, 0.0, 1.0, 1.0, 0.0]);
}

#[test]
fn a_sample_is_repeatable_and_reports_its_error() {
    let folder = Folder::new();
    folder.ok("uptrail generate skewed --edges 3000 -o e.csv");
    let ask = |flags: &str| folder.run(&format!("uptrail betweenness e.csv --top 1 {flags}"));
    let first = ask("--sample 40 --seed 7 --standard-errors");
    assert!(first.err.contains("has a standard error of"), "{first:?}");
    assert!(first.out.starts_with("node,betweenness,standard_error\n"));
    assert_eq!(ask("--sample 40 --seed 7 --standard-errors --threads 1").out, first.out);
    assert_ne!(numbers(&ask("--sample 40 --seed 8").out), numbers(&first.out));
    assert_eq!(ask("--sample 1M").out, ask("").out);
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    let folder = folder();
    for (command, words) in [
        ("distances g.upt --order up-down --measure latest-start", "--measure latest-start has no"),
        ("closeness g.upt --order up-down --measure arrival", "--measure arrival has no"),
        ("closeness g.upt --unit 5", "--unit has no meaning for hops"),
        ("closeness g.upt --measure span --unit 0", "--unit \"0\" is no length"),
        ("closeness g.upt --measure span --unit 2d", "--unit \"2d\""),
        ("betweenness g.upt --order alternating", "does not take --order alternating"),
        ("betweenness g.upt --max-span 5", "does not take --max-span"),
        ("betweenness g.upt --sample 0", "--sample 0"),
        ("betweenness g.upt --seed 1", "without --sample"),
    ] {
        folder.fails(&format!("uptrail {command}"), 2, &[words]);
    }
}

#[test]
fn the_measures_of_collegemsg_are_those_of_other_libraries() {
    let (Some(data), folder) = (public_data(), Folder::new()) else { return };
    folder.ok(&format!("uptrail compile '{}' -o g.upt", data.join("collegemsg.txt").display()));
    let known = std::fs::read_to_string(data.join("collegemsg.measures.csv")).unwrap();
    let commands = [
        "closeness g.upt",
        "closeness g.upt --measure span",
        "closeness g.upt --measure arrival --min-value 0",
        "betweenness g.upt",
        "betweenness g.upt --max-gap 86400",
    ];
    for (column, command) in (1..).zip(commands) {
        let cell = |line: &str| line.split(',').nth(column).unwrap().parse().unwrap();
        let expected: Vec<f64> = known.lines().skip(1).map(cell).collect();
        assert_close(&numbers(&folder.ok(&format!("uptrail {command}"))), &expected);
    }
}

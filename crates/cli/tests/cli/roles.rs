//! Roles are checked against the data.

use crate::{Folder, field};

fn pairs(folder: &Folder, graph: &str) -> String {
    folder.ok(&format!("uptrail count pairs {graph} | tail -n 1")).trim().to_owned()
}

#[test]
fn a_first_column_of_times_is_noticed() {
    let folder = field();
    folder.write("ticks.txt", "20 1157 1232\n40 1157 1191\n80 1191 1157\n");
    folder.write(
        "together.txt",
        (1..40).map(|at| format!("32520 {} {}\n", 1400 + at / 9, 1401 + at)).collect::<String>(),
    );
    folder
        .write("dates.csv", "2024-03-01,1,2\n2024-03-02,2,3\n")
        .write("names.csv", "1,a,b\n2,b,c\n");
    for file in [
        "time-first.dat",
        "time-first-wide.tsv",
        "ticks.txt",
        "together.txt",
        "dates.csv",
        "names.csv",
        "logins.csv",
        "made/time-first.npy",
    ] {
        folder.fails(
            &format!("uptrail info {file}"),
            1,
            &["column 1", "--value 1 --source 2 --target 3"],
        );
    }
    assert_eq!(pairs(&folder, "time-first.dat --value 1"), "6");
    assert_eq!(pairs(&folder, "time-first-wide.tsv --value 1"), "6");
    assert_eq!(pairs(&folder, "time-first.dat --source 1 --target 2"), "3");
    folder
        .write("steps.txt", "501 1 2\n502 2 3\n504 3 1\n")
        .warns("uptrail info steps.txt", &["--value 1"]);
    assert!(folder.reaches("made/time-first.npy --value 1", ["11", "13"]));
    // A list sorted by source, whose weights are in the range of its ids.
    folder.write("sorted.txt", "0 1 2\n0 2 3\n0 3 1\n");
    assert!(folder.reaches("sorted.txt", ["0", "3"]));
}

#[test]
fn a_column_never_takes_two_roles_unasked() {
    let folder = field();
    folder.fails("uptrail info clock.csv --value from", 1, &["--source"]);
    folder.fails("uptrail info clock.csv --source from --source to", 1, &["one column"]);
    folder.write("e.csv", "a,1,b\nb,2,c\n");
    assert!(folder.reaches("e.csv --value 2", ["a", "c"]));
}

#[test]
fn only_columns_that_can_be_values_are_offered() {
    let folder = Folder::new();
    folder.write("e.csv", "a,b,x,1,y,2024-03-01\n").fails(
        "uptrail info e.csv",
        1,
        &["column 4 or 6;"],
    );
    folder.write("e.csv", "from,to,amount,time_zone\na,b,1,CET\nb,c,2,CET\n");
    assert!(folder.reaches("e.csv", ["a", "c"]));
    folder.write("e.csv", "from,to,amount,date\na,b,1,21-11-05\n").fails(
        "uptrail info e.csv",
        1,
        &["\"date\";"],
    );
}

#[test]
fn usual_names_are_known_also_in_a_comment() {
    let folder = field();
    assert!(folder.reaches("prefixed.tsv", ["a", "c"]));
    assert_eq!(pairs(&folder, "ijt.csv"), "3");
    for header in [
        "t,u,v",
        "t,i,j",
        "ts,u,i",
        "time,caller,callee",
        "time,ip_src,ip_dst",
        "time,user_id,item_id",
        "# t i j",
        "#time,from,to\n# 2 rows",
        "% Columns: time, source, target",
        "#fields,ts,src,dst",
    ] {
        let header = header.replace("#fields,", "#fields ");
        folder.write("e.csv", format!("{header}\n1,a,b\n2,b,c\n"));
        assert!(folder.reaches("e.csv", ["a", "c"]), "{header}");
    }
    folder.write("e.csv", "From Bank,Account,To Bank,Account,time\n1,a,2,b,3\n");
    folder.fails("uptrail info e.csv", 1, &["--source"]);
    folder.write("e.csv", "src_ip,src_port,dst_ip,dst_port,time\na,1,b,2,3\n");
    folder.fails("uptrail info e.csv", 1, &["\"src_ip\" or \"src_port\""]);
}

#[test]
fn matrix_market_is_read_by_its_banner() {
    let folder = field();
    assert!(!folder.reaches("matrix.mtx", ["4", "4"]) && folder.reaches("matrix.mtx", ["1", "4"]));
    let write = |kind: &str, rest: &str| {
        folder.write("m.mtx", format!("%%MatrixMarket matrix {kind}\n% note\n\n{rest}"))
    };
    write("coordinate real symmetric", "3 3 2\n2 1 1.200\n3 2 15\n");
    assert!(
        folder.reaches("m.mtx", ["1", "3"])
            && folder.ok("uptrail info m.mtx").contains("undirected: true")
    );
    write("coordinate real general", "3 3 2\n2 1 1\n").fails("uptrail info m.mtx", 1, &["cut off"]);
    write("array real general", "1 3\n1\n2\n3\n").fails("uptrail info m.mtx", 1, &["coordinates"]);
    write("coordinate pattern general", "4 4 1\n1 4\n").fails(
        "uptrail info m.mtx",
        1,
        &["no values"],
    );
    assert_eq!(folder.ok("uptrail query matrix.mtx m.mtx"), "source,target,reachable\n1,4,true\n");
}

#[test]
fn a_header_may_be_shorter_than_its_rows() {
    let folder = field();
    for flags in [
        "",
        "--header --source 1 --target 2 --value 3",
        "--source user_id --target item_id --value timestamp",
    ] {
        assert!(folder.reaches(&format!("short-header.csv {flags}"), ["1", "3"]), "{flags}");
    }
    folder.ok("tr , '\\t' < short-header.csv > tabs.tsv; sed -E 's/[^,]+/\"&\"/g' short-header.csv > quoted.csv");
    assert!(folder.reaches("tabs.tsv", ["1", "3"]) && folder.reaches("quoted.csv", ["1", "3"]));
    folder.write("plain.tsv", "from\tto\ttime\n1\t10\t20\t1\n2\t20\t30\t2\n");
    for file in ["row-names.txt", "plain.tsv"] {
        assert!(folder.reaches(file, ["10", "30"]) && pairs(&folder, file) == "3");
    }
    folder.write("e.csv", "p,q,r\na,b,1,x\nb,c,2,y\n");
    assert!(folder.reaches("e.csv --header --source 1 --target 2 --value 3", ["a", "c"]));
    for split in ["from,to,amount\na,b,1,5\nb,c,1,7\n", "from to time\na b 2024-03-01 9:15\n"] {
        folder.write("e.csv", split).fails("uptrail info e.csv", 1, &["4 fields", "may be split"]);
    }
}

#[test]
fn the_data_after_any_preamble_is_read() {
    let folder = Folder::new();
    let long = format!("# {}\n", "note ".repeat(12));
    for (line, count) in
        [(&*long, 6000), (&long, 40_000), ("\n", 300_000), (",,\r\n", 400_000), ("#x\n", 500)]
    {
        let preamble = line.repeat(count);
        folder.write("e.csv", format!("{preamble}time,from,to\n1,a,b\n2,b,c\n"));
        folder.write("p.csv", format!("{preamble}a,c\n"));
        assert_eq!(folder.ok("uptrail query e.csv p.csv"), "source,target,reachable\na,c,true\n");
        folder.write("e.csv", format!("{preamble}a,b,1\nb,c,\n"));
        folder.fails("uptrail info e.csv", 1, &[&format!("line {},", count + 2)]);
    }
    folder.write("e.csv", "#see the, notes\n".repeat(30_000) + "a,b,1\n");
    folder.fails("uptrail info e.csv", 1, &["--comment"]);
    assert!(folder.reaches("e.csv --comment '#'", ["a", "b"]));
}

#[test]
fn a_file_of_nothing_but_bad_rows_is_an_error() {
    let folder = field();
    folder.fails(
        "uptrail info clock.csv --date-format %F --skip-bad-rows",
        1,
        &["every row is bad", "line 2"],
    );
    folder.write("p.csv", "source,target\na,\n");
    folder.fails("uptrail query clock.csv p.csv --skip-bad-rows", 1, &["every row is bad"]);
    folder.warns("uptrail info brotli.parquet --delimiter ';'", &["--delimiter"]);
}

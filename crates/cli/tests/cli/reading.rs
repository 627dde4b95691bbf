//! Files as people have them.

use std::io::Write;

use crate::{Folder, here, public_data};

#[test]
fn the_public_answers_are_reproduced() {
    let Some(data) = public_data() else { return };
    let entries = std::fs::read_dir(data).unwrap();
    let (folder, mut checked) = (Folder::new(), 0);
    for answers in entries.map(|entry| entry.unwrap().path()) {
        let name = answers.file_name().unwrap().to_str().unwrap();
        let Some((graph, column)) =
            name.strip_suffix(".answers.csv").and_then(|it| it.split_once(".by-"))
        else {
            continue;
        };
        let graph = ["csv", "txt"].map(|end| answers.with_file_name(format!("{graph}.{end}")));
        let graph = graph.iter().find(|path| path.exists()).unwrap().display();
        folder.ok(&format!(
            "uptrail compile '{graph}' --value {column} -o g.upt && cut -d, -f1,2 '{}' > pairs.csv",
            answers.display()
        ));
        let expected = std::fs::read_to_string(&answers).unwrap().replace('\r', "");
        for method in ["auto", "sweep", "search"] {
            assert!(
                folder.ok(&format!("uptrail query g.upt pairs.csv --method {method}")) == expected,
                "{name}, {method}"
            );
        }
        checked += 1;
    }
    assert!(checked > 0);
}

#[test]
fn each_kind_of_export_is_read_rightly() {
    let folder = Folder::like(&here("inputs"));
    for (file, [from, reached, missed]) in [
        (
            "bank-export.csv --source 2 --source 3 --target 4 --target 5 --value Timestamp",
            ["010:8001E01", "03:8001E01", "044:80C0E03"],
        ),
        ("konect.txt --value 4", ["1", "3", "4"]),
        (
            "mobile-money.csv --source nameOrig --target nameDest --value amount",
            ["C100", "C300", "C400"],
        ),
        ("wei.csv", ["0xaa01", "0xcc03", "0xdd04"]),
        ("nanoseconds.csv", ["a", "c", "d"]),
        ("offsets.csv", ["a", "c", "d"]),
        ("day-first.tsv", ["a", "c", "d"]),
        ("us-clock.csv", ["a", "c", "d"]),
        (
            "spreadsheet-de.csv --source Von --target Nach --value Betrag",
            ["Müller", "Öl AG", "Zoë"],
        ),
        ("neo4j-rels.csv", ["a", "c", "d"]),
    ] {
        for (to, answer) in [(reached, true), (missed, false)] {
            let answers = folder.ok(&format!("uptrail query {file} --from '{from}' --to '{to}'"));
            assert_eq!(
                answers,
                format!("source,target,reachable\n{from},{to},{answer}\n"),
                "{file}"
            );
        }
    }
    folder.fails(
        "uptrail info bank-export.csv --source Account --target 5 --value 1",
        1,
        &["2 columns", "Account", "3 or 5"],
    );
    folder.fails("uptrail info konect.txt", 1, &["3 or 4", "--value"]);
    folder.fails(
        "uptrail info ambiguous-dates.csv",
        1,
        &["2022-03-04", "2022-04-03", "--date-format"],
    );
    folder.fails("uptrail info two-candidates.csv", 1, &["amount", "time", "--value"]);
    folder.fails(
        "uptrail info missing-value.csv",
        1,
        &["missing-value.csv, line 3", "\"value\"", "--skip-bad-rows"],
    );
    let ran = folder.run("uptrail query missing-value.csv --skip-bad-rows --from a --to d --path");
    assert!(
        ran.out.contains("a,d,true")
            && ran.out.contains("[1,4]\"\n")
            && ran.err.contains("2 bad rows"),
        "{ran:?}"
    );
    assert!(
        folder
            .ok("uptrail reach ambiguous-dates.csv --date-format '%d/%m/%Y' --from a")
            .ends_with("b,2022-04-03\n")
    );
}

#[test]
fn binary_files_of_other_programs_are_read() {
    let folder = Folder::like(&here("fixtures"));
    for (file, second, third) in [
        ("plain.npy", "5", "7"),
        ("fortran-big-endian.npy", "5", "7"),
        ("float.npy", "2.5", "3.5"),
        ("named.npy", "1970-01-01T00:00:05", "1970-01-01T00:00:07"),
        ("decimal.parquet", "0.10", "0.30"),
        ("float.parquet", "0.1", "0.3"),
        ("date.parquet", "2024-03-05", "9999-12-31"),
        ("zoned.parquet", "2024-03-05T00:00:00Z", "9999-12-31T00:00:00Z"),
        ("int96.parquet", "2024-03-05T00:00:00", "9999-12-31T00:00:00"),
        ("lines.jsonl.gz", "5", "7"),
    ] {
        let expected = format!("node,value\n2,{second}\n3,{third}\n");
        assert_eq!(
            folder.ok(&format!("uptrail reach {file} --from 1 --max-value {third}")),
            expected
        );
        assert_eq!(folder.ok(&format!("cat {file} | uptrail reach - --from 1")), expected);
        folder.fails(&format!("head -c -5 {file} | uptrail info -"), 1, &["standard input"]);
    }
    assert_eq!(
        folder.ok("uptrail query plain.npy pairs.npy"),
        "source,target,reachable\n1,3,true\n1,4,false\n"
    );
}

#[test]
fn packed_records_of_every_layout_are_read() {
    let folder = Folder::new();
    let values: [(&str, [Vec<u8>; 2], &str); 6] = [
        ("u32", [1, u32::MAX].map(|it| it.to_le_bytes().into()), "4294967295"),
        ("i32", [i32::MIN, -1].map(|it| it.to_le_bytes().into()), "-1"),
        ("u64", [1, u64::MAX].map(|it| it.to_le_bytes().into()), "18446744073709551615"),
        ("i64", [i64::MIN, i64::MAX].map(|it| it.to_le_bytes().into()), "9223372036854775807"),
        ("f32", [-1.5, 0.1_f32].map(|it| it.to_le_bytes().into()), "0.1"),
        ("f64", [f64::NEG_INFINITY, -0.0].map(|it| it.to_le_bytes().into()), "0.0"),
    ];
    for (name, [first, second], last) in values {
        // 35615 starts as a gzip file does.
        let records = [
            &35615_u32.to_le_bytes()[..],
            &2_u64.to_le_bytes(),
            &first,
            &2_u32.to_le_bytes(),
            &u64::MAX.to_le_bytes(),
            &second,
        ];
        let reached = folder
            .write("e.bin", records.concat())
            .ok(&format!("uptrail reach e.bin --binary u32,u64,{name} --from 35615"));
        assert!(reached.ends_with(&format!("\n18446744073709551615,{last}\n")), "{reached}");
    }
    folder.fails("uptrail info e.bin --binary u32,u32,u32", 1, &["12-byte records"]);
    folder.fails("uptrail info e.bin --binary f32,u32,u32", 2, &["u32,u32,i64"]);
    folder.fails("tail -c 20 e.bin | uptrail info -", 1, &["--binary"]);
    folder.write("nan.bin", [[0; 8], f64::NAN.to_le_bytes()].concat()).fails(
        "uptrail info nan.bin --binary u32,u32,f64",
        1,
        &["row 1, column 3"],
    );
}

/// A table saved in each of the ways that it may come.
fn saved_again(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let lines =
        |each: &dyn Fn(&str) -> String| text.lines().map(each).collect::<String>().into_bytes();
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let gzip = |text: &str| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let (header, body) = text.split_once('\n').unwrap();
    let object = |line: &str| {
        let members: Vec<_> = header
            .split(',')
            .zip(line.split(','))
            .map(|(key, cell)| format!("\"{key}\":\"{cell}\""))
            .collect();
        format!("{{{}}}\n", members.join(","))
    };
    vec![
        ("tabs", text.replace(',', "\t").into()),
        ("semicolons and decimal commas", text.replace(',', ";").replace('.', ",").into()),
        ("pipes", text.replace(',', " | ").into()),
        ("blanks", text.replace(',', " \t ").into()),
        ("quotes", lines(&|line| format!("\"{}\"\r\n", line.replace(',', "\", \"")))),
        ("CR", text.replace('\n', "\r").into()),
        ("no last line end", text.trim_end().into()),
        ("empty rows", lines(&|line| format!("\n{line}\n,\n"))),
        ("trailing delimiters", lines(&|line| format!("{line},\n"))),
        ("comments", lines(&|line| format!("# it's \"odd\n{line}\n% 1,2,3\n"))),
        ("commented header", format!("# A graph\n# {text}").replace(',', "\t").into()),
        ("title", format!("Report, March\n\nMade today,,\n{text}").into()),
        ("sep line", format!("sep=:\n{}", text.replace(',', ":")).into()),
        ("upper case", format!("{}\n{body}", header.to_uppercase()).into()),
        ("no header", body.into()),
        ("BOM", format!("\u{feff}{text}").into()),
        ("UTF-16LE", utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
        ("UTF-16BE unmarked", utf16(text, u16::to_be_bytes)),
        ("Windows-1252", text.chars().map(|c| c as u8).collect()),
        ("two gzip members", [gzip(&text[..9]), gzip(&text[9..])].concat()),
        ("zstd", zstd::encode_all(text.as_bytes(), 0).unwrap()),
        ("JSON Lines", body.lines().map(object).collect::<String>().into()),
    ]
}

#[test]
fn a_file_saved_another_way_gives_the_same_answers() {
    let pairs = "source,target\nZoë,c\nZoë,d\n007,7\n";
    let expected = "source,target,reachable\nZoë,c,true\nZoë,d,false\n007,7,false\n";
    let folder = Folder::new();
    for [a, b, c] in [["9.50", "1200.00", "1100.25"], ["2023-12-31", "2024-02-01", "2024-01-15"]] {
        let edges = format!("source,target,value\nZoë,7,{a}\n7,c,{b}\nc,d,{c}\n007,d,{a}\n");
        folder.write("edges.csv", &edges).write("pairs.csv", pairs);
        for (text, line) in
            [(&*edges, "uptrail query other pairs.csv"), (pairs, "uptrail query edges.csv other")]
        {
            for (way, bytes) in saved_again(text) {
                let ran = folder.write("other", bytes).run(line);
                assert_eq!(ran.out, expected, "{way}: {line}: {}", ran.err);
            }
        }
        assert_eq!(folder.ok("uptrail query <(cat edges.csv) - < pairs.csv"), expected);
    }
}

#[test]
fn parts_are_one_graph_with_rows_numbered_throughout() {
    let folder = Folder::new();
    folder
        .write("parts/part-0.csv", "src,dst,t\na,b,1\n")
        .write("parts/part-1.csv", "")
        .write("parts/_SUCCESS", "x");
    folder
        .write("parts/.part-0.csv.crc", [0, 1])
        .write("parts/day=2/part-0.csv", "t,dst,src\n0.5,a,z\n")
        .write("more.csv", "b,c,2\n");
    let found = folder.ok("uptrail compile parts more.csv -o g.upt && uptrail query g.upt --from z --to c --path --format jsonl");
    assert!(found.ends_with("\"values\":[0.5,1.0,2.0],\"rows\":[1,2,3]}\n"), "{found}");
    folder.write("amounts.csv", "src,dst,amount\na,b,1\n").fails(
        "uptrail compile parts amounts.csv -o g.upt",
        1,
        &["amount", "--value"],
    );
    folder.fails("uptrail compile parts -o parts/part-0.csv", 2, &["also an input"]);
}

#[test]
fn likely_slips_are_named() {
    let folder = Folder::new();
    let ran =
        folder.write("e.csv", "src,dst,t\n1,2.0,1\n2,3.0,2\n").run("uptrail count pairs e.csv -q");
    assert!(ran.out == "pairs\n2\n" && ran.err.contains(r#""2.0" is not "2""#), "{ran:?}");
    folder.write("e.jsonl", "// note\n{\"src\": 1, \"dst\": 2, \"t\": 3}\n");
    folder.fails("uptrail info e.jsonl", 1, &["line 1", "not a JSON object"]);
    folder.write("e.txt", "a b 2024-03-01 10:00\n").fails(
        "uptrail info e.txt",
        1,
        &["3 or 4", "--value"],
    );
}

#[test]
fn rows_are_filtered_and_made_two_way() {
    let folder = Folder::new();
    folder.write("e.csv", "src,dst,t,kind\na,b,1,wire\nc,b,2,ach\nb,d,,card\nc,c,3,wire\n");
    let line = "uptrail reach e.csv --from a --where kind=wire --where kind=ach";
    assert_eq!(folder.ok(line), "node,value\nb,1\n");
    assert_eq!(folder.ok(&format!("{line} --undirected")), "node,value\nb,1\nc,2\n");
}

#[test]
fn a_pairs_file_is_told_from_its_header() {
    let folder = Folder::new();
    folder.write("e.csv", "s,t,1\n1,2,5\n");
    for (pairs, rows) in [
        ("s,t\n1,2\n", "s,t,true\n1,2,true\n"),
        ("Von,Nach\n1,2\n", "1,2,true\n"),
        ("left,right\ns,t\n", "s,t,true\n"),
        ("t,s\nu,v\n", "t,s,false\nu,v,false\n"),
        ("x1,x2\ns,t\n", "x1,x2,false\ns,t,true\n"),
        ("to,from\n2,1\n", "1,2,true\n"),
        ("source,target\n", ""),
        ("", ""),
    ] {
        assert_eq!(
            folder.write("p.csv", pairs).ok("uptrail query e.csv p.csv"),
            format!("source,target,reachable\n{rows}")
        );
    }
    let ran = folder.write("p.csv", "1,2\n1,\u{1b}x\n9,2\n").run("uptrail query e.csv p.csv -q");
    assert!(
        ran.out.ends_with("9,2,false\n")
            && ran.err.contains("2 pairs")
            && ran.err.contains(r#""\u{1b}x", "9""#),
        "{ran:?}"
    );
    folder.fails("uptrail query e.csv p.csv --unknown error", 1, &["p.csv, line 2"]);
    folder.write("p.csv", "to,from,max_value\n2,1,4.9\n2,1,\n2,1,soon\n").fails(
        "uptrail query e.csv p.csv",
        1,
        &["line 4", "max_value", "soon"],
    );
    assert!(
        folder
            .ok("uptrail query e.csv p.csv --skip-bad-rows")
            .ends_with("\n1,2,false,4.9\n1,2,true,\n")
    );
}

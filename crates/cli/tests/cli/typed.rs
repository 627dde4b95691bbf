//! Formats whose columns have types: Parquet, Arrow and NumPy.

use crate::field;

#[test]
fn sound_files_open() {
    let folder = field();
    for file in [
        "edges.feather",
        "made/z.arrow",
        "made/z.arrows",
        "- < made/z.arrows",
        "int96.parquet",
        "made/texts.npy",
    ] {
        assert!(folder.reaches(file, ["a", "c"]), "{file}");
    }
    for file in ["view.npy", "unused-field.npy", "binary-ids.parquet", "decimal-ids.parquet"] {
        assert_eq!(folder.ok(&format!("uptrail count pairs {file}")), "pairs\n3\n", "{file}");
    }
    for file in ["edges.feather", "made/z.arrows"] {
        let bytes = folder.read(file);
        folder.write("cut", &bytes[..bytes.len() - 20]).fails("uptrail info cut", 1, &["cut off"]);
    }
}

#[test]
fn ids_and_values_have_their_usual_spelling() {
    let folder = field();
    let uuid = "00000000-0000-0000-0000-00000000000";
    let address = |last: u8| format!("0xffad0{last}{}", "0".repeat(34));
    for (file, from, reached) in [
        ("decimal-ids.parquet", "1".to_owned(), "2,1\n3,2\n".to_owned()),
        ("made/wide.parquet", "0".into(), "10,1\n200,2\n".into()),
        ("binary-ids.parquet", address(2), format!("{},2\n", address(3))),
        ("made/bytes.parquet", "0x6120".into(), "0x2000,48:00:00\n0x62,01:00:00\n".into()),
        ("made/uuid.parquet", format!("{uuid}1"), format!("{uuid}2,09:15:00\n{uuid}3,10:00:00\n")),
        ("made/records.npy", "é".into(), "b,00:01:00\nc,00:01:30\n".into()),
        ("int96.parquet", "b".into(), "c,2023-11-14T22:13:20.0000002\n".into()),
    ] {
        assert_eq!(folder.ok(&format!("uptrail reach {file} --from {from} | tail -n +2")), reached);
    }
}

#[test]
fn int96_times_take_a_bound_with_a_zone() {
    let folder = field();
    folder.ok("uptrail compile int96.parquet -o g.upt");
    assert!(folder.reaches("g.upt --max-value 2023-11-14T23:14+01:00", ["a", "c"]));
    assert!(!folder.reaches("g.upt --max-value 2023-11-14T22:13:20.0000001Z", ["a", "c"]));
}

#[test]
fn a_carried_column_of_any_type_is_passed_on() {
    let folder = field();
    let answers = |pairs: &str| folder.ok(&format!("uptrail query clock.csv {pairs} | tail -n +2"));
    assert_eq!(answers("pairs-with-list.parquet"), "a,c,true,\"[\"\"x\"\"]\"\n");
    assert_eq!(
        answers("made/z.arrow"),
        "a,b,true,1,\"[1,null]\",\"{\"\"k\"\":\"\"v\"\"}\",0xff\nb,c,true,2,,,\n"
    );
}

#[test]
fn an_interval_is_a_duration_unless_it_has_months() {
    let folder = field();
    let reach = |file| folder.ok(&format!("uptrail list {file} --value time --duration dur"));
    assert_eq!(reach("interval.parquet"), reach("iso-durations.jsonl"));
    folder.fails(
        "uptrail info months.parquet --value h --duration i",
        1,
        &["P12M2D", "not a duration"],
    );
    let carried = folder.ok("uptrail query edges.csv months.parquet");
    assert!(
        carried.contains("P12M2DT10800.0S") && carried.contains(r#"[""P0M1DT0.0S""]"#),
        "{carried}"
    );
}

#[test]
fn a_carried_cell_of_any_type_comes_back() {
    let answers = field().ok("uptrail query edges.csv odd-columns.arrow");
    let cells = r#"a,c,true,x,[1],"""P1M2DT0.000000003S""",100,"{""t"":""2024-01-01T00:00:00Z"""#;
    assert!(answers.contains(cells), "{answers}");
}

#[test]
fn integers_of_128_bits_are_numbers() {
    let folder = field();
    assert!(folder.reaches("int128.parquet", ["a", "b"]));
    assert_eq!(
        folder.ok("uptrail reach int128.parquet --value wei --from a"),
        "node,value\nb,100000000000000000000\n"
    );
    for file in ["made/int128.parquet", "made/int128.arrow", "made/int128.arrows"] {
        for (column, [low, high]) in [
            ("wei", [(-(1_i128 << 100)).to_string(), i128::MAX.to_string()]),
            ("unsigned", ["1".into(), u128::MAX.to_string()]),
            ("wait", ["01:00:00".into(), "02:00:00".into()]),
        ] {
            let reached = folder.ok(&format!("uptrail reach {file} --value {column} --from a"));
            assert_eq!(reached, format!("node,value\nb,{low}\nc,{high}\n"));
        }
        let carried = folder.ok(&format!("uptrail query edges.csv {file}"));
        assert_eq!(carried.matches(&i128::MAX.to_string()).count(), 2, "{carried}");
    }
}

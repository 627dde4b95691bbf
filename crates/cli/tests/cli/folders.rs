//! Folders as their writers mean them.

use crate::{Folder, field};

#[test]
fn partitions_become_columns() {
    let folder = field();
    folder.fails("uptrail info hive", 1, &["\"amount\" or \"date\"", "--value"]);
    assert!(!folder.reaches("hive --value date", ["a", "c"]));
    assert!(folder.reaches("hive --value amount", ["a", "c"]));

    folder.write("t/_kind=x%2Fy/at=2024-03-01 09%3A00/0.csv", "from,to\na,b\n");
    folder.write("t/_kind=x%2Fy/at=2024-03-01 10%3A00/0.csv", "from,to\nb,c\n");
    folder.write("t/_kind=z/at=__HIVE_DEFAULT_PARTITION__/0.csv", "from,to\nc,d\n");
    assert!(folder.reaches("t --where _kind=x/y", ["a", "c"]));
    folder.fails("uptrail info t", 1, &["_kind=z", "\"at\": the cell is empty"]);
    let answers = folder.ok("uptrail query clock.csv t");
    assert!(
        answers.starts_with("source,target,reachable,_kind,at\na,b,true,x/y,2024-03-01 09:00\n"),
        "{answers}"
    );
}

#[test]
fn what_spark_skips_is_skipped() {
    let folder = field();
    for name in ["_SUCCESS", ".part-0.csv.crc", "_temporary/0/part-2.csv", "_metadata"] {
        folder.write(&format!("copying/{name}"), "source,target,value\nx,y,1\n");
    }
    assert!(folder.ok("uptrail info copying").starts_with("nodes: 3\nedges: 2\n"));
}

#[test]
fn a_delta_table_is_read_by_its_log() {
    let folder = field();
    assert!(folder.ok("uptrail info delta").starts_with("nodes: 2\nedges: 1\n"));
    assert_eq!(
        folder.ok("uptrail query clock.csv delta"),
        "source,target,reachable,value\na,b,true,1\n"
    );
    assert_eq!(
        folder.ok("uptrail reach made/checkpointed --from a"),
        "node,value\nb,2024-03-01T10:00:00\ne,2024-03-01T13:00:00\n"
    );
    assert!(folder.ok("uptrail info made/checkpointed").contains("\nedges: 2\n"));
    folder.fails(
        "uptrail info made/checkpointed/time=*11*",
        1,
        &["part of a Delta table", "--where"],
    );
}

#[test]
fn what_a_delta_table_needs_and_uptrail_lacks_is_refused_by_name() {
    let folder = field();
    for (version, action, words) in [
        (2, r#"{"add":{"path":"x","deletionVector":{"storageType":"u"}}}"#, "deletion vectors"),
        (
            2,
            r#"{"metaData":{"configuration":{"delta.columnMapping.mode":"name"}}}"#,
            "column mapping",
        ),
        (
            2,
            r#"{"protocol":{"minReaderVersion":3,"readerFeatures":["v2Checkpoint"]}}"#,
            "v2Checkpoint",
        ),
        (2, r#"{"add":{"path":"s3://bucket/x"}}"#, "elsewhere"),
        (2, r#"{"add":{"pa"#, "cannot be read"),
        (3, "{}", "lacks version 2"),
    ] {
        let commit = format!("delta/_delta_log/{version:020}.json");
        folder.write(&commit, action).fails("uptrail info delta", 1, &["Delta", words]);
        std::fs::remove_file(folder.path(&commit)).unwrap();
    }
}

#[test]
fn other_tables_with_a_log_are_refused_by_name() {
    for (mark, name) in [
        ("metadata/v1.metadata.json", "Iceberg"),
        (".hoodie/hoodie.properties", "Hudi"),
        ("_spark_metadata/0", "Spark stream"),
        ("delete_delta_1_1/bucket_0", "Hive"),
    ] {
        let folder = Folder::new();
        folder.write("lake/t/data/0.csv", "a,b,1\n").write(&format!("lake/t/{mark}"), "{}");
        for path in ["lake", "lake/t", "lake/t/data"] {
            folder.fails(&format!("uptrail info {path}"), 1, &[name]);
        }
    }
}

#[test]
fn an_id_in_a_folders_name_is_the_same_node_as_in_a_file() {
    let folder = field();
    assert!(folder.reaches("hive-floats", ["1", "3"]));
    let reached = folder.ok("uptrail reach delta-bytes --from 0x01ff");
    assert_eq!(reached.lines().count(), 3, "{reached}");
    assert!(folder.ok("uptrail info delta-bytes").starts_with("nodes: 3\n"));
}

#[test]
fn a_delta_tables_schema_is_the_truth_about_its_columns() {
    let folder = field();
    assert_eq!(
        folder.ok("uptrail list delta-positions --value 1 --source 2 --target 3"),
        folder.ok("uptrail list delta-positions --value day --source a --target b")
    );
    assert!(
        folder
            .ok("uptrail info delta-evolved --value time --where channel=wire")
            .contains("edges: 1\n")
    );
    assert!(
        folder
            .ok("uptrail info delta-evolved --value time --where channel=")
            .contains("edges: 2\n")
    );
    assert_eq!(
        folder.ok("uptrail reach delta-zones --value time --end-value end --from a | cut -d, -f1"),
        "node\nb\nc\n"
    );
}

#[test]
fn an_iceberg_table_is_refused_wherever_its_metadata_lies() {
    let uuid = "8de163f8-a14b-4894-8b71-091518a9db83";
    for mark in [
        "meta/00001-x.metadata.json",
        "v2.metadata.json.gz",
        &format!("data/day=1/00000-0-{uuid}.parquet"),
        &format!("00007-31-{uuid}-0-00001.parquet"),
    ] {
        let folder = Folder::new();
        folder.write("t/data/0.csv", "a,b,1\n").write(&format!("t/{mark}"), "b,c,2\n");
        folder.fails("uptrail info t", 1, &["Iceberg"]);
    }
}

#[test]
fn partitions_that_are_given_one_by_one_keep_their_column() {
    let folder = field();
    for parts in ["hive-dates/date=*", "hive-dates/date=*/*.parquet"] {
        folder.warns(&format!("uptrail compile {parts} -o g.upt"), &["\"date\" looks like a time"]);
        folder.ok(&format!("uptrail compile {parts} --value date -o g.upt"));
        assert!(folder.reaches("g.upt --min-gap 1d", ["a", "c"]), "{parts}");
    }
    folder.write("year=2024/e.csv", "from,to,time\na,b,1\nb,c,2\n");
    assert!(folder.reaches("year=2024/e.csv --where year=2024", ["a", "c"]));
    folder.write("year=2024/p.csv", "from,to\na,c\n");
    let answers = folder.ok("uptrail query g.upt year=2024/p.csv");
    assert_eq!(answers, "source,target,reachable\na,c,true\n");
}

//! A guess that has a rival is never made in silence, and one that has none is.

use crate::{Folder, field};

/// A path a, b, c in the first two columns, at the times in the third.
fn chain(header: &str) -> Folder {
    let more = ",x".repeat(header.split(',').count() - 3);
    let folder = Folder::new();
    folder.write("e.csv", format!("{header}\na,b,1{more}\nb,c,2{more}\n"));
    folder
}

#[test]
fn other_ends_are_named_with_their_flags() {
    let folder = field();
    let both =
        [r#"--source "ParentTxFrom" --target "ParentTxTo""#, r#"--source "From" --target "TxTo""#];
    folder.warns("uptrail info internal.csv --value UnixTimestamp", &both);
    assert!(
        folder.reaches("internal.csv --value 3 --source From --target TxTo", ["0xpool", "0xthief"])
    );
    folder.warns(
        "uptrail rings nft-trades.csv --value block_time",
        &[r#"--source "seller" --target "buyer""#],
    );
    folder.warns(
        "uptrail info head-tail.csv",
        &["knowledge graph", r#"--source "head" --target "tail""#],
    );
    assert!(folder.reaches("head-tail.csv --source head --target tail", ["11", "44"]));
    folder.warns("uptrail count pairs linelist.csv --target case_id", &[r#"--source "infector""#]);
    folder.warns("uptrail query edges.csv nft-trades.csv", &[r#"--pairs-source "seller""#]);
    for (header, rival) in [
        ("source,target,time,sender_id,receiver_id", "sender_id"),
        ("origin,to_account,time,from_account", "from_account"),
        ("u,v,time,src_ip,dst_ip", "src_ip"),
        ("from,to,time,LenderID,BorrowerID", "LenderID"),
        ("tx_from,tx_to,time,token_sender,nft_recipient", "token_sender"),
    ] {
        chain(header).warns("uptrail info e.csv", &[&format!("--source \"{rival}\"")]);
    }
    folder.write("e.csv", "start,end,weight,p,q\n1,2,1,a,b\n2,5,1,b,c\n");
    folder.warns("uptrail info e.csv", &[r#"--source "p" --target "q""#]);
}

#[test]
fn columns_that_describe_the_ends_are_no_rivals() {
    for header in [
        "sender,receiver,time,sender_country,receiver_country",
        "source,target,time,source_name,target_name",
        "from,to,time,tx_from,tx_to",
        "nameOrig,nameDest,step,newbalanceOrig,newbalanceDest",
        "tail,head,time",
        "start,end,time,kind,note",
        "from,to,time,customer",
    ] {
        assert!(chain(header).reaches("e.csv", ["a", "c"]), "{header}");
    }
}

#[test]
fn sources_that_are_never_targets_are_evidence() {
    let folder = Folder::new();
    folder.write("e.csv", "source,target,time,who,whom\nweb,shop,1,a,b\napp,shop,2,b,c\n");
    folder.warns("uptrail info e.csv", &["no source is ever a target", r#""who" or "whom""#]);
    assert!(folder.reaches("e.csv --source source --target target", ["web", "shop"]));
    let bought: String = (0..30).map(|it| format!("u{it},i{it},{it}\n")).collect();
    folder.write("e.csv", format!("user,item,time\n{bought}"));
    assert!(folder.reaches("e.csv", ["u1", "i1"]));
}

#[test]
fn a_time_that_was_passed_over_is_named() {
    let folder = field();
    folder.warns("uptrail reach timeset.csv --from a", &["\"timeset\"", "docs/recipes.md"]);
    assert!(!folder.reaches("timeset.csv --value Weight", ["a", "c"]));
    folder.write("e.csv", "from,to,weight,month\na,b,2,May\nb,c,1,June\n");
    folder.warns("uptrail info e.csv", &[r#"--value "month""#]);
    folder.write("e.csv", "from,to,date,clock\na,b,2024-03-01,9:00\nb,c,2024-03-01,9:30\n");
    folder.warns("uptrail info e.csv", &[r#"--value "date" --value "clock""#]);
}

#[test]
fn numbers_that_may_mean_something_else_get_a_warning() {
    let folder = field();
    let reach = "uptrail reach negative.csv --from a --value time --amount amount";
    folder.warns(&format!("{reach} --min-ratio 0.8 --max-ratio 1"), &["sign", "--direction"]);
    folder
        .warns("uptrail info spells.csv --value onset --end-value terminus", &["spell", "midway"]);
    assert!(folder.reaches("spells.csv --value 1 --end-value 2", ["1", "2"]));
    let durations = "epoch-durations.jsonl --value time --duration dur";
    folder.warns(&format!("uptrail info {durations} --date-format unix-ms"), &["as seconds"]);
    assert!(folder.reaches(durations, ["a", "c"]));
    folder.write("e.csv", "from,to,time,trip_minutes\na,b,2024-03-01,90\n");
    folder.warns("uptrail info e.csv --duration trip_minutes", &["its name says minutes"]);
}

#[test]
fn a_table_that_needs_a_join_is_sent_to_a_recipe() {
    let folder = field();
    folder.fails("uptrail info stop_times.txt", 1, &["next stop", "A GTFS timetable"]);
    folder.write("e.csv", "txId1,txId2\n230425980,5530458\n232022460,232438397\n");
    folder.fails("uptrail info e.csv", 1, &["value", "Times in another file"]);
}

//! Bank statements: `--direction`, `--debit` and `--credit`.

use crate::{Folder, field};

const ENDS: &str = "--source account --target party";
/// a pays m 900, and m pays b 880.
const PASSED_ON: &str = "--min-ratio 0.9 --max-ratio 1 --min-amount 880 --max-amount 900";

fn statement(columns: &str, [paid_in, paid_out]: [&str; 2]) -> Folder {
    let folder = Folder::new();
    let header = format!("time,account,party,{columns}");
    folder.write("e.csv", format!("{header}\n1,m,a,{paid_in}\n2,m,b,{paid_out}\n"));
    folder.write("in.csv", format!("{header}\n1,m,a,{paid_in}\n"));
    folder.write("out.csv", format!("{header}\n2,m,b,{paid_out}\n"));
    folder
}

#[test]
fn a_sign_says_which_way_money_went() {
    let graph = "statement.csv --source Account --target Counterparty --direction Amount";
    let reached = field().ok(&format!("uptrail reach {graph} --from ACC-VICTIM | cut -d, -f1"));
    assert_eq!(reached, "node\nACC-BOSS\nACC-MULE\nACC-SHOP\n");
    assert!(field().reaches(
        &format!("{graph} --value Amount --order decreasing --min-value 12"),
        ["ACC-VICTIM", "ACC-SHOP"]
    ));
}

#[test]
fn every_layout_gives_the_same_edges_also_when_added() {
    let (signed, worded) = ("--direction sum --amount sum", "--direction way --amount sum");
    let split = "--debit paid --credit got";
    for (columns, rows, flags) in [
        ("sum", ["900", "-880"], signed),
        ("sum", ["$900.00", "($880.00)"], signed),
        ("sum", ["900 CR", "880 DR"], signed),
        ("way,sum", ["Credit,900", "DEBIT,880"], worded),
        ("way,sum", ["in,900", "Dr.,-880"], worded),
        ("paid,got", [",900", "880,"], split),
        ("paid,got", ["0.00,900", "-880,-"], split),
    ] {
        let folder = statement(columns, rows);
        assert!(
            folder.reaches(&format!("e.csv {ENDS} {flags} {PASSED_ON}"), ["a", "b"]),
            "{rows:?}"
        );
        folder.ok(&format!(
            "uptrail compile out.csv {ENDS} {flags} -o g.upt; uptrail compile g.upt in.csv -o g.upt"
        ));
        assert!(folder.reaches(&format!("g.upt {PASSED_ON}"), ["a", "b"]), "{rows:?}");
    }
    let long = "0".repeat(50);
    let folder = statement("sum", [&format!("901{long}"), &format!("-881{long}")]);
    assert!(folder.reaches(&format!("e.csv {ENDS} {signed} --min-ratio 0.9"), ["a", "b"]));
}

#[test]
fn a_row_that_goes_neither_way_is_bad() {
    let info = |flags: &str| format!("uptrail info e.csv {ENDS} {flags}");
    for cell in ["0", "refund"] {
        statement("way", ["in", cell]).fails(
            &info("--direction way"),
            1,
            &["line 3", "no direction"],
        );
    }
    let split = info("--debit paid --credit got");
    statement("paid,got", ["1,2", "1,"]).fails(&split, 1, &["line 2", "also has a credit"]);
    statement("paid,got", ["0,0", "1,"]).fails(&split, 1, &["line 2", "no credit either"]);
    let folder = statement("paid,got", [",-2", "1,"]);
    folder.warns(&split, &["reversals"]);
    folder.fails(&info("--debit paid"), 2, &["--credit"]);
    folder.fails(&format!("{split} --amount got"), 2, &["leave out --amount"]);
}

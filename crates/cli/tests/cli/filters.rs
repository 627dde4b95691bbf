//! `--where`.

use crate::Folder;

const EDGES: &str = "from,to,time,kind,sure!\na,b,1,wire,y\na,c,2,cash,y\na,d,3,fee,n\na,e,4,,n\n";

#[test]
fn rows_are_kept_or_dropped_by_their_text() {
    let folder = Folder::new();
    folder.write("e.csv", EDGES);
    for (flags, expected) in [
        ("--where kind!=fee", "bce"),
        ("--where kind!=fee --where kind!=", "bc"),
        ("--where kind=wire --where kind=fee --where kind!=fee", "b"),
        ("--where 4!=wire --where sure!=y", "c"),
        ("--where 'sure!!=y'", "de"),
    ] {
        let reached = folder.ok(&format!("uptrail reach e.csv --from a {flags}"));
        assert_eq!(reached.lines().skip(1).map(|it| &it[..1]).collect::<String>(), expected);
    }
    folder.fails("uptrail info e.csv --where sort!=fee", 1, &["no column \"sort\""]);
}

#[test]
fn rows_that_are_not_wanted_are_not_called_bad() {
    let folder = Folder::new();
    folder.write("e.csv", format!("{EDGES}a,f\na,g,soon,loan,y\n"));
    let info = "uptrail info e.csv --skip-bad-rows";
    folder.warns(&format!("{info} --where kind=gift"), &["1 bad row", "check --where"]);
    folder.fails(&format!("{info} --where kind=loan"), 1, &["every row that --where keeps is bad"]);
}

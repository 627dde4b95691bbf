//! `--max-span`.

use crate::{Folder, field};

const TRIPS: &str = "source,target,value,end
a,b,0,2
a,b,10,12
b,c,13,15
c,d,16,30
d,e,31,31
";

#[test]
fn a_ring_closes_within_its_span_where_a_gap_would_let_it_go_on() {
    assert_eq!(field().ok("uptrail rings span.csv --max-span 48h"), "node\nx\n");
    assert_eq!(field().ok("uptrail rings span.csv --max-gap 48h"), "node\na\nx\n");
    assert_eq!(field().ok("uptrail rings span.csv --max-span 41h"), "node\nx\n");
    assert_eq!(field().ok("uptrail rings span.csv --max-span 40h59m"), "node\n");
}

#[test]
fn a_span_runs_from_the_latest_start_to_the_last_end() {
    let folder = Folder::new();
    folder.write("trips.csv", TRIPS).ok("uptrail compile trips.csv --end-value end -o g.upt");
    let reached = |span| folder.ok(&format!("uptrail reach g.upt --from a --max-span {span}"));
    assert_eq!(reached(1), "node,value\n");
    assert_eq!(reached(5), "node,value\nb,2\nc,15\n");
    assert_eq!(reached(20), "node,value\nb,2\nc,15\nd,30\n");
    let rows = "uptrail trace g.upt --from a --to c --max-span 14 | cut -d, -f4";
    assert_eq!(folder.ok(rows), "row\n2\n3\n");
    assert_eq!(folder.ok("uptrail count pairs g.upt --max-span 5"), "pairs\n4\n");
}

#[test]
fn what_has_no_span_is_refused_by_name() {
    let folder = Folder::new();
    folder.write("trips.csv", TRIPS).ok("uptrail compile trips.csv --value value -o g.upt");
    for (command, words) in [
        ("rings g.upt --max-span 5 --order up-down", "--max-span has no meaning under --order"),
        ("count paths g.upt --max-span 5", "count paths does not take --max-span"),
        ("rings g.upt --max-span -5", "--max-span \"-5\" is negative"),
        ("rings g.upt --max-span 2d", "--max-span \"2d\""),
    ] {
        folder.fails(&format!("uptrail {command}"), 2, &[words]);
    }
}

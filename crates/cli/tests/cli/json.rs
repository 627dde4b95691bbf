//! JSON arrays, bare and in replies.

use crate::{Folder, field};

const FIRST: &str =
    r#"{"from": "a", "to": "b", "time": 1, "note": "}], \"[{\\", "tags": [{"k": 1}]}"#;
const SECOND: &str = "{\r\n\t\"from\": \"b\",\n\"to\": \"c\",\n\"time\": 2\n}";

#[test]
fn an_array_of_objects_is_a_table_wherever_it_lies() {
    let reached = field().ok("uptrail reach api.json --value timeStamp --from 0xaa | cut -d, -f1");
    assert_eq!(reached, "node\n0xbb\n0xcc\n");
    let folder = Folder::new();
    for shape in [
        "[ROWS]",
        "\u{feff}\n [\nROWS\n]\n",
        r#"{"errors": [], "ids": [1, [2]], "data": {"transfers": [ROWS]}, "next": null}"#,
        r#"{"schema": {"fields": [{"name": "from"}]}, "data": [ROWS]}"#,
    ] {
        folder.write("e.json", shape.replace("ROWS", &format!("{FIRST},\n{SECOND}")));
        assert!(folder.reaches("e.json", ["a", "c"]), "{shape}");
    }
    folder.write("p.json", r#"[{"source":"a","target":"c"}]"#);
    assert_eq!(folder.ok("uptrail query e.json p.json"), "source,target,reachable\na,c,true\n");
    folder.write("last.json", r#"{"status":"0","result":[]}"#).write("none.json", "[ ]");
    assert!(
        folder
            .ok("uptrail compile e.json last.json none.json -o g.upt; uptrail info g.upt")
            .contains("\nedges: 2\n")
    );
    assert!(folder.write("one.jsonl", FIRST).reaches("one.jsonl", ["a", "b"]));
}

#[test]
fn an_array_may_be_one_line_of_any_length() {
    let row = |it| format!(r#"{{"from":{it},"to":{},"time":{it},"pad":"{:4000}"}}"#, it + 1, "");
    let rows: Vec<_> = (0..4300).map(row).collect();
    let folder = Folder::new();
    folder.write("e.json", format!(r#"{{"result":[{}]}}"#, rows.join(",")));
    assert!(folder.reaches("e.json", ["0", "4300"]));
}

#[test]
fn what_is_not_one_whole_array_is_refused() {
    let folder = Folder::new();
    for (text, words) in [
        (
            format!(r#"{{"sent": [{FIRST}], "got": [{SECOND}]}}"#),
            &["\"sent\" and \"got\"", "jq"][..],
        ),
        (format!("[{FIRST}, {SECOND}"), &["cut off"]),
        (format!("[{FIRST}][{SECOND}]"), &["more follows"]),
        (format!("[{FIRST}, 7]"), &["row 2", "not a JSON object"]),
        (format!("[{FIRST} {SECOND}]"), &["neither an array of objects"]),
        (format!(r#"[{FIRST}, {{"from": 1 2, "to": 3, "time": 4}}]"#), &["row 2"]),
    ] {
        folder.write("e.json", text).fails("uptrail info e.json", 1, words);
    }
}

//! Extreme input and likely slips get an answer or a clear refusal, under a cap on memory.

use crate::Folder;

/// The cap is on CPU seconds, which a busy machine does not use up.
const CAPPED: &str = "ulimit -t 60; ulimit -d 1500000 2>/dev/null || true; uptrail";

fn prepared() -> Folder {
    let folder = Folder::new();
    folder.write("e.csv", "from,to,time\nalice,bob,1\nbob,alice,1\n");
    folder
}

#[test]
fn a_hundred_thousand_columns_are_carried() {
    let folder = prepared();
    let many = |cell: &dyn Fn(usize) -> String| (0..100_000).map(cell).collect::<String>();
    let row = many(&|_| ",1".into());
    folder.write(
        "wide.csv",
        format!("source,target{}\nalice,bob{row}\n", many(&|it| format!(",c{it}"))),
    );
    folder.write("same.csv", format!("source,target{}\nalice,bob{row}\n", many(&|_| ",c".into())));
    folder.write(
        "wide.jsonl",
        format!(
            "{{\"source\":\"alice\",\"target\":\"bob\"{}}}\n",
            many(&|it| format!(",\"k{it}\":1"))
        ),
    );
    for file in ["wide.csv", "same.csv", "wide.jsonl"] {
        assert!(
            folder
                .ok(&format!("{CAPPED} query e.csv {file}"))
                .ends_with(&format!("\nalice,bob,true{row}\n")),
            "{file}"
        );
    }
    folder
        .write("sparse.jsonl", many(&|it| format!("{{\"source\":1,\"target\":2,\"k{it}\":1}}\n")));
    folder.fails(&format!("{CAPPED} query e.csv sparse.jsonl"), 1, &["different keys"]);
}

#[test]
fn what_cannot_end_in_time_or_memory_is_refused() {
    let folder = prepared();
    for (line, status, words) in [
        ("count pairs e.csv --avoid <(tr '\\0' x < /dev/zero)", 1, "16 MiB"),
        ("count paths e.csv --order non-decreasing --max-hops 4000000000", 2, "--max-hops"),
        ("generate skewed --edges 10 --nodes 2e9", 2, "lower --nodes"),
        ("generate skewed --edges 1e9 --nodes 2e9 --memory 1GiB", 1, "--memory"),
        ("count pairs e.csv --memory 8", 2, "8GiB"),
        ("count pairs e.csv --memory=0", 2, "1GiB"),
        ("count pairs e.csv --memory 0MiB", 1, "give --memory 1MiB"),
    ] {
        folder.fails(&format!("{CAPPED} {line}"), status, &[words]);
    }
    folder.write("chain.csv", "a,b,1\nb,c,1\nc,d,1\n");
    assert_eq!(
        folder.ok("uptrail count paths chain.csv --order non-decreasing --max-hops 4000000000"),
        "paths,exact\n6,true\n"
    );
}

#[test]
fn a_least_gap_makes_the_paths_of_a_non_strict_order_countable() {
    let folder = prepared();
    folder.write("ring.csv", "a,b,1\nb,a,1\nb,c,2\n");
    let count = "uptrail count paths ring.csv --order non-decreasing --min-gap";
    assert_eq!(folder.ok(&format!("{count} 1")), "paths,exact\n4,true\n");
    folder.fails(&format!("{count} 0"), 2, &["for ever", "--max-hops"]);
}

#[test]
fn slips_get_their_cure() {
    let folder = prepared();
    folder.write("p.csv", "source,target\nalcie,bob\n");
    for (line, status, cure) in [
        ("query e.csv --from alice --to bob --path earliest", 2, "--path=earliest"),
        ("query e.csv p.csv --path shortest-span", 2, "--path=shortest-span"),
        ("query e.csv --source alice --target bob", 2, "name nodes with --from and --to"),
        ("reach e.csv --source=alice", 2, "name nodes with --from"),
        ("query e.csv --from alise --to bob", 1, "did you mean \"alice\"?"),
        ("reach e.csv --to BOB", 1, "did you mean \"bob\"?"),
        ("query e.csv p.csv --unknown error", 1, "did you mean \"alice\"?"),
    ] {
        folder.fails(&format!("uptrail {line}"), status, &[cure]);
    }
    assert!(!folder.run("uptrail reach e.csv --to carol").err.contains("did you mean"));
}

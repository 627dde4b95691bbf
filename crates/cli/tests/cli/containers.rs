//! What tables come packed in, and files that are no tables.

use crate::{Folder, field};

const EDGES: &str = "source,target,value\na,b,1\nb,c,2\n";

fn pack(folder: &Folder, script: &str) {
    folder.write("e.csv", EDGES).write("pack.py", script).ok("python3 pack.py");
}

#[test]
fn every_compression_opens_from_a_file_or_a_pipe() {
    let folder = field();
    pack(
        &folder,
        r#"
import bz2, gzip, lzma, zipfile
text = open("e.csv", "rb").read()
open("e.bz2", "wb").write(bz2.compress(text[:25]) + bz2.compress(text[25:]))
open("e.xz", "wb").write(lzma.compress(text[:25]) + lzma.compress(text[25:]))
open("e.gz", "wb").write(gzip.compress(text[:25]) + bytes(9) + gzip.compress(text[25:]))
with zipfile.ZipFile("e.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    for name, data in [("d/", b""), ("README.txt", b"hi"), ("__MACOSX/d/._e.csv", b"\0"), ("d/e.csv", text)]:
        archive.writestr(name, data)
with zipfile.ZipFile("stored.zip", "w") as archive:
    archive.writestr("e.csv.gz", gzip.compress(text))
"#,
    );
    for file in [
        "long-window.zst",
        "padded.gz",
        "brotli.parquet",
        "e.bz2",
        "e.xz",
        "e.gz",
        "e.zip",
        "stored.zip",
    ] {
        assert!(folder.reaches(file, ["a", "c"]), "{file}");
        assert!(folder.reaches(&format!("- < {file}"), ["a", "c"]), "{file}");
        let half = folder.read(file)[..folder.read(file).len().min(76) / 2].to_vec();
        folder.write("cut", half).fails("uptrail info cut", 1, &["cut"]);
    }
    folder.ok("{ cat padded.gz; echo a,c,9; } > more.gz");
    folder.fails("uptrail info more.gz", 1, &["damaged"]);
    let mut changed = folder.read("stored.zip");
    changed[42] ^= 1;
    folder.write("changed.zip", changed).fails("uptrail info changed.zip", 1, &["damaged"]);
}

#[test]
fn what_stays_unread_is_named_for_what_it_is() {
    let folder = field();
    pack(
        &folder,
        r#"
import pickle, tarfile, zipfile
for file, names in [("two.zip", ["a.csv", "b.csv"]), ("book.xlsx", ["[Content_Types].xml", "xl/workbook.xml"])]:
    with zipfile.ZipFile(file, "w") as archive:
        for name in names:
            archive.writestr(name, "a,b,1")
with tarfile.open("e.tar.gz", "w:gz") as archive:
    archive.add("e.csv")
pickle.dump([1], open("e.pkl", "wb"), 4)
"#,
    );
    folder.write("e.orc", b"ORC\x11\0\0").write("page.csv", "<!DOCTYPE html>\n<html>");
    for (file, words) in [
        ("lfs-pointer.csv", "Git LFS pointer"),
        ("two.zip", "\"a.csv\", \"b.csv\""),
        ("book.xlsx", "workbook"),
        ("e.tar.gz", "tar archive"),
        ("e.pkl", "pickle"),
        ("e.orc", "ORC"),
        ("page.csv", "web page"),
    ] {
        folder.fails(&format!("uptrail info {file}"), 1, &[file, words]);
    }
    folder.write("ids.csv", "ORC,BZh9,1\nBZh9,c,2\n");
    assert!(folder.reaches("ids.csv", ["ORC", "c"]));
}

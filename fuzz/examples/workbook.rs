//! Any bytes as one part of a workbook. Mutating a whole one would get no further than its
//! checksums.
#![no_main]

use std::io::{Cursor, Write};
use std::sync::LazyLock;

use uptrail_api::{Graph, Input, Resources, Silent};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

static RESOURCES: LazyLock<Resources> = LazyLock::new(Resources::default);

/// A case replaces the first part that starts with the same tag, or else the sheet.
const PARTS: [(&str, &str); 6] = [
    ("xl/worksheets/s.xml", include_str!("../workbook/sheet.xml")),
    ("xl/sharedStrings.xml", include_str!("../workbook/strings.xml")),
    ("xl/styles.xml", include_str!("../workbook/styles.xml")),
    ("xl/workbook.xml", include_str!("../workbook/workbook.xml")),
    ("xl/_rels/workbook.xml.rels", include_str!("../workbook/sheets.xml")),
    ("_rels/.rels", include_str!("../workbook/root.xml")),
];

fn workbook(case: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let replaced =
        PARTS.iter().position(|part| case.starts_with(&part.1.as_bytes()[..6])).unwrap_or(0);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (place, (name, xml)) in PARTS.into_iter().enumerate() {
        archive.start_file(
            name,
            SimpleFileOptions::default().compression_method(CompressionMethod::STORE),
        )?;
        archive.write_all(if place == replaced { case } else { xml.as_bytes() })?;
    }
    Ok(archive.finish()?.into_inner())
}

libfuzzer_sys::fuzz_target!(init: uptrail_fuzz::init(), |data: &[u8]| {
    let input = Input::bytes("case", workbook(uptrail_fuzz::file(data)).unwrap());
    let options = uptrail_fuzz::options(data);
    if let Ok(graph) = Graph::compile(vec![input], &options, None, &RESOURCES, &Silent) {
        graph.verify(&Silent).unwrap();
    }
});

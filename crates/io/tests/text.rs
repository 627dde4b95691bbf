//! Delimited text and the values in it, against the `csv` crate and against known readings.

use fastrand::Rng;
use uptrail_io::{Input, ReadOptions, Resources, Result, Silent};

/// Each edge as (source, target, value, row).
fn read(bytes: Vec<u8>, options: &ReadOptions) -> Result<Vec<(String, String, String, u32)>> {
    let list = uptrail_io::edges::read(
        vec![Input::bytes("file", bytes)],
        options,
        &Resources::default(),
        &Silent,
    )?;
    let mut edges = Vec::new();
    for block in &list.blocks {
        let keys = block.keys(0).unwrap();
        let mut keys = keys.iter();
        block.for_each(&list.names, &mut Vec::<u8>::new(), |_, slots, row| {
            let [source, target] = slots.map(|slot| list.names.get(slot).to_string());
            edges.push((
                source,
                target,
                list.payload.parts[0].domain().show(keys.next().unwrap()),
                row,
            ));
        })?;
    }
    Ok(edges)
}

fn values(cells: &[&str], options: &ReadOptions) -> Result<Vec<String>> {
    let rows: String = cells.iter().map(|cell| format!("a\tb\t{cell}\n")).collect();
    Ok(read(format!("source\ttarget\tvalue\n{rows}").into_bytes(), options)?
        .into_iter()
        .map(|edge| edge.2)
        .collect())
}

#[test]
fn what_the_csv_crate_writes_is_read_back_across_chunks() {
    for seed in 0..40 {
        let random = &mut Rng::with_seed(seed);
        let id = |random: &mut Rng| match random.u8(..4) {
            0 => {
                (0..random.usize(..12))
                    .map(|_| {
                        random
                            .choice(["\"", "\n", "\r\n", ",", ";", "\t", "|", " ", "é", "#"])
                            .unwrap()
                    })
                    .fold("x".to_owned(), |id, part| id + part)
                    + "y"
            }
            1 => format!("0{}", random.u8(..)),
            _ => (random.u64(..) >> random.u32(..64)).to_string(),
        };
        let len = if seed < 3 { 100_000 } else { 60 };
        let expected: Vec<_> = (1..=len)
            .map(|row| {
                (id(random), id(random), (random.i64(..) >> random.u32(..64)).to_string(), row)
            })
            .collect();
        let mut writer = csv::WriterBuilder::new()
            .delimiter(b",;\t|"[random.usize(..4)])
            .terminator(
                [csv::Terminator::CRLF, csv::Terminator::Any(b'\n'), csv::Terminator::Any(b'\r')]
                    [seed as usize % 3],
            )
            .quote_style(if random.u8(..4) == 0 {
                csv::QuoteStyle::Always
            } else {
                csv::QuoteStyle::Necessary
            })
            .from_writer(Vec::new());
        writer.write_record(["source", "target", "value"]).unwrap();
        expected.iter().for_each(|edge| writer.write_record([&edge.0, &edge.1, &edge.2]).unwrap());
        assert!(
            read(writer.into_inner().unwrap(), &ReadOptions::default()).unwrap() == expected,
            "seed {seed}"
        );
    }
}

#[test]
fn spellings_are_read_exactly() {
    let nines = "9".repeat(38);
    let cases: &[(&[&str], &[&str])] = &[
        (&["-5", "+7", "007", "1e3", "-0"], &["-5", "7", "7", "1000", "0"]),
        (&[&nines, "-1"], &[&nines, "-1"]),
        (
            &["1,234.50", "$12", "($3.25)", "4-", "1,23,456"],
            &["1234.50", "12.00", "-3.25", "-4.00", "123456.00"],
        ),
        (&["1.200", "999,5 €", "1 000", "−,5"], &["1200.0", "999.5", "1000.0", "-0.5"]),
        (&["1.250", "2.125"], &["1.250", "2.125"]),
        (&["0.30000000000000004", "0.3"], &["0.30000000000000004", "0.3"]),
        (&["1e-300", "1.000000000000000056e-01", "-inf"], &["1e-300", "0.1", "-inf"]),
        (
            &["2024/3/1", "14 Jun 2019", "June 14th, 2019", "14-JUN-19"],
            &["2024-03-01", "2019-06-14", "2019-06-14", "2019-06-14"],
        ),
        (&["03.04.2022", "13.04.2022"], &["2022-04-03", "2022-04-13"]),
        (
            &["3/4/22 12:05 AM", "3/14/22 12:05 pm", "1969-12-31"],
            &["2022-03-04T00:05:00", "2022-03-14T12:05:00", "1969-12-31T00:00:00"],
        ),
        (
            &[
                "2024-01-01 01:00:00,000000001+01",
                "20240101T000000Z",
                "Mon, 01 Jan 2024 00:00:00 -0530",
                "Wed Oct 10 20:19:24 +0000 2018",
                "2024-01-01 00:00:00 UTC",
            ],
            &[
                "2024-01-01T00:00:00.000000001Z",
                "2024-01-01T00:00:00Z",
                "2024-01-01T05:30:00Z",
                "2018-10-10T20:19:24Z",
                "2024-01-01T00:00:00Z",
            ],
        ),
    ];
    for (cells, expected) in cases {
        assert_eq!(values(cells, &ReadOptions::default()).unwrap(), *expected);
    }
    let mut options = ReadOptions::default();
    options.date_format = Some("%d%m%Y".into());
    assert_eq!(values(&["13042022", "01052022"], &options).unwrap(), ["2022-04-13", "2022-05-01"]);
}

#[test]
fn doubt_is_an_error_that_names_it() {
    let (nines, too_many) = ("9".repeat(38), "9".repeat(79));
    let cases: &[(&[&str], &str)] = &[
        (&["1,200", "999"], "--decimal-comma"),
        (&["1.200", "999"], "--decimal-comma"),
        (&["1.5", "2,5"], "line 3"),
        (&["13/01/2020", "01/13/2020"], "--date-format"),
        (&["21-11-05"], "--date-format"),
        (&["2023-02-29"], "line 2"),
        (&["2024-01-01 10:00", "2024-01-01 11:00", "2024-01-01 10:00Z"], "line 4"),
        (&["2024-01-01 10:00 EST"], "line 2"),
        (&["2024-01-01T00:00:00.0000000001"], "line 2"),
        (&["2024-01-01", "5", "2024-01-02"], "line 3"),
        (&["$5", "€6"], "currencies"),
        (&[&too_many], "38 digits"),
        (&[&nines, "0.5"], "38 digits"),
        (&["1", "\"2\"x"], "closing quote"),
        (&["\"1", "2"], "never closed"),
        (&["1\t2"], "4 fields"),
    ];
    for (cells, expected) in cases {
        let message = values(cells, &ReadOptions::default()).expect_err(cells[0]).to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn the_last_of_many_rows_can_settle_the_spelling() {
    for (usual, last, expected) in
        [("05/11/2021", "25/11/2021", "2021-11-05"), ("12", "0,5", "12.0")]
    {
        let mut cells = vec![usual; 200_000];
        cells.push(last);
        assert_eq!(values(&cells, &ReadOptions::default()).unwrap()[0], expected);
    }
}

#[test]
fn lines_and_rows_are_counted_through_comments_quotes_and_skips() {
    let text = format!(
        "# note\r\nsrc,dst,t\r\n\"two\r\nlines\",b,1\r\n\r\n{}c,d,x\r\n#tag,d,2\r\n# end",
        "1,2,3\r\n".repeat(200_000)
    );
    let message = read(text.clone().into(), &ReadOptions::default()).unwrap_err().to_string();
    assert!(message.starts_with("file, line 200006, column \"t\": \"x\""), "{message}");
    let mut options = ReadOptions::default();
    options.skip_bad_rows = true;
    assert_eq!(
        read(text.into(), &options).unwrap().pop(),
        Some(("#tag".into(), "d".into(), "2".into(), 200_003))
    );
}

#[test]
fn an_endless_record_is_refused() {
    use std::io::Read;
    for start in ["a,b,1\nc,", "a,b,1\nc,\"\n"] {
        let input = Input::reader("endless", start.as_bytes().chain(std::io::repeat(b'x')));
        let error = uptrail_io::edges::read(
            vec![input],
            &Default::default(),
            &Resources::default(),
            &Silent,
        )
        .err()
        .unwrap();
        assert!(
            error.to_string().contains("line 2") && error.to_string().contains("16 MiB"),
            "{error}"
        );
    }
}

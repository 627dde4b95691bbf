//! Several values, ends, durations and amounts, as they come out of the reader.

use std::sync::Arc;

use arrow_array::{ArrayRef, Float64Array, Int64Array, RecordBatch, RecordBatchIterator};
use uptrail_io::{Input, ReadOptions, Resources, Result, Silent};

/// Options from words such as `value=a end=b skip`.
fn options(words: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    for word in words.split_whitespace() {
        match word.split_once('=').map(|(role, column)| (role, column.to_owned())) {
            Some(("value", column)) => options.values.push(column),
            Some(("end", column)) => options.end_value.push(column),
            Some(("duration", column)) => options.duration = Some(column),
            Some(("amount", column)) => options.amount = Some(column),
            Some(("dates", format)) => options.date_format = Some(format),
            _ => options.skip_bad_rows = true,
        }
    }
    options
}

/// Each edge's columns, joined by blanks.
fn read_input(input: Input, options: &ReadOptions) -> Result<Vec<String>> {
    let list = uptrail_io::edges::read(vec![input], options, &Resources::default(), &Silent)?;
    let mut edges: Vec<Vec<String>> = Vec::new();
    for (column, scale) in list.payload.scales().enumerate() {
        let keys =
            list.blocks.iter().flat_map(|it| it.keys(column).unwrap().iter().collect::<Vec<_>>());
        edges.resize(list.len(), Vec::new());
        edges.iter_mut().zip(keys).for_each(|(edge, key)| edge.push(scale.domain().show(key)));
    }
    Ok(edges.iter().map(|edge| edge.join(" ")).collect())
}

/// The same for `rows` of the columns a, b and c.
fn read(rows: &[&str], words: &str) -> Result<Vec<String>> {
    let header = ["a", "b", "c"][..rows[0].split(',').count()].join(",");
    let rows: String = rows.iter().map(|row| format!("x,y,{row}\n")).collect();
    read_input(Input::bytes("f", format!("from,to,{header}\n{rows}").into_bytes()), &options(words))
}

#[test]
fn columns_are_read_for_their_roles() {
    let big = format!("1{}", "0".repeat(40));
    let (big_row, big_edge) = (format!("{big},7"), format!("{big} {}7", &big[..40]));
    for (row, words, edge) in [
        ("5,2", "value=a value=b", "5 2"),
        ("2024-03-01,09:15", "value=a value=b", "2024-03-01T09:15:00"),
        ("25/03/2024,27:00,4", "value=a value=b value=c", "2024-03-26T03:00:00 4"),
        ("60,7", "value=a value=b dates=unix", "1970-01-01T00:01:00Z 7"),
        ("7,01.02.2024", "value=a value=b dates=day-first", "7 2024-02-01"),
        ("5,7.5", "value=a end=b", "5.0 7.5"),
        ("5,5", "end=b", "5 5"),
        ("5,1,6", "value=a value=b end=c", "5 1 6 1"),
        ("2024-03-01,2024-03-01 09:00", "value=a end=b", "2024-03-01T00:00:00 2024-03-01T09:00:00"),
        (
            "2024-03-01,09:00,25:30",
            "value=a value=b end=c",
            "2024-03-01T09:00:00 2024-03-02T01:30:00",
        ),
        ("60,120", "value=a end=b dates=unix", "1970-01-01T00:01:00Z 1970-01-01T00:02:00Z"),
        ("0.1,0.2", "value=a duration=b", "0.1 0.3"),
        ("9223372036854775807,1", "value=a duration=b", "9223372036854775807 9223372036854775808"),
        (&big_row, "value=a duration=b", &big_edge),
        ("09:00,90", "value=a duration=b", "09:00:00 09:01:30"),
        ("09:00,0.25", "value=a duration=b", "09:00:00 09:00:00.25"),
        ("23:00,1h30m", "value=a duration=b", "23:00:00 24:30:00"),
        ("2024-03-01,2d", "value=a duration=b", "2024-03-01 2024-03-03"),
        ("2024-03-01,01:30:00", "value=a duration=b", "2024-03-01T00:00:00 2024-03-01T01:30:00"),
        ("60,60", "value=a duration=b dates=unix", "1970-01-01T00:01:00Z 1970-01-01T00:02:00Z"),
        ("60,-$3.50", "amount=b dates=unix", "1970-01-01T00:01:00Z -3.50"),
        ("5,6", "value=a amount=a", "5 5"),
    ] {
        assert_eq!(read(&[row], words).unwrap(), [edge], "{row} with {words}");
    }
}

#[test]
fn floats_beside_whole_values_are_made_exact() {
    let columns: [(_, ArrayRef); 4] = [
        ("from", Arc::new(Int64Array::from(vec![1]))),
        ("to", Arc::new(Int64Array::from(vec![2]))),
        ("a", Arc::new(Int64Array::from(vec![1_700_000_000_000_000_001]))),
        ("b", Arc::new(Float64Array::from(vec![0.5]))),
    ];
    let batch = RecordBatch::try_from_iter(columns).unwrap();
    let batches = RecordBatchIterator::new([Ok(batch.clone())], batch.schema());
    let edges =
        read_input(Input::arrow("f", Box::new(batches)), &options("value=a duration=b")).unwrap();
    assert_eq!(edges, ["1700000000000000001.0 1700000000000000001.5"]);
}

#[test]
fn a_single_precision_edge_of_no_length_ends_at_its_value() {
    let record = [1_u32, 2, 0.7_f32.to_bits(), 0].map(u32::to_le_bytes).concat();
    let mut options = options("value=3 duration=4");
    options.binary = Some("u32,u32,f32,f32".parse().unwrap());
    assert_eq!(read_input(Input::bytes("f", record), &options).unwrap(), ["0.7 0.7"]);
}

#[test]
fn a_bad_row_is_named_or_skipped() {
    for (bad, words, complaint) in [
        ("5,4", "value=a end=b", r#"line 3, column "b": "4" is an end before the edge's value, 5"#),
        ("5,", "value=a end=b", r#"line 3, column "b": the cell is empty"#),
        ("5,-1", "value=a duration=b", r#"line 3, column "b": "-1" is negative"#),
        ("5,soon", "value=a duration=b", r#"line 3, column "b": "soon" is not a duration"#),
        ("5,2024-03-01", "value=a amount=b", r#"line 3, column "b": "2024-03-01" is not a number"#),
        ("09:00,4", "value=a value=b", r#"line 3, column "a": "09:00" is not a number"#),
    ] {
        let rows = ["1,2", bad, "3,3"];
        let error = read(&rows, words).unwrap_err().to_string();
        assert!(error.contains(complaint), "{error}");
        let kept = read(&rows, &format!("{words} skip")).unwrap();
        assert_eq!(kept, read(&["1,2", "3,3"], words).unwrap());
    }
}

#[test]
fn columns_that_cannot_go_together_are_refused() {
    for (row, words, complaint) in [
        ("2024-03-01,5", "value=a end=b", "--duration"),
        ("2024-03-01 09:00Z,2024-03-01 10:00", "value=a end=b", "cannot be compared"),
        ("5,1h", "value=a duration=b", "--date-format"),
        ("5,6,7", "value=a end=b end=c", "more parts"),
        ("5,6,7", "value=a end=b duration=c", "give one"),
        ("5,6", "value=a amount=d", "no column \"d\" for --amount"),
    ] {
        let error = read(&[row], words).unwrap_err().to_string();
        assert!(error.contains(complaint), "{error}");
    }
}

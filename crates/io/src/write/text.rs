//! Rows as CSV, TSV or JSON Lines.

use super::format::Format;
use super::sink::{Field, FieldType};
use crate::value::{Column, MISSING, json_string, push_integer};

pub(super) struct Encoded {
    pub bytes: Vec<u8>,
    pub rows: usize,
    /// The first cell that a spreadsheet would run, if the format leaves it as it is.
    pub formula: Option<Vec<u8>>,
}

pub(super) fn header(fields: &[Field], format: Format) -> Vec<u8> {
    if format == Format::Jsonl {
        return Vec::new();
    }
    let names: Vec<_> =
        fields.iter().map(|it| Column::Texts([&it.0].into_iter().collect())).collect();
    let fields: Vec<_> = fields.iter().map(|field| Field::text(&field.0)).collect();
    let mark: &[u8] = if format == Format::ExcelCsv { b"\xef\xbb\xbf" } else { b"" };
    [mark, &encode(&fields, &names, format).bytes].concat()
}

pub(super) fn encode(fields: &[Field], columns: &[Column], format: Format) -> Encoded {
    let rows = columns.first().map_or(0, Column::len);
    let mut encoded =
        Encoded { bytes: Vec::with_capacity(rows * 8 * columns.len()), rows, formula: None };
    if format == Format::Jsonl {
        json_lines(fields, columns, &mut encoded);
    } else {
        delimited(fields, columns, format, &mut encoded);
    }
    encoded
}

fn delimited(fields: &[Field], columns: &[Column], format: Format, encoded: &mut Encoded) {
    let delimiter = if format == Format::Tsv { b'\t' } else { b',' };
    let out = &mut encoded.bytes;
    let mut scratch = Vec::new();
    for row in 0..encoded.rows {
        for (field, column) in fields.iter().zip(columns) {
            match column {
                Column::Integers(cells) => push_short_integer(cells[row], out),
                Column::Flags(cells) => {
                    let word =
                        std::hint::select_unpredictable(cells[row], *b"true    ", *b"false   ");
                    push_part(word, 5 - usize::from(cells[row]), out);
                }
                Column::Texts(cells) => {
                    let text = cells.get(row);
                    if !field.1.is_text() || !is_formula(text) {
                        write_csv_field(text, delimiter, out);
                    } else if format == Format::ExcelCsv {
                        write_csv_field(&[b"'", text].concat(), delimiter, out);
                    } else {
                        encoded.formula.get_or_insert_with(|| text.to_vec());
                        write_csv_field(text, delimiter, out);
                    }
                }
                Column::Lists(_) => write_csv_field(column.text(row, &mut scratch), delimiter, out),
                Column::Values(..) => column.write(row, out),
            }
            out.push(delimiter);
        }
        out.pop();
        if format == Format::ExcelCsv {
            out.push(b'\r');
        }
        out.push(b'\n');
    }
}

/// Appends the first `len` bytes of `word`. Copying all and dropping some needs no call or branch.
#[inline(always)]
fn push_part(word: [u8; 8], len: usize, out: &mut Vec<u8>) {
    out.extend_from_slice(&word);
    out.truncate(out.len() - 8 + len);
}

/// Appends `number`. Up to eight digits are split all at once, by halving within one word.
#[inline(always)]
fn push_short_integer(number: i64, out: &mut Vec<u8>) {
    let number = match u64::try_from(number) {
        Ok(number @ 1..100_000_000) => number,
        _ => return push_integer(number, out),
    };
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let high = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = high | ((fours - 100 * high) << 16);
    let high = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    let digits = high | ((twos - 10 * high) << 8);
    let zeros = digits.trailing_zeros() / 8;
    push_part(
        ((digits | 0x3030_3030_3030_3030) >> (8 * zeros)).to_le_bytes(),
        8 - zeros as usize,
        out,
    );
}

fn is_formula(text: &[u8]) -> bool {
    match text {
        [b'-' | b'+', rest @ ..] => !rest.iter().all(|&byte| byte.is_ascii_digit() || byte == b'.'),
        _ => matches!(text, [b'=' | b'@' | b'\t' | b'\r', ..]),
    }
}

/// Appends `text`, quoted if a reader could take it for anything else.
#[inline]
fn write_csv_field(text: &[u8], delimiter: u8, out: &mut Vec<u8>) {
    // Semicolons too: a spreadsheet may split there, and run what follows.
    let special = |byte: u8| (byte == delimiter) | matches!(byte, b'"' | b'\n' | b'\r' | b';');
    let any_special = text.iter().fold(false, |any, &byte| any | special(byte));
    if !any_special && !matches!(text, [b'#' | b'%', ..]) {
        return out.extend_from_slice(text);
    }
    out.push(b'"');
    let start = out.len();
    out.resize(start + 2 * text.len(), 0);
    let (_, _, written) = csv_core::quote(text, &mut out[start..], b'"', b'\\', true);
    out.truncate(start + written);
    out.push(b'"');
}

fn json_lines(fields: &[Field], columns: &[Column], encoded: &mut Encoded) {
    let (out, mut scratch) = (&mut encoded.bytes, Vec::new());
    for row in 0..encoded.rows {
        for (index, (Field(name, field_type), column)) in fields.iter().zip(columns).enumerate() {
            out.push(if index == 0 { b'{' } else { b',' });
            json_string(name.as_bytes(), out);
            out.push(b':');
            match (field_type, column) {
                (FieldType::Value(_), Column::Values(value_type, keys)) if keys[row] != MISSING => {
                    value_type.write_json(keys[row], out);
                }
                _ => match column.text(row, &mut scratch) {
                    [] if *field_type != FieldType::Label => out.extend_from_slice(b"null"),
                    text if field_type.is_text() => json_string(text, out),
                    text => out.extend_from_slice(text),
                },
            }
        }
        out.extend_from_slice(b"}\n");
    }
}

/// `text` as a quoted Graphviz label that shows it literally.
pub fn dot_string(text: &str) -> String {
    // Graphviz refuses a string of 16 KiB, but joins strings that have a plus between them.
    const PIECE_CHARS: usize = 2000;
    let mut quoted = String::from('"');
    for (index, c) in text.chars().enumerate() {
        if index > 0 && index % PIECE_CHARS == 0 {
            quoted.push_str("\" + \"");
        }
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '&' => quoted.push_str("&amp;"),
            '\n' => quoted.push_str("\\n"),
            _ if c.is_control() => quoted.push(char::REPLACEMENT_CHARACTER),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

#[cfg(test)]
mod tests {
    #[test]
    fn integers_are_spelled_as_the_standard_library_spells_them() {
        // The halves of a number are split independently, so this covers every case of each.
        let halves = (0..10_000).flat_map(|half| [half, half * 10_000, half * 10_000 + 9999]);
        for number in halves.chain([-1, 100_000_000, i64::MAX, i64::MIN]) {
            let mut text = Vec::new();
            super::push_short_integer(number, &mut text);
            assert_eq!(text, number.to_string().as_bytes());
        }
    }
}

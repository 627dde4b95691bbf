//! A JSON array of objects, bare or in an API's reply, as a stream of JSON Lines.
//!
//! Only the brackets are followed here, so it takes no memory however long the array is. Each
//! element is checked when its line is parsed.

use std::io::{self, BufRead, BufReader, Read};

use crate::listing::Stream;
use crate::report::quoted;

/// The most bytes of a key that a message shows.
const KEY_BYTES: usize = 100;

/// Where in the document a byte stands.
#[derive(Clone, Copy, Default, PartialEq)]
enum Place {
    /// Among the objects around the table.
    #[default]
    Outside,
    /// After the bracket of an array that may be the table.
    Opening,
    /// In the table, which began at this depth.
    Table(u64),
    /// In a value that holds no table, which began at this depth.
    Aside(u64),
    /// After the document.
    End,
}

/// Finds the one array of objects in a document.
#[derive(Default)]
pub(super) struct Scanner {
    place: Place,
    depth: u64,
    in_string: bool,
    is_escaped: bool,
    /// The last string outside the table, which before a bracket is its key.
    key: Vec<u8>,
    /// The table's key, once it has been found.
    table: Option<Vec<u8>>,
    saw_empty_array: bool,
}

impl Scanner {
    /// Whether a document that starts with `head` holds a table, perhaps one without rows.
    pub fn finds_table(head: &[u8]) -> bool {
        let mut scanner = Self::default();
        for &byte in head {
            if scanner.table.is_some() || scanner.take(byte, &mut Vec::new()).is_err() {
                break;
            }
        }
        scanner.table.is_some() || scanner.saw_empty_array
    }

    /// Adds to `lines` what `byte` gives them.
    fn take(&mut self, byte: u8, lines: &mut Vec<u8>) -> Result<(), String> {
        if self.in_string {
            self.take_in_string(byte, lines);
            return Ok(());
        }
        if byte.is_ascii_whitespace() {
            // One blank keeps `1 2` from becoming a number.
            let is_needed = lines.last().is_none_or(u8::is_ascii_alphanumeric);
            lines.extend((is_needed && matches!(self.place, Place::Table(_))).then_some(b' '));
            return Ok(());
        }
        self.place = self.place_of(byte)?;
        match byte {
            b'"' => self.in_string = true,
            b'[' | b'{' => self.depth += 1,
            b']' | b'}' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        match self.place {
            Place::Table(depth)
                if self.depth == depth || self.depth == depth + 1 && byte == b',' =>
            {
                lines.push(b'\n')
            }
            Place::Table(_) => lines.push(byte),
            _ if self.in_string => self.key.clear(),
            _ => {}
        }
        if self.depth == 0 {
            self.place = Place::End;
        } else if [Place::Table(self.depth), Place::Aside(self.depth)].contains(&self.place) {
            self.place = Place::Outside;
        }
        Ok(())
    }

    fn take_in_string(&mut self, byte: u8, lines: &mut Vec<u8>) {
        self.in_string = self.is_escaped || byte != b'"';
        self.is_escaped = !self.is_escaped && byte == b'\\';
        match self.place {
            // JSON allows no control character here, so the row stays as bad as it was.
            Place::Table(_) if matches!(byte, b'\n' | b'\r') => lines.push(b'\t'),
            Place::Table(_) => lines.push(byte),
            _ if self.in_string && self.key.len() < KEY_BYTES => self.key.push(byte),
            _ => {}
        }
    }

    /// Where a visible byte outside strings stands.
    fn place_of(&mut self, byte: u8) -> Result<Place, String> {
        Ok(match (self.place, byte) {
            (Place::End, _) => {
                return Err(
                    "more follows the end of the JSON; put each document in a file of its own"
                        .into(),
                );
            }
            // pandas describes a table's columns in an array of objects.
            (Place::Outside, b'[' | b'{') if self.key == b"schema" => Place::Aside(self.depth),
            (Place::Outside, b'[') => Place::Opening,
            (Place::Opening, b'{') => {
                if let Some(first) = self.table.replace(self.key.clone()) {
                    let [first, second] = [&first, &self.key].map(quoted);
                    return Err(format!(
                        "it holds several arrays of objects, {first} and {second}; pipe one in, as \
                         with jq '.{second}'"
                    ));
                }
                Place::Table(self.depth - 1)
            }
            (Place::Opening, _) => {
                self.saw_empty_array |= byte == b']';
                Place::Aside(self.depth - 1)
            }
            (place, _) => place,
        })
    }
}

/// The lines that a [`Scanner`] makes of a stream.
pub(super) struct Lines {
    input: BufReader<Stream>,
    scanner: Scanner,
    ready: io::Cursor<Vec<u8>>,
}

impl Lines {
    pub fn new(stream: Stream) -> Self {
        let input = BufReader::with_capacity(1 << 16, stream);
        Self { input, scanner: Scanner::default(), ready: io::Cursor::default() }
    }
}

impl Read for Lines {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let invalid = |why: String| io::Error::new(io::ErrorKind::InvalidData, why);
        while self.ready.fill_buf()?.is_empty() {
            let input = self.input.fill_buf()?;
            if input.is_empty() && self.scanner.place == Place::End {
                return Ok(0);
            } else if input.is_empty() {
                return Err(invalid(
                    "the JSON ends before its brackets are closed; is the file cut off?".into(),
                ));
            }
            let (mut lines, len) = (Vec::with_capacity(input.len()), input.len());
            input
                .iter()
                .try_for_each(|&byte| self.scanner.take(byte, &mut lines))
                .map_err(invalid)?;
            self.input.consume(len);
            self.ready = io::Cursor::new(lines);
        }
        self.ready.read(buffer)
    }
}

//! A text file as a list of lines.

use std::io::Read;

use super::encoding::{self, Recoder};
use super::fields::text;
use crate::formats::source::Source;
use crate::listing::Input;
use crate::machine::memory::Resources;
use crate::report::{Error, IoContext, Result};
use crate::value::trim;

/// The trimmed, non-empty lines of a text file, in any encoding or compression that tables take.
pub fn read_lines(input: Input) -> Result<Vec<String>> {
    let source = Source::open(input, false, &Resources::default())?;
    let name = source.name.clone();
    let mut bytes = Vec::new();
    encoding::decode(source, None)?.0.read_to_end(&mut bytes).about(&name)?;
    let bytes = Recoder::new(false)
        .to_utf8(bytes)
        .map_err(|(_, why)| Error::data(format!("{name}: {why}; save the file as UTF-8")))?;
    let lines = bytes.split(|byte| matches!(byte, b'\n' | b'\r')).map(trim);
    Ok(lines.filter(|line| !line.is_empty()).map(text).collect())
}

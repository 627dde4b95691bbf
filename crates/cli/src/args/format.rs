//! `--format` for a command that has one more than the tables' formats.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use uptrail_api::Format;

/// A format of tables, or the command's own.
#[derive(Clone, Copy, PartialEq)]
pub enum FormatOr {
    Table(Format),
    Own,
}

impl FormatOr {
    /// The parser for a command whose own format is called `word`.
    pub fn parser(word: &'static str, help: &'static str) -> impl TypedValueParser<Value = Self> {
        let words = Format::value_variants().iter().filter_map(Format::to_possible_value);
        PossibleValuesParser::new(words.chain([PossibleValue::new(word).help(help)]))
            .map(|word| Format::from_str(&word, false).map_or(Self::Own, Self::Table))
    }

    pub fn table(self) -> Option<Format> {
        match self {
            Self::Table(format) => Some(format),
            Self::Own => None,
        }
    }
}

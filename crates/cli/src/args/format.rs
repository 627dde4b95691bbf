//! `--format` for a command that has more than the tables' formats.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use uptrail_api::Format;

/// A format of tables, or one of the command's own.
#[derive(Clone, Copy, PartialEq)]
pub enum FormatOr<Own> {
    Table(Format),
    Own(Own),
}

impl<Own: ValueEnum + Send + Sync + 'static> FormatOr<Own> {
    pub fn parser() -> impl TypedValueParser<Value = Self> {
        let words = possible_values::<Format>().chain(possible_values::<Own>());
        PossibleValuesParser::new(words).try_map(|word| {
            Format::from_str(&word, false)
                .map(Self::Table)
                .or_else(|_| Own::from_str(&word, false).map(Self::Own))
        })
    }

    pub fn table(self) -> Option<Format> {
        match self {
            Self::Table(format) => Some(format),
            Self::Own(_) => None,
        }
    }
}

fn possible_values<T: ValueEnum + 'static>() -> impl Iterator<Item = PossibleValue> {
    T::value_variants().iter().filter_map(T::to_possible_value)
}

/// A format of pictures.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Drawing {
    /// No table, but a picture along the values
    Svg,
    /// No table, but a drawing for Graphviz
    Dot,
}

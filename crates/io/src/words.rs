//! Options whose value is one of a few words. The words are those of the type's [`ValueEnum`].

use clap::ValueEnum;

use crate::report::{Error, Result, quoted};

/// The value that `text` names, as given to `flag`.
pub fn parse_word<T: ValueEnum>(flag: &str, text: &str) -> Result<T> {
    T::from_str(text, false).map_err(|_| {
        let words: Vec<String> = T::value_variants().iter().map(word_of).collect();
        Error::usage(format!("{flag} {} is not one of {}", quoted(text), words.join(", ")))
    })
}

/// The word that names `value`.
pub fn word_of(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|word| word.get_name().to_owned()).unwrap_or_default()
}

/// Implements `FromStr` by [`parse_word`].
#[macro_export]
macro_rules! parsed_as_word {
    ($type:ty, $flag:literal) => {
        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                $crate::parse_word($flag, text)
            }
        }
    };
}

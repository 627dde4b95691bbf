//! The values of options as users type them: a word of a [`ValueEnum`], or a count.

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

/// Reads a count as people write large ones: `5000`, `5_000`, `10M`, `1e7`.
pub fn parse_count(text: &str) -> Result<u64, &'static str> {
    let text = text
        .replace('_', "")
        .replace(['k', 'K'], "e3")
        .replace('M', "e6")
        .replace(['G', 'B'], "e9");
    let whole = |count: &f64| count.fract() == 0.0 && *count >= 0.0;
    let count =
        text.parse().ok().or_else(|| text.parse().ok().filter(whole).map(|count| count as u64));
    count.ok_or("give a whole number, such as 5000 or 10M")
}

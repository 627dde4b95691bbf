//! The engine's messages name the command's flags. Python's name keywords.
//!
//! What a flag takes is asked of its definition, so a new one needs nothing here.

use std::sync::LazyLock;

use clap::{Arg, Args, Command};
use pyo3::pyfunction;
use uptrail_api::{
    BetweennessOptions, ClosenessOptions, DistanceOptions, ExportOptions, Options, PairFlags,
    ReadOptions,
};

/// The flags that are no keyword of the same name, or that only the command defines. The longer of
/// two that start alike comes first.
const RENAMED: [(&str, &str); 11] = [
    ("-o graph.upt", "output=\"graph.upt\""),
    ("-o", "output="),
    ("--from", "from_"),
    ("--pairs-source", "source="),
    ("--pairs-target", "target="),
    ("--pairs-sheet", "sheet="),
    ("--no-header", "header=False"),
    ("--pairs-no-header", "header=False"),
    ("--decimal-point", "decimal_comma=False"),
    ("--each", "each=True"),
    ("--force", "force=True"),
];

/// The flags that may be switches, or take one of a few words.
static DEFINED: LazyLock<Vec<Arg>> = LazyLock::new(|| {
    let groups = [
        ReadOptions::augment_args,
        Options::augment_args,
        PairFlags::augment_args,
        ExportOptions::augment_args,
        DistanceOptions::augment_args,
        ClosenessOptions::augment_args,
        BetweennessOptions::augment_args,
    ];
    let flags = |group: fn(Command) -> Command| {
        group(Command::new("")).get_arguments().cloned().collect::<Vec<_>>()
    };
    groups.into_iter().flat_map(flags).collect()
});

fn definitions(name: &str) -> impl Iterator<Item = &'static Arg> {
    DEFINED.iter().filter(move |arg| arg.get_long() == Some(name))
}

/// Whether `arg` stands alone on a command line.
pub fn is_switch(arg: &Arg) -> bool {
    !arg.get_action().takes_values()
        || arg.get_num_args().is_some_and(|count| !count.takes_values())
}

/// `pass --unknown false` as `pass unknown="false"`. Quoted text is the user's, and is passed over.
#[pyfunction]
pub fn in_keywords(message: &str) -> String {
    let (mut reworded, mut rest) = (String::new(), message);
    while let Some(first) = rest.chars().next() {
        let starts_a_word =
            reworded.chars().last().is_none_or(|it| it.is_whitespace() || it == '(');
        if let Some((keyword, after)) = reword_flag(rest).filter(|_| starts_a_word) {
            reworded += &keyword;
            rest = after;
        } else {
            let len = quoted_len(rest, '"').unwrap_or(first.len_utf8());
            reworded += &rest[..len];
            rest = &rest[len..];
        }
    }
    reworded
}

/// The keyword for the flag that `text` starts with and for its value, and what follows them.
fn reword_flag(text: &str) -> Option<(String, &str)> {
    if let Some((after, keyword)) =
        RENAMED.iter().find_map(|(flag, it)| Some((after_word(text, flag)?, it)))
    {
        return Some((keyword.to_string(), after));
    }
    let name = leading(text.strip_prefix("--")?, |it| it.is_ascii_lowercase() || it == '-')
        .trim_end_matches('-');
    let (keyword, after) =
        (name.replace('-', "_"), after_word(&text[2..], name).filter(|_| !name.is_empty())?);
    Some(match value_after(name, after) {
        _ if definitions(name).any(is_switch) => (format!("{keyword}=True"), after),
        Some((value, after)) if after.starts_with(" --") => (format!("{keyword}={value},"), after),
        Some((value, after)) => (format!("{keyword}={value}"), after),
        None => (format!("{keyword}="), after),
    })
}

/// The value that follows the flag `name` as Python would have it, unless that is the next word of the
/// sentence; and what follows the value.
fn value_after<'a>(name: &str, after: &'a str) -> Option<(String, &'a str)> {
    let text = after.strip_prefix([' ', '='])?;
    if let Some(len) = quoted_len(text, '"').or(quoted_len(text, '\'')) {
        return Some((text[..len].to_owned(), &text[len..]));
    }
    let word =
        leading(text, |it| it.is_ascii_alphanumeric() || "%-,".contains(it)).trim_end_matches(',');
    if word.parse::<u64>().is_ok() {
        return Some((word.to_owned(), &text[word.len()..]));
    }
    let is_listed =
        definitions(name).flat_map(Arg::get_possible_values).any(|it| it.get_name() == word);
    // No word of a sentence looks like a size, a layout or a date format.
    let is_code =
        word.contains(|it: char| it.is_ascii_digit() || it == '%') || word.ends_with("-first");
    (is_listed || is_code).then(|| (format!("\"{word}\""), &text[word.len()..]))
}

fn leading(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|it| !belongs(it)).unwrap_or(text.len())]
}

/// What follows `word` at the start of `text`, unless it goes on there as a longer flag or a file name.
fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let after = text.strip_prefix(word)?;
    let goes_on = after
        .strip_prefix(['.', '-'])
        .unwrap_or(after)
        .starts_with(|it: char| it.is_alphanumeric() || "_/".contains(it));
    (!goes_on).then_some(after)
}

/// The length of the quotation that `text` starts with.
fn quoted_len(text: &str, mark: char) -> Option<usize> {
    let (inner, mut is_escaped) = (text.strip_prefix(mark)?, false);
    let ends = |it: char| {
        !std::mem::replace(&mut is_escaped, false) && {
            is_escaped = it == '\\';
            it == mark
        }
    };
    Some(inner.find(ends)? + 2)
}

//! Command lines that are wrong in a usual way, and their cures.

use std::ffi::OsString;
use std::path::Path;

use uptrail_api::Best;

/// The cure for `--path earliest`, where the word would be taken for a file.
pub fn detached_best(args: &[OsString]) -> Option<String> {
    let word = args.windows(2).find(|pair| pair[0] == "--path")?[1].to_str()?;
    let is_slip = word.parse::<Best>().is_ok() && !Path::new(word).exists();
    is_slip.then(|| format!("--path takes its word after an equals sign; write --path={word}"))
}

/// A tip for a command that lacks its nodes, if they seem to have been given as columns.
pub fn columns_for_nodes(args: &[OsString], error: &clap::Error) -> Option<&'static str> {
    let has =
        |word: &str| args.iter().any(|arg| arg.to_string_lossy().split('=').next() == Some(word));
    let is_slip = error.kind() == clap::error::ErrorKind::MissingRequiredArgument
        && (has("query") || has("reach"))
        && (has("--source") || has("--target"));
    is_slip.then_some("--source and --target name columns; name nodes with --from and --to")
}

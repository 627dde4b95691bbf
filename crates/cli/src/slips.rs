//! Command lines that are wrong in a usual way, and their cures.

use std::ffi::OsString;
use std::path::Path;

use uptrail_api::Best;

/// A budget of fewer bytes was meant in another unit.
const LEAST_MEMORY_MEANT: u64 = 1 << 16;

/// The cure for a command line that parses, or would fail with the wrong advice, but is not meant.
pub fn cure(args: &[OsString]) -> Option<String> {
    detached_best(args).or_else(|| memory_without_unit(args))
}

fn memory_without_unit(args: &[OsString]) -> Option<String> {
    let size = args.windows(2).find_map(|pair| match pair[1].to_str()? {
        size if pair[0] == "--memory" => Some(size),
        word => word.strip_prefix("--memory="),
    });
    let bytes = size?.parse::<u64>().ok().filter(|&bytes| bytes < LEAST_MEMORY_MEANT)?;
    let size = bytes.max(1);
    Some(format!("--memory {bytes} is that many bytes; give a unit, as in {size}GiB or {size}MiB"))
}

/// In `--path earliest` the word would be taken for a file.
fn detached_best(args: &[OsString]) -> Option<String> {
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

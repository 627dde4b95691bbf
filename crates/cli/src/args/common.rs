//! The flags that every command takes.

use std::path::{Path, PathBuf};

use clap::Args;
use uptrail_api::{Error, Limits, Resources, Result, refuse_overwriting};

#[derive(Args)]
#[command(next_help_heading = "General options")]
pub struct Common {
    /// Where to write; tables go to standard output without it
    #[arg(short, long, global = true, value_name = "FILE", display_order = 100)]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub limits: Limits,
    /// Replace a data file by an index, or an index by a table
    #[arg(long, global = true, display_order = 100)]
    pub force: bool,
    /// Print no progress and no notes; warnings and errors remain
    #[arg(short, long, global = true, display_order = 104)]
    pub quiet: bool,
    /// Print the time of each phase, the pairs settled by each method, and the instruction set
    #[arg(long, global = true, display_order = 105)]
    pub stats: bool,
}

impl Common {
    pub fn resources(&self) -> Result<Resources> {
        self.limits.check()?;
        Ok(self.limits.resources())
    }

    /// The file named by `-o`, unless that is standard output.
    pub fn output_file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_stdio(path))
    }

    /// The path named by `-o`, for a command that needs one.
    pub fn required_output(&self, what: &str) -> Result<&Path> {
        self.output_file().ok_or_else(|| Error::usage(format!("name {what} with -o")))
    }

    /// Refuses an output that is an input, and two inputs that are both standard input.
    pub fn check_inputs<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        let inputs: Vec<&Path> = inputs.into_iter().map(PathBuf::as_path).collect();
        refuse_sharing_stdin(&inputs)?;
        refuse_overwriting(self.output_file().unwrap_or(Path::new("/dev/stdout")), inputs)
    }
}

/// Refuses two inputs that are both standard input.
pub fn refuse_sharing_stdin(inputs: &[impl AsRef<Path>]) -> Result<()> {
    if inputs.iter().filter(|path| is_stdio(path.as_ref())).count() > 1 {
        return Err(Error::usage("only one input can be standard input (-)"));
    }
    Ok(())
}

fn is_stdio(path: &Path) -> bool {
    path == Path::new("-")
}

//! `uptrail completions`

use clap::Args;
use clap_complete::Shell;
use uptrail_api::Result;

use crate::args::Common;
use crate::console::Console;
use crate::extensions::TEXT;
use crate::output::Output;

/// Print a script of shell completions
#[derive(Args)]
#[command(after_help = "\
Examples:
  uptrail completions bash > ~/.local/share/bash-completion/completions/uptrail")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(
        &self,
        common: &Common,
        console: &Console,
        mut definition: clap::Command,
    ) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "uptrail", &mut script);
        Output::create(common.output_file(), common, console)?
            .text(TEXT, &String::from_utf8_lossy(&script))
    }
}

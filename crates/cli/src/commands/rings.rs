//! `uptrail rings`

use clap::Args;
use uptrail_api::{Best, Options, Result};

use super::asking::Asking;
use crate::args::{Common, Drawing, FormatOr};
use crate::console::Console;

/// List the nodes that reach themselves
#[derive(Args)]
#[command(after_help = "\
Examples:
  uptrail rings transfers.upt --max-gap 3d
  uptrail rings transfers.upt --min-ratio 0.8 --max-ratio 1 --path")]
pub struct Rings {
    /// Add one best ring of each
    #[arg(long, value_name = "BEST", num_args = 0..=1, require_equals = true, default_missing_value = "fewest-hops")]
    path: Option<Best>,
    /// The format [default: by the extension of -o, else csv]
    #[arg(long, value_parser = FormatOr::<Drawing>::parser())]
    format: Option<FormatOr<Drawing>>,
    #[command(flatten)]
    asking: Asking,
}

impl Rings {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        let complete = |options: &mut Options| {
            options.path = self.path;
            options.check()
        };
        self.asking.run((common, console), [], complete, |session, output| {
            match output.drawing(self.format) {
                Some(drawing) => output.picture(drawing, &session.rings_picture()?),
                None => output.table(self.format.and_then(FormatOr::table), session.rings_table()),
            }
        })
    }
}

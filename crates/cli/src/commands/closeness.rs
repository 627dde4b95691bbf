//! `uptrail closeness`

use clap::Args;
use uptrail_api::{ClosenessOptions, Format, Options, Result};

use super::asking::Asking;
use crate::args::Common;
use crate::console::Console;

/// Give each node the sum of 1/d over the others that it reaches, where d is hops or a length of time
#[derive(Args)]
#[command(after_help = "\
Examples:
  uptrail closeness contacts.upt --top 10
  uptrail closeness contacts.upt --measure span --unit 1h --by target --max-gap 2d")]
pub struct Closeness {
    #[command(flatten)]
    closeness: ClosenessOptions,
    /// The table's format [default: by the extension of -o, else csv]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    asking: Asking,
}

impl Closeness {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        let check = |options: &mut Options| self.closeness.check(options);
        self.asking.run((common, console), [], check, |session, output| {
            output.table(self.format, session.closeness_table(&self.closeness))
        })
    }
}

//! `uptrail betweenness`

use clap::Args;
use uptrail_api::{BetweennessOptions, Format, Options, Result};

use super::asking::Asking;
use crate::args::{Common, EndArgs};
use crate::console::Console;

/// Give each node its share of the paths of fewest hops between other nodes
#[derive(Args)]
#[command(after_help = "\
Examples:
  uptrail betweenness contacts.upt --top 10
  uptrail betweenness transfers.upt --from-file victims.txt --to-file exits.txt --top 20
  uptrail betweenness large.upt --sample 1000 --standard-errors")]
pub struct Betweenness {
    #[command(flatten)]
    ends: EndArgs,
    #[command(flatten)]
    how: BetweennessOptions,
    /// The table's format [default: by the extension of -o, else csv]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    asking: Asking,
}

impl Betweenness {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        let check = |options: &mut Options| self.how.check(options);
        self.asking.run((common, console), self.ends.files(), check, |session, output| {
            output.table(self.format, session.betweenness_table(self.ends.between(), self.how))
        })
    }
}

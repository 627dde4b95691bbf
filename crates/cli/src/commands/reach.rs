//! `uptrail reach`

use clap::Args;
use uptrail_api::{Between, Direction, Error, Format, Result};

use super::asking::Asking;
use crate::args::{Common, EndArgs};
use crate::console::Console;

/// List what some nodes reach, with the best last value, or what reaches them, with the best first
#[derive(Args)]
#[command(mut_group("ends", |ends| ends.required(true)), after_help = "\
Examples:
  uptrail reach transfers.upt --from alice --from bob --max-value 2024-03-31
  uptrail reach transfers.upt --to carol --max-hops 3
  uptrail reach moves.upt --from-file farms.csv --each")]
pub struct Reach {
    #[command(flatten)]
    ends: EndArgs,
    /// List each seed's own reach. Columns min_value and max_value of a file narrow its row's window
    #[arg(long)]
    each: bool,
    /// The table's format [default: by the extension of -o, else csv]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    asking: Asking,
}

impl Reach {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        let (seeds, direction) = match self.ends.between() {
            Between { from: Some(seeds), to: None } => (seeds, Direction::Forward),
            Between { from: None, to: Some(seeds) } => (seeds, Direction::Backward),
            _ => {
                return Err(Error::usage(
                    "reach goes one way, so --from cannot be used with --to; for what lies \
                     between them use uptrail trace",
                ));
            }
        };
        self.asking.run(
            (common, console),
            self.ends.files(),
            |_| Ok(()),
            |session, output| {
                let table = match self.each {
                    true => session.reach_each_table(seeds, direction),
                    false => session.reach_table(seeds, direction),
                };
                output.table(self.format, table)
            },
        )
    }
}

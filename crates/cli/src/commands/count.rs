//! `uptrail count`

use clap::{Args, Subcommand};
use uptrail_api::{Direction, Format, Options, Result};

use super::asking::Asking;
use crate::args::Common;
use crate::console::Console;

/// Count the pairs that a path joins, or the paths
#[derive(Subcommand)]
pub enum Count {
    /// Count the pairs (s, t), s ≠ t, that a path joins
    #[command(after_help = "\
Examples:
  uptrail count pairs transfers.upt
  uptrail count pairs transfers.upt --by source --max-hops 3")]
    Pairs {
        /// Count for every node, as the source or as the target
        #[arg(long, value_name = "END")]
        by: Option<Direction>,
        #[command(flatten)]
        shared: Shared,
    },
    /// Count the paths: exactly below 2^128, and approximately beyond
    #[command(after_help = "\
Examples:
  uptrail count paths transfers.upt
  uptrail count paths transfers.upt --order alternating --max-hops 6")]
    Paths(Shared),
}

#[derive(Args)]
pub struct Shared {
    /// The table's format [default: by the extension of -o, else csv]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    asking: Asking,
}

impl Count {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        let (Self::Pairs { shared, .. } | Self::Paths(shared)) = self;
        let check = |options: &mut Options| match self {
            Self::Pairs { .. } => Ok(()),
            Self::Paths(_) => options.check_countable(),
        };
        shared.asking.run((common, console), [], check, |session, output| {
            let table = match self {
                Self::Pairs { by, .. } => session.count_pairs_table(*by),
                Self::Paths(_) => session.count_paths_table(),
            };
            output.table(shared.format, table)
        })
    }
}

//! `uptrail list`

use clap::Args;
use uptrail_api::{ListOptions, Options, Result};

use super::asking::Asking;
use crate::args::{Common, Drawing, EndArgs, FormatOr};
use crate::console::Console;

/// List or draw every path that passes no node twice
#[derive(Args)]
#[command(after_help = "\
Examples:
  uptrail list transfers.upt --from alice --to bob --max-hops 5
  uptrail list transfers.upt --rings --min-hops 3 --min-ratio 0.8 --max-ratio 1")]
pub struct List {
    #[command(flatten)]
    ends: EndArgs,
    #[command(flatten)]
    list: ListOptions,
    /// The format [default: by the extension of -o, else csv]
    #[arg(long, value_parser = FormatOr::<Drawing>::parser())]
    format: Option<FormatOr<Drawing>>,
    #[command(flatten)]
    asking: Asking,
}

impl List {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        let (between, format) = (self.ends.between(), self.format.and_then(FormatOr::table));
        let check = |options: &mut Options| self.list.check(options);
        self.asking.run((common, console), self.ends.files(), check, |session, output| match output
            .drawing(self.format)
        {
            Some(drawing) => output.picture(drawing, &session.list_picture(between, self.list)?),
            None => output.table(format, session.list_table(between, self.list)),
        })
    }
}

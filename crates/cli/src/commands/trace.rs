//! `uptrail trace`

use clap::Args;
use uptrail_api::Result;

use super::asking::Asking;
use crate::args::{Common, Drawing, EndArgs, FormatOr};
use crate::console::Console;

/// List or draw every edge that lies on some path between two sets of nodes
#[derive(Args)]
#[command(mut_group("ends", |ends| ends.required(true)), after_help = "\
Examples:
  uptrail trace transfers.upt --from alice --to bob -o case.svg
  uptrail trace transfers.upt --from-file suspects.txt --max-gap 36h")]
pub struct Trace {
    #[command(flatten)]
    ends: EndArgs,
    /// The format [default: by the extension of -o, else csv]
    #[arg(long, value_parser = FormatOr::<Drawing>::parser())]
    format: Option<FormatOr<Drawing>>,
    #[command(flatten)]
    asking: Asking,
}

impl Trace {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        let (between, format) = (self.ends.between(), self.format.and_then(FormatOr::table));
        self.asking.run(
            (common, console),
            self.ends.files(),
            |_| Ok(()),
            |session, output| match output.drawing(self.format) {
                Some(drawing) => output.picture(drawing, &session.trace_picture(between)?),
                None => output.table(format, session.trace_table(between)),
            },
        )
    }
}

//! The flags that describe the pairs file.

use clap::Args;
use uptrail_api::{Delimiter, ReadOptions};

#[derive(Args)]
#[command(next_help_heading = "Options for the pairs file")]
pub struct PairsArgs {
    /// The source's column; repeat for an id of several columns
    #[arg(long, value_name = "COL")]
    pairs_source: Vec<String>,
    /// The target's column, likewise
    #[arg(long, value_name = "COL")]
    pairs_target: Vec<String>,
    /// What stands between its fields
    #[arg(long, value_name = "CHAR")]
    pairs_delimiter: Option<Delimiter>,
    /// It has a header
    #[arg(long, overrides_with = "pairs_no_header")]
    pairs_header: bool,
    /// It has no header
    #[arg(long)]
    pairs_no_header: bool,
    /// Its text encoding
    #[arg(long, value_name = "NAME")]
    pairs_encoding: Option<String>,
    /// Its sheet, if it is a workbook
    #[arg(long, value_name = "NAME")]
    pairs_sheet: Option<String>,
}

impl PairsArgs {
    /// Lets them override what `read` says.
    pub fn apply(&self, read: &mut ReadOptions) {
        for (given, columns) in
            [(&self.pairs_source, &mut read.source), (&self.pairs_target, &mut read.target)]
        {
            if !given.is_empty() {
                columns.clone_from(given);
            }
        }
        read.delimiter = self.pairs_delimiter.or(read.delimiter);
        if self.pairs_header || self.pairs_no_header {
            read.header = Some(self.pairs_header);
        }
        read.sheet = self.pairs_sheet.clone().or(read.sheet.take());
        read.encoding = self.pairs_encoding.clone().or(read.encoding.take());
    }
}

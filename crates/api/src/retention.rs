//! Which edges a compilation keeps.

use clap::Args;
use uptrail_io::edges::EdgeList;
use uptrail_io::{Error, Progress, ReadOptions, Result, counted};

use crate::resolve::{crossed, read_bounds, warn_of_doubts};

/// A window outside which edges are dropped. The default keeps them all.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct Retention {
    /// Keep only edges with this value or more. Rows keep their numbers.
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    pub min_value: Option<String>,
    /// Keep only edges that end at this value or before. A bare date takes in that whole day.
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    pub max_value: Option<String>,
}

impl Retention {
    pub(crate) fn apply(
        &self,
        list: &mut EdgeList,
        read: &ReadOptions,
        progress: &dyn Progress,
    ) -> Result<()> {
        let typed = [&self.min_value, &self.max_value];
        if typed == [&None; 2] || list.is_empty() {
            return Ok(());
        }
        let hints = list.reading.hints(read)?;
        warn_of_doubts("value", typed, (&list.reading, &hints), progress);
        let [min, max] = read_bounds("value", typed, list.payload.parts[0].domain(), &hints)?;
        if min > max && typed.iter().all(|text| text.is_some()) {
            return Err(crossed("value", typed));
        }
        let before = list.len();
        list.keep_between([min, max])?;
        let dropped = counted((before - list.len()) as u64, "edge");
        if list.is_empty() {
            return Err(Error::data(format!(
                "no edge is in the window, so {dropped} would be lost and none kept; widen \
                 --min-value and --max-value"
            )));
        }
        progress.note(&format!("dropped {dropped} outside the window"));
        Ok(())
    }
}

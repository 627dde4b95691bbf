//! The groups of flags that commands share. The options within them are defined in the library.

mod common;
mod ends;
mod format;
mod graph;
mod pairs;
mod question;

pub use common::{Common, refuse_sharing_stdin};
pub use ends::EndArgs;
pub use format::{Drawing, FormatOr};
pub use graph::GraphArgs;
pub use pairs::PairsArgs;
pub use question::QuestionArgs;

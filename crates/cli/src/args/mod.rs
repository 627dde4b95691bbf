//! The groups of flags that commands share. The options within them are defined in the library.

mod common;
mod format;
mod graph;
mod question;

pub use common::{Common, refuse_sharing_stdin};
pub use format::FormatOr;
pub use graph::GraphArgs;
pub use question::QuestionArgs;

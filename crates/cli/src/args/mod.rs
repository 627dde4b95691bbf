//! The groups of flags that commands share. The options within them are defined in the library.

mod common;
mod ends;
mod format;
mod graph;
mod question;

pub use common::{Common, refuse_sharing_stdin};
pub use ends::EndArgs;
pub use format::{Drawing, FormatOr};
pub use graph::GraphArgs;
pub use question::QuestionArgs;

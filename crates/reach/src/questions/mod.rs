//! What can be asked.

mod count;
pub(crate) mod paths;
mod reach;

pub use count::count_pairs;
pub use paths::paths;
pub use reach::reach;

//! How many pairs are joined, and how many paths there are.

mod number;
mod pairs;
mod paths;

pub use number::PathCount;
pub use pairs::count_pairs;
pub use paths::count_paths;

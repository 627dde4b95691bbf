//! What the caller knows of a table before it is read.

use crate::options::ReadOptions;

/// What the caller expects of a table, by which its header is told from its data.
pub(crate) trait Expectation {
    /// The fewest columns that will do.
    fn width(&self) -> usize;

    /// Whether a text file that starts with `head` is one cell a line, with nothing to detect.
    fn is_list(&self, head: &[u8]) -> bool;

    /// Whether each row of data has a value.
    fn needs_values(&self) -> bool;

    /// Whether a row could be one of data.
    fn is_data(&self, cells: &[String]) -> bool;

    /// Whether a row is surely one of data.
    fn has_data(&self, cells: &[String]) -> bool;

    /// Whether `cells` could stand under `names`.
    fn could_be_under(&self, cells: &[String], names: &[String]) -> bool;

    /// Whether a row holds the names that the user gave, or the usual ones.
    fn is_named_header(&self, cells: &[String], options: &ReadOptions) -> bool;

    /// Whether a first row with none of the known names is a header all the same.
    fn is_unnamed_header(
        &self,
        first: &[String],
        rest: &[&[String]],
        options: &ReadOptions,
    ) -> bool;
}

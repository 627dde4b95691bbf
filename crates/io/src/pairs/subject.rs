//! The graph that pairs and seeds are about.

use crate::reading::Reading;
use crate::value::Domain;

/// What it takes of a graph to read questions about it.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// Its values, if it has any.
    pub domain: Option<Domain<'a>>,
    /// How its edges were read.
    pub reading: &'a Reading,
    /// Tells its nodes from the names in a header.
    pub is_node: &'a dyn Fn(&str) -> bool,
}

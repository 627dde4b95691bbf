//! The pairs of a call.

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use uptrail_api::{Cells, Input};

use crate::arrow;

/// What messages call them.
pub const NAME: &str = "the pairs";

pub struct Pairs {
    pub input: Input,
    /// How many there are, unless they are a table.
    pub count: Option<usize>,
}

/// From a table, or from a list of sources and one of targets, with ids as text.
pub fn pairs(given: &Bound<'_, PyAny>) -> PyResult<Pairs> {
    if !given.is_instance_of::<PyTuple>() {
        return Ok(Pairs { input: arrow::input(NAME, given)?, count: None });
    }
    let (sources, targets): (Vec<String>, Vec<String>) = given.extract()?;
    let count = Some(sources.len());
    let columns = [("source", Cells::printed(sources)), ("target", Cells::printed(targets))];
    Ok(Pairs { input: Input::columns(NAME, columns), count })
}

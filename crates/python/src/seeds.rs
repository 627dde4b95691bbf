//! The nodes that a call starts from or ends at.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyList;
use uptrail_api::{Between, Input, Seeds};

use crate::arrow;

/// The sources and the targets, or `None` for any.
pub type Ends<'py> = (Option<Bound<'py, PyAny>>, Option<Bound<'py, PyAny>>);

/// From a list of ids as text, a path or a table.
pub fn seeds(given: &Bound<'_, PyAny>) -> PyResult<Seeds> {
    if given.is_instance_of::<PyList>() {
        Ok(Seeds::named(given.extract::<Vec<String>>()?))
    } else if let Ok(path) = given.extract::<PathBuf>() {
        Ok(Input::path(path).into())
    } else {
        arrow::input("the seeds", given).map(Seeds::from)
    }
}

pub fn between((from, to): Ends<'_>) -> PyResult<Between> {
    Ok(Between {
        from: from.as_ref().map(seeds).transpose()?,
        to: to.as_ref().map(seeds).transpose()?,
    })
}

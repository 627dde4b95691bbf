//! The engine's errors as Python's.

use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyValueError};
use pyo3::prelude::*;
use uptrail_api::{Error, ErrorKind};

/// The exception that fits an error. Its text is the command's, with keywords for flags.
pub fn exception(error: Error) -> PyErr {
    let reword = |py: Python<'_>| -> PyResult<String> {
        py.import("uptrail._listening")?.call_method1("in_keywords", (error.to_string(),))?.extract()
    };
    let message = match Python::attach(reword) {
        Ok(message) => message,
        Err(failure) => return failure,
    };
    match error.kind() {
        ErrorKind::Io(kind) => std::io::Error::new(kind, message).into(),
        ErrorKind::Memory => PyMemoryError::new_err(message),
        ErrorKind::Interrupted => PyKeyboardInterrupt::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

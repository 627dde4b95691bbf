//! The engine's errors as Python's.

use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyValueError};
use pyo3::prelude::*;
use uptrail_api::{Error, ErrorKind};

use crate::keywords::in_keywords;

/// The exception that fits an error. Its text is the command's, with keywords for flags.
pub fn exception(error: Error) -> PyErr {
    let message = in_keywords(&error.to_string());
    match error.kind() {
        ErrorKind::Io(kind) => std::io::Error::new(kind, message).into(),
        ErrorKind::Memory => PyMemoryError::new_err(message),
        ErrorKind::Interrupted => PyKeyboardInterrupt::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

//! The one error type, and the wording that messages share.

use std::fmt::{self, Display};
use std::io;

/// The result of anything that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What a caller can do about an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is wrong, ambiguous or past a limit.
    Data,
    /// The options are wrong, or have no meaning together.
    Usage,
    /// The memory budget is too small.
    Memory,
    /// The operating system refused.
    Io(io::ErrorKind),
    /// The caller asked to stop.
    Interrupted,
}

/// A failure, with a message that names its cause and, where there is one, its cure.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    /// An error of any kind.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    /// An error in the input.
    pub fn data(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Data, message)
    }

    /// An error in the options.
    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    /// The kind of this error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Says which file an I/O error is about.
pub trait IoContext<T> {
    /// Puts `what` in front of the system's message.
    fn about(self, what: impl Display) -> Result<T>;
}

impl<T> IoContext<T> for io::Result<T> {
    fn about(self, what: impl Display) -> Result<T> {
        self.map_err(|error| {
            let kind = match error.kind() {
                io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof => ErrorKind::Data,
                kind => ErrorKind::Io(kind),
            };
            Error::new(kind, format!("{what}: {error}"))
        })
    }
}

/// Input text made safe for a message: in quotes, shortened, control characters escaped.
pub fn quoted(text: impl AsRef<[u8]>) -> String {
    const SHOWN_BYTES: usize = 120;
    let text = text.as_ref();
    let shown = String::from_utf8_lossy(&text[..text.len().min(SHOWN_BYTES)]);
    format!("{shown:?}{}", if text.len() > SHOWN_BYTES { "…" } else { "" })
}

/// A count with its noun: "1 row", "2 rows".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

//! Why a file cannot be used as an index.

use std::fmt;

use uptrail_io::Error;

/// Shown after the file's name, with the cure.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Refusal {
    NotAnIndex,
    CutOff {
        found: usize,
        expected: usize,
    },
    Damaged(&'static str),
    BadBlock {
        offset: usize,
    },
    NewerVersion {
        found: u32,
        known: u32,
    },
    /// It says something that this uptrail does not know, and could not safely pass over.
    NewerFeature,
}

impl Refusal {
    /// The error for the file called `name`.
    pub fn of_file(self, name: &str) -> Error {
        Error::data(format!("{name} {self}"))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAnIndex => write!(f, "is not an uptrail index; make one with uptrail compile"),
            Self::CutOff { found, expected } => {
                write!(f, "is cut off ({found} of {expected} bytes); copy or compile it again")
            }
            Self::Damaged(what) => write!(f, "is damaged ({what}); compile it again"),
            Self::BadBlock { offset } => write!(
                f,
                "is damaged (the block at byte {offset} fails its checksum); compile it again"
            ),
            Self::NewerVersion { found, known } => write!(
                f,
                "has format version {found}, newer than this uptrail's {known}; upgrade uptrail"
            ),
            Self::NewerFeature => write!(f, "needs a newer uptrail to be read; upgrade uptrail"),
        }
    }
}

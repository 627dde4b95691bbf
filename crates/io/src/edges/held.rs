//! An array of a block, which may be made anew each time that it is needed.

use std::borrow::Cow;

use bytemuck::Pod;

use crate::machine::spool::Stored;
use crate::report::Result;

pub(super) enum Held<T> {
    Stored(Stored<T>),
    /// Read from where it already lies, so that it takes neither memory nor scratch space.
    Lent(Box<dyn Fn() -> Result<Vec<T>> + Send + Sync>),
}

impl<T: Pod> Held<T> {
    pub fn lent(read: impl Fn() -> Result<Vec<T>> + Send + Sync + 'static) -> Self {
        Self::Lent(Box::new(read))
    }

    pub fn load(&self) -> Result<Cow<'_, [T]>> {
        match self {
            Self::Stored(stored) => stored.load(),
            Self::Lent(read) => read().map(Cow::Owned),
        }
    }
}

impl<T> From<Stored<T>> for Held<T> {
    fn from(stored: Stored<T>) -> Self {
        Self::Stored(stored)
    }
}

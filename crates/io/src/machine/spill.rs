//! A list that moves to a scratch file when it outgrows its allowance of memory.

use std::ops::{Deref, DerefMut};
use std::path::Path;

use bytemuck::Pod;

use super::memory::Pages;
use crate::report::Result;

const LEAST_ROOM: usize = 64;

/// It reads as a slice.
pub struct Spill<'a, T> {
    room: Pages<T>,
    len: usize,
    allowance: usize,
    dir: &'a Path,
}

impl<'a, T: Pod> Spill<'a, T> {
    /// An empty one, which may take so many bytes of memory, and else lies in `dir`.
    pub fn new(allowance: usize, dir: &'a Path) -> Self {
        Self { room: Pages::zeroed(0), len: 0, allowance, dir }
    }

    /// Appends an item.
    #[inline(always)]
    pub fn push(&mut self, item: T) -> Result<()> {
        self.push_if(true, item)
    }

    /// Without a branch, for an item that `is_wanted` unpredictably.
    #[inline(always)]
    pub fn push_if(&mut self, is_wanted: bool, item: T) -> Result<()> {
        if self.len == self.room.len() {
            self.grow()?;
        }
        self.room[self.len] = item;
        self.len += usize::from(is_wanted);
        Ok(())
    }

    #[cold]
    fn grow(&mut self) -> Result<()> {
        // While it grows, the old room is half as much again.
        let mut room =
            Pages::within((2 * self.len).max(LEAST_ROOM), self.allowance / 3 * 2, self.dir)?;
        room[..self.len].copy_from_slice(self);
        self.room = room;
        Ok(())
    }

    /// Takes the last item.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        Some(self.room[self.len])
    }

    /// Drops the items that are not to be kept.
    pub fn retain(&mut self, is_kept: impl Fn(&T) -> bool) {
        let mut kept = 0;
        for index in 0..self.len {
            self.room[kept] = self.room[index];
            kept += usize::from(is_kept(&self.room[kept]));
        }
        self.len = kept;
    }

    /// Keeps the first so many items.
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Drops all items.
    pub fn clear(&mut self) {
        self.len = 0;
    }
}

impl<T: Pod> Deref for Spill<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.room[..self.len]
    }
}

impl<T: Pod> DerefMut for Spill<'_, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.room[..self.len]
    }
}

//! Values and ids: how they are spelled, how they compare, and columns of them.

mod bound;
mod column;
mod date;
mod key;
mod number;
mod show;
mod survey;

pub use bound::Bound;
pub use column::{Column, Lists, Name, Texts};
pub(crate) use column::{retain, trim};
pub(crate) use key::SECOND;
pub use key::{DAY, Gap, Key, MISSING, ValueType, float_key, key_float};
pub(crate) use show::{json_string, push_integer};
pub use survey::Hints;
pub(crate) use survey::{Spelling, Survey, looks_like_date, looks_like_value};

//! Values and ids: how they are spelled, how they compare, and columns of them.

mod arrow;
mod big;
mod bound;
mod column;
mod date;
mod dictionary;
mod domain;
mod hints;
mod interval;
mod json;
mod key;
mod lengths;
mod name;
mod notation;
mod number;
mod pattern;
mod ratio;
mod recode;
mod show;
mod span;
mod spelling;
mod survey;
mod texts;
mod unit;

pub(crate) use arrow::{from_arrow, is_text, push_hex, push_uuid, spell_bytes, typed_cell};
pub use big::Big;
pub use bound::{Bound, is_above};
pub(crate) use column::retain;
pub use column::{Column, Lists};
pub use domain::{Domain, Scale};
pub use hints::Hints;
pub(crate) use hints::{
    Expected, can_be_value, looks_like_date, looks_like_number_or_date, looks_like_value, sign_of,
    unit_of,
};
pub(crate) use interval::interval_lengths;
pub(crate) use json::arrow_as_json;
pub(crate) use key::SECOND;
pub use key::{DAY, Gap, Key, MISSING, ValueType, float_key, key_float};
pub use name::Name;
pub(crate) use notation::{Convention, Notation};
pub(crate) use number::without_point;
pub use ratio::Ratio;
pub(crate) use show::{json_string, push_integer};
pub(crate) use span::Span;
pub(crate) use spelling::{Guise, Spelling};
pub(crate) use survey::Survey;
pub use texts::{Texts, fold_case};
pub(crate) use texts::{marks_missing, trim};
pub(crate) use unit::Unit;

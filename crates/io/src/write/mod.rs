//! Tables out: CSV, TSV, JSON Lines, Parquet, and Arrow batches in memory.

mod arrow;
mod format;
mod packed;
mod sink;
mod terminal;
mod text;
mod writer;

pub use arrow::ArrowTable;
pub use format::Format;
pub use packed::PackedWriter;
pub use sink::{Field, FieldType, Stretch, Stretches, TableSink};
pub use terminal::{Escaping, escape_for_terminal};
pub use text::dot_string;
pub use writer::TableWriter;

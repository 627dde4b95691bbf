//! Values as Neo4j's importer reads them.

use uptrail_io::value::{MISSING, key_float};
use uptrail_io::write::{Field, Stretch, Stretches, TableSink};
use uptrail_io::{Column, Result};

/// Passes a table on with Java's word for infinity, since the importer reads floats as Java does.
pub(super) struct JavaFloats<'a>(pub &'a mut dyn TableSink);

impl TableSink for JavaFloats<'_> {
    fn begin(&mut self, fields: Vec<Field>) -> Result<()> {
        self.0.begin(fields)
    }

    fn append(&mut self, stretches: Stretches<'_, '_>) -> Result<()> {
        self.0.append(&mut stretches.map(|stretch| -> Stretch<'_> {
            Box::new(|| stretch().into_iter().map(respelled).collect())
        }))
    }
}

fn respelled(column: Column) -> Column {
    let Column::Values(value_type, keys) = &column else { return column };
    let is_infinite = |&key| key != MISSING && key_float(key).is_infinite();
    if !value_type.is_float() || !keys.iter().any(is_infinite) {
        return column;
    }
    let spell = |cell: &[u8]| match cell {
        b"inf" => b"Infinity".to_vec(),
        b"-inf" => b"-Infinity".to_vec(),
        finite => finite.to_vec(),
    };
    Column::Texts(column.to_texts().iter().map(spell).collect())
}

//! Text made safe for a terminal, on which an id could otherwise move the cursor or turn a line
//! round.

use super::sink::{Field, Stretch, Stretches, TableSink};
use crate::report::Result;
use crate::value::Column;

/// `text` with control characters and direction marks written as `\u{1b}` is.
pub fn escape_for_terminal(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        let turns = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || turns { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    safe
}

/// Passes a table on with its names and cells escaped.
pub struct Escaping<'a>(pub &'a mut dyn TableSink);

impl TableSink for Escaping<'_> {
    fn begin(&mut self, fields: Vec<Field>) -> Result<()> {
        self.0.begin(
            fields
                .into_iter()
                .map(|Field(name, field_type)| Field(escape_for_terminal(&name), field_type))
                .collect(),
        )
    }

    fn append(&mut self, stretches: Stretches<'_, '_>) -> Result<()> {
        self.0.append(&mut stretches.map(|stretch| -> Stretch<'_> {
            Box::new(|| {
                let mut columns = stretch();
                columns.iter_mut().for_each(escape_column);
                columns
            })
        }))
    }
}

fn escape_column(column: &mut Column) {
    match column {
        Column::Texts(cells) => {
            *cells = cells
                .iter()
                .map(|cell| escape_for_terminal(&String::from_utf8_lossy(cell)))
                .collect()
        }
        Column::Lists(lists) => escape_column(&mut lists.items),
        Column::Integers(_) | Column::Values(..) | Column::Flags(_) => {}
    }
}

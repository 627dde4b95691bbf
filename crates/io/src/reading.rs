//! How the rows of a graph were read. It is settled once and kept in the index, and whatever is
//! added to the graph or asked of it is read by it.

use serde::{Deserialize, Serialize};

use crate::listing::Input;
use crate::options::ReadOptions;
use crate::report::{Error, Progress, Result, quoted};
use crate::roles::currency_fit;
use crate::value::{Convention, Hints, Notation, Unit, unit_of};

/// The roles of a graph's columns, and the spelling of its cells. The default knows nothing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Reading {
    pub(crate) columns: Option<ColumnKeys>,
    pub(crate) notation: Notation,
    /// `--date-format`, if it was given and the values are times.
    pub(crate) date_format: Option<String>,
    /// The currency of the values, and of the amounts.
    pub(crate) units: [Option<String>; 2],
    /// Whether the graph is undirected because its files were, and not by the flag.
    pub(crate) symmetric: bool,
    /// Whether ids held as bytes are text, if there were any.
    pub(crate) bytes_are_text: Option<bool>,
    /// A column that was not used, and seems to say what each amount is counted in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) unused_currency: Option<String>,
}

/// The columns of each role, as the flags of the same names would give them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ColumnKeys {
    pub source: Vec<String>,
    pub target: Vec<String>,
    pub value: Vec<String>,
    pub end_value: Vec<String>,
    pub duration: Option<String>,
    pub amount: Option<String>,
    /// `--direction`, or `--debit` and `--credit`.
    pub statement: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub label: Vec<String>,
}

/// What a number that the user gives is compared with.
#[derive(Clone, Copy, Debug)]
pub enum Quantity {
    /// The values, or the gaps between them.
    Value,
    /// The amounts.
    Amount,
}

impl Reading {
    /// As an index keeps it: JSON, or nothing if nothing is known.
    pub fn to_bytes(&self) -> Vec<u8> {
        let known = Some(self).filter(|&it| *it != Self::default());
        known.and_then(|it| serde_json::to_vec(it).ok()).unwrap_or_default()
    }

    /// The reverse. An index that has no such bytes knows nothing.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        serde_json::from_slice(bytes).unwrap_or_default()
    }

    /// How to read bounds: as `options` say, or else as the edges were.
    pub fn hints(&self, options: &ReadOptions) -> Result<Hints> {
        // An order of day and month is in the notation, where a file's own cells can outweigh it.
        let pattern = self.date_format.as_deref().filter(|format| !format.ends_with("-first"));
        let mut hints =
            Hints::new(options.date_format.as_deref().or(pattern), options.decimal_comma)?;
        hints.usual = self.notation;
        Ok(hints)
    }

    /// Why a bound may not mean what it is read as.
    pub fn doubt(&self, bound: &str, quantity: Quantity, hints: &Hints) -> Option<String> {
        if hints.regroups(bound.trim().as_bytes()) {
            return Some(format!(
                "is read as {}, since the edges have decimal commas; choose with --decimal-comma \
                 or --decimal-point",
                bound.replace('.', "")
            ));
        }
        let theirs = self.units[quantity as usize].as_deref()?;
        let own = unit_of(bound.as_bytes()).map(Unit::name).filter(|&own| own != theirs)?;
        Some(format!("is in {own} and the edges are in {theirs}; the number is taken as it is"))
    }

    /// Why a ratio may compare amounts of different currencies, and the cure. The question may
    /// be one that `keeps_to_one_label`.
    pub fn doubt_about_ratios(&self, keeps_to_one_label: bool) -> Option<String> {
        let mut labels = self.columns.iter().flat_map(|keys| &keys.label);
        let (column, cure) = match labels.find(|key| currency_fit(key).is_some()) {
            Some(_) if keeps_to_one_label => return None,
            Some(label) => (quoted(label), "pass --same-label".to_owned()),
            None => {
                let unused = quoted(self.unused_currency.as_ref()?);
                let cure = format!("read the edges with --label {unused} and pass --same-label");
                (unused, cure)
            }
        };
        Some(format!(
            "a ratio compares amounts whatever column {column} says; if they are in different \
             currencies or tokens, {cure}"
        ))
    }

    /// Has the ids in `input` spelled as the graph's are.
    pub(crate) fn prepare(&self, input: &Input) {
        self.bytes_are_text.map(|verdict| input.bytes_are_text.set(verdict));
    }

    /// Takes in the reading of further edges. Messages call these and the further ones `names`.
    pub(crate) fn extend(
        &mut self,
        later: Self,
        names: [&str; 2],
        progress: &dyn Progress,
    ) -> Result<()> {
        let [name, later_name] = names;
        for ((unit, theirs), noun) in
            self.units.iter_mut().zip(later.units).zip(["values", "amounts"])
        {
            match (&*unit, theirs) {
                (Some(unit), Some(theirs)) if *unit != theirs => {
                    return Err(Error::data(format!(
                        "{later_name}: its {noun} and those of {name} have different currencies or \
                         units, {theirs} and {unit}, which cannot be compared; convert them to one"
                    )));
                }
                (None, theirs) => *unit = theirs,
                _ => {}
            }
        }
        if self.bytes_are_text.zip(later.bytes_are_text).is_some_and(|(a, b)| a != b) {
            return Err(Error::data(format!(
                "{later_name} and {name} hold ids as bytes, which one spells as text and the other \
                 in hex; compile all the edge files anew"
            )));
        }
        warn_of_clash([self.notation, later.notation], names, progress);
        self.notation = self.notation.join(later.notation);
        self.columns = self.columns.take().or(later.columns);
        self.date_format = self.date_format.take().or(later.date_format);
        self.bytes_are_text = self.bytes_are_text.or(later.bytes_are_text);
        self.unused_currency = self.unused_currency.take().or(later.unused_currency);
        Ok(())
    }
}

fn warn_of_clash([mine, theirs]: [Notation; 2], [name, later]: [&str; 2], progress: &dyn Progress) {
    let choices = [
        (mine.numbers, theirs.numbers, ["with a decimal point", "with a decimal comma"]),
        (mine.dates, theirs.dates, ["month-first", "day-first"]),
    ];
    for (mine, theirs, words) in choices {
        if ![mine, theirs].contains(&Convention::Mixed) && mine.join(theirs) == Convention::Mixed {
            let [mine, theirs] =
                [mine, theirs].map(|it| words[usize::from(it == Convention::Second)]);
            progress.warn(&format!(
                "{later} is read {theirs}, but {name} was read {mine}; if they are written alike, \
                 compile all the edge files anew"
            ));
        }
    }
}

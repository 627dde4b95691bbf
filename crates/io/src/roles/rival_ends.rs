//! Other columns that could be the source and the target, where those were guessed.
//!
//! A rival never changes the guess. It earns a warning, which naming the columns silences.

use super::names::{EndName, Fit, VALUES, has_word, without_fillers};
use super::purpose::Purpose;
use crate::formats::{Outline, UNSEEN_TEXT};
use crate::options::ReadOptions;
use crate::side::Side;
use crate::value::{looks_like_date, looks_like_value};

/// Who gives and who gets. They are never guessed: money and goods flow opposite ways.
#[rustfmt::skip]
const PARTIES: [[&str; 2]; 19] = [
    ["seller", "buyer"], ["vendor", "purchaser"], ["supplier", "customer"], ["maker", "taker"],
    ["exporter", "importer"], ["shipper", "consignee"], ["lender", "borrower"],
    ["debtor", "creditor"], ["remitter", "remittee"], ["transferor", "transferee"],
    ["grantor", "grantee"], ["donor", "donee"], ["infector", "infectee"],
    ["infectedby", "infected"], ["follower", "followee"], ["citing", "cited"],
    ["inviter", "invitee"], ["input", "output"], ["inputs", "outputs"],
];

/// The guessed ends of a table, and the columns that were passed over.
pub(crate) struct GuessedEnds<'a> {
    outline: &'a Outline,
    flags: [&'static str; 2],
    /// The first column of each end.
    taken: [usize; 2],
    is_guessed: [bool; 2],
    spare: Vec<usize>,
}

impl<'a> GuessedEnds<'a> {
    /// `None` if `options` name both.
    pub fn new(
        outline: &'a Outline,
        (purpose, options): (&Purpose<'_>, &ReadOptions),
        ends: &[Vec<usize>; 2],
        spare: Vec<usize>,
    ) -> Option<Self> {
        let is_guessed = [&options.source, &options.target].map(Vec::is_empty);
        let (taken, flags) = (ends.each_ref().map(|end| end[0]), purpose.end_flags());
        is_guessed.contains(&true).then_some(Self { outline, flags, taken, is_guessed, spare })
    }

    /// What to tell the user, if the names of the columns allow another choice.
    pub fn rival(&self) -> Option<String> {
        if self.may_be_triples() {
            let [tail, head] = self.taken;
            let doubt = "an edge leads from tail to head in graph theory, but from head to tail \
                         in a knowledge graph";
            return Some(self.warning(doubt, [head, tail]));
        }
        let rival = self.parties().or_else(|| self.as_well_named()).or_else(|| self.untimely())?;
        let [source, target] = rival.map(|column| self.outline.label(column));
        Some(self.warning(&format!("they could also be {source} and {target}"), rival))
    }

    /// What to tell the user if no source turns out to be a target, where so many `rows` or more
    /// would make that telling.
    pub fn if_one_hop(&self) -> Option<(u64, String)> {
        const TELLING_ROWS: u64 = 20;
        let ids: Vec<usize> =
            self.spare.iter().copied().filter(|&it| self.may_be_ids(it)).collect();
        let links = |&column: &usize| {
            let mut others = ids.iter().chain(&self.taken).filter(|&&other| other != column);
            others.any(|&other| self.share_a_cell(column, other))
        };
        let linking: Vec<usize> = ids.iter().copied().filter(links).collect();
        let is_suspect = !linking.is_empty() || self.is_guessed.contains(&false);
        let offered = if linking.is_empty() { &ids } else { &linking };
        let warning = format!(
            "no source is ever a target, so no path has two edges; the nodes could be in \
             column {} instead, or pass {} if the guess is right",
            self.outline.labels(&offered[..offered.len().min(5)]).join(" or "),
            self.as_flags(self.taken)
        );
        (!ids.is_empty()).then_some((if is_suspect { 2 } else { TELLING_ROWS }, warning))
    }

    fn warning(&self, doubt: &str, rival: [usize; 2]) -> String {
        let [source, target] = self.taken.map(|column| self.outline.label(column));
        format!(
            "{source} is taken for the source and {target} for the target; {doubt}; choose with \
             {}, or {}",
            self.as_flags(self.taken),
            self.as_flags(rival)
        )
    }

    fn as_flags(&self, ends: [usize; 2]) -> String {
        let flag =
            |side: Side| format!("{} {}", self.flags[side], self.outline.argument(ends[side]));
        Side::BOTH.map(flag).join(" ")
    }

    fn name(&self, column: usize) -> &str {
        &self.outline.columns[column]
    }

    /// Triples are written as head, relation, tail.
    fn may_be_triples(&self) -> bool {
        let is_relation = |column: &String| has_word(column, &["relation", "rel", "predicate"]);
        self.is_guessed == [true; 2]
            && self.taken.map(|it| without_fillers(self.name(it))) == ["tail", "head"]
            && (self.taken[1] < self.taken[0] || self.outline.columns.iter().any(is_relation))
    }

    fn parties(&self) -> Option<[usize; 2]> {
        let find = |side: Side, party: &str| {
            let mut columns = self.taken.iter().chain(&self.spare).copied();
            match self.is_guessed[side] {
                true => columns.find(|&column| without_fillers(self.name(column)) == party),
                false => Some(self.taken[side]),
            }
        };
        let couples = PARTIES.iter().filter_map(|[gives, gets]| {
            Some([find(Side::Source, gives)?, find(Side::Target, gets)?])
        });
        couples.into_iter().find(|rival| *rival != self.taken && rival[0] != rival[1])
    }

    /// Spare columns whose names say "source" or "target" no less clearly than the guessed ones.
    /// Those that only describe an end, as `sender_country` does `sender`, are no rivals.
    fn as_well_named(&self) -> Option<[usize; 2]> {
        let taken = Side::BOTH.map(|side| EndName::of(self.name(self.taken[side]), side));
        let best = Side::BOTH.map(|side| {
            let named = self.spare.iter().filter(|_| self.is_guessed[side]);
            let named = named.filter_map(|&it| Some((it, EndName::of(self.name(it), side)?)));
            named.min_by_key(|(_, name)| name.fit)
        });
        let fit = |side: Side| taken[side].as_ref().map_or(Fit::Weak, |name| name.fit);
        let rest = |side: Side| taken[side].as_ref().map(|name| &name.rest);
        let is_better = |side: Side| {
            best[side].as_ref().is_some_and(|(_, name)| {
                let mirrors_other = rest(side.opposite()) == Some(&name.rest)
                    && rest(side.opposite()) != rest(side);
                name.fit == Fit::Plain && (fit(side) != Fit::Plain || mirrors_other)
            })
        };
        let is_another = |side: Side| {
            let word = taken[side].as_ref().map(|name| name.word);
            let name = best[side].as_ref().map(|it| &it.1);
            name.is_some_and(|it| {
                it.fit <= fit(side) && it.fit != Fit::Weak && word != Some(it.word)
            })
        };
        let is_couple = Side::BOTH.into_iter().all(is_another);
        let column = |side: Side| match &best[side] {
            Some((column, _)) if is_couple || is_better(side) || fit(side) != Fit::Plain => *column,
            _ => self.taken[side],
        };
        (is_couple || Side::BOTH.into_iter().any(is_better)).then(|| Side::BOTH.map(column))
    }

    /// `start` and `end`, or `from` and `to`, may be when an edge lasts.
    fn untimely(&self) -> Option<[usize; 2]> {
        let is_time = |&column: &usize| {
            let is_weak = ["start", "end"].contains(&self.name(column).to_lowercase().as_str());
            self.outline.mostly(column, if is_weak { looks_like_value } else { looks_like_date })
        };
        let mut others = self.spare.iter().copied().filter(|&it| !has_word(self.name(it), VALUES));
        let rival = [others.next()?, others.next()?];
        (self.is_guessed == [true; 2] && self.taken.iter().all(is_time)).then_some(rival)
    }

    fn may_be_ids(&self, column: usize) -> bool {
        let is_text = |cell: &[u8]| !cell.is_empty() && !looks_like_value(cell);
        let is_id = has_word(self.name(column), &["id"]);
        !has_word(self.name(column), VALUES) && (is_id || self.outline.mostly(column, is_text))
    }

    fn share_a_cell(&self, a: usize, b: usize) -> bool {
        let is_name = |cell: &&str| {
            !["", UNSEEN_TEXT, "no value"].contains(cell) && !looks_like_value(cell.as_bytes())
        };
        let mut names = self.outline.cells(a).filter(is_name);
        names.any(|name| self.outline.cells(b).any(|other| other == name))
    }
}

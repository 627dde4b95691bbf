//! Reads each further file by the columns of the edges before it.

use crate::formats::Outline;
use crate::options::{ReadOptions, Role};
use crate::reading::ColumnKeys;
use crate::report::{Error, Result, quoted};
use crate::roles::{Roles, is_time_name};

/// The columns by which the first input was read.
pub(super) struct Precedent {
    pub name: String,
    pub keys: ColumnKeys,
    /// All its columns, if it is a file. An index does not keep them.
    pub header: Option<Vec<String>>,
    pub has_rival: bool,
}

impl ColumnKeys {
    pub(super) fn of(outline: &Outline, roles: &Roles) -> Self {
        let keys = |role| roles.columns(role).map(|column| outline.key(column));
        let [source, target] =
            roles.ends.each_ref().map(|end| end.iter().map(|&it| outline.key(it)).collect());
        Self {
            source,
            target,
            value: keys(Role::Value).collect(),
            end_value: keys(Role::End).collect(),
            duration: keys(Role::Duration).next(),
            amount: keys(Role::Amount).next(),
            statement: roles.statement.iter().map(|&column| outline.key(column)).collect(),
            label: roles.label.iter().map(|&column| outline.key(column)).collect(),
        }
    }

    /// Whether these are where a table without a header has them unless it is told otherwise.
    fn are_first_three(&self) -> bool {
        self.source == ["1"] && self.target == ["2"] && self.value == ["3"]
    }

    /// Whether they say no more than any table would be read by.
    pub(super) fn go_without_saying(&self) -> bool {
        let only = |keys: [&str; 3]| {
            let [source, target, value] = keys.map(|key| vec![key.to_owned()]);
            Self { source, target, value, ..Self::default() }
        };
        [["1", "2", "3"], ["source", "target", "value"]].map(only).contains(self)
    }

    fn ends(&self) -> impl Iterator<Item = &String> {
        self.source.iter().chain(&self.target)
    }

    fn show_ends(&self) -> String {
        let show = |keys: &[String]| keys.iter().map(quoted).collect::<Vec<_>>().join(" + ");
        format!("source {} and target {}", show(&self.source), show(&self.target))
    }

    /// `options`, with the roles that they leave open given to these columns, where `outline` has
    /// them.
    pub(crate) fn complete(&self, options: &ReadOptions, outline: &Outline) -> ReadOptions {
        let mut options = options.clone();
        let named: Vec<usize> =
            options.columns().filter_map(|it| outline.find("", it).ok()).collect();
        let find =
            |key: &String| outline.find("", key).ok().filter(|&it| is_same(&outline.key(it), key));
        let is_free = |key: &String| find(key).is_some_and(|column| !named.contains(&column));
        let open_ends = [(&mut options.source, &self.source), (&mut options.target, &self.target)];
        let open_ends: Vec<_> = open_ends.into_iter().filter(|it| it.0.is_empty()).collect();
        if !self.are_first_three() && open_ends.iter().flat_map(|it| it.1).all(is_free) {
            open_ends.into_iter().for_each(|(given, keys)| given.clone_from(keys));
        }
        let has_same_ends =
            self.ends().map(find).eq(options.source.iter().chain(&options.target).map(find));
        if has_same_ends && options.statement().next().is_none() {
            match &self.statement[..] {
                keys if !keys.iter().all(|key| find(key).is_some()) => outline.remarks.warn(
                    "it lacks the columns that gave the earlier edges their direction, so each row \
                     is read as written; if it is a statement too, pass --direction",
                ),
                [direction] => options.direction = Some(direction.clone()),
                [debit, credit] if options.amount.is_none() => {
                    (options.debit, options.credit) = (Some(debit.clone()), Some(credit.clone()))
                }
                _ => {}
            }
        }
        let mut further = self.end_value.iter().chain(&self.duration).chain(&self.amount);
        if options.carried().next().is_none() && further.all(is_free) {
            options.end_value.clone_from(&self.end_value);
            options.duration.clone_from(&self.duration);
            options.amount = self.amount.clone().filter(|_| options.debit.is_none());
        }
        if options.label.is_empty() && self.label.iter().all(|key| find(key).is_some()) {
            options.label.clone_from(&self.label);
        }
        if options.first_value().is_none()
            && !self.are_first_three()
            && self.value.iter().all(is_free)
        {
            options.values.clone_from(&self.value);
        }
        options
    }
}

fn is_same(a: &str, b: &str) -> bool {
    a.to_lowercase() == b.to_lowercase()
}

fn is_position(key: &str) -> bool {
    key.parse::<usize>().is_ok()
}

impl Precedent {
    /// Stops if the `keys` of a later file, which were found with `options`, may mean something
    /// else than the first ones. Its own ends may have a rival.
    pub fn check(
        &self,
        outline: &Outline,
        keys: &ColumnKeys,
        options: &ReadOptions,
        has_rival: bool,
    ) -> Result<()> {
        if options.first_value().is_none() {
            self.check_value(outline, &keys.value[0])?;
        }
        let are_named = !options.source.is_empty() && !options.target.is_empty();
        if are_named || self.keys.ends().zip(keys.ends()).all(|(a, b)| is_same(a, b)) {
            return Ok(());
        }
        let header = self.header.as_deref().unwrap_or_default();
        let was_passed_over = |key: &String| {
            header.iter().any(|it| is_same(it, key)) && !self.keys.ends().any(|it| is_same(it, key))
        };
        let (own, first) = (keys.show_ends(), self.keys.show_ends());
        if has_rival || self.has_rival || keys.ends().any(was_passed_over) {
            return Err(Error::data(format!(
                "{}: it would be read by {own}, but {} by {first}; name the columns with --source \
                 and --target, and if their names differ, add the files to an index one by one",
                outline.origin.name, self.name
            )));
        }
        if outline.has_header {
            outline.remarks.add(&format!("some files by {own}"));
        } else if header.len() == outline.columns.len() && !self.starts_with_ends(header) {
            outline.remarks.warn(&format!(
                "it has no header and is read by {own}, though {} has its ends elsewhere; if the \
                 columns are in the same order, give them by position",
                self.name
            ));
        }
        Ok(())
    }

    fn starts_with_ends(&self, header: &[String]) -> bool {
        self.keys.ends().zip(header).all(|(key, name)| key == name)
    }

    /// Times in one file and amounts in the next would be compared with each other.
    fn check_value(&self, outline: &Outline, own: &str) -> Result<()> {
        let Some(first) = self.keys.value.first() else { return Ok(()) };
        if is_same(first, own) || is_position(first) || is_position(own) {
            return Ok(());
        }
        let is_vague = |name: &str| is_same(name, "value");
        let cure = match self.header {
            Some(_) => "give --value a position",
            None if is_time_name(first) == is_time_name(own)
                || is_vague(first)
                || is_vague(own) =>
            {
                return Ok(());
            }
            None => "name it with --value",
        };
        Err(Error::data(format!(
            "{}: the value is column {}, but {} in {}; if they mean the same, {cure}",
            outline.origin.name,
            quoted(own),
            quoted(first),
            self.name
        )))
    }
}
